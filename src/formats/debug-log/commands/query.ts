import type { Command } from 'commander';
import { act, repeated } from '../../../cli/define.ts';
import type { LogFile } from '../../../core/format.ts';
import { withoutFingerprints } from '../../../core/links/fingerprint-comment.ts';
import { readCell } from '../../../core/markdown/cells.ts';
import { locateRecord } from '../../../core/markdown/document.ts';
import { headline } from '../../../read/found.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { print, printJson, style } from '../../../system/terminal/output.ts';
import { fold, oneLine } from '../../../system/text.ts';
import { categoryOf, filesOf, severitiesOf, tagsOf } from '../fields.ts';
import type { OpenedLog } from '../open.ts';
import { openDebugLog } from '../open.ts';
import { type Entry, listedId, normaliseId } from '../parse.ts';
import { isPending, pendingPathOf } from '../pending/names.ts';
import { withHashes } from '../write.ts';
import { defineReading, type ListOptions, listFlags } from './options.ts';

export function defineQuery(dl: Command): void {
  const description = [
    'list the entries that match some filters',
    'An entry must match every flag. If a flag is repeated, it may match any one of the values.',
  ];
  listFlags(filterFlags(defineReading(dl, 'query', description, 'dl query --tag Retry --severity Incident')))
    .option('--severity <name>', 'only entries of this severity', repeated)
    .option('--id <id>', 'only the entry with this number, such as DL-023', repeated)
    .option('--text <text>', 'only entries that contain this text', repeated)
    .action(act(query));
}

export function filterFlags(command: Command): Command {
  return command
    .option('--tag <tag>', 'only entries with this tag; the # is optional', repeated)
    .option('--category <name>', 'only entries in this root cause category', repeated)
    .option('--file <path>', 'only entries that name a file whose path contains this', repeated);
}

async function query(options: Query & ListOptions): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const entries = queryEntries(opened, options);
  if (options.json) printJson({ entries: entries.map(entryJson) });
  else if (entries.length === 0) print('No entry matches.');
  else if (options.full) print(entries.map((entry) => sourceOf(opened.fileOf(entry), entry)).join('\n\n'));
  else print(entries.map(summaryLine).join('\n'));
  return 0;
}

function summaryLine(entry: Entry): string {
  return `${headline({ ...entry, id: listedId(entry) })}  ${style.dim(oneLine(`${categoryOf(entry)} ${withHashes(tagsOf(entry))}`))}`;
}

export interface Query {
  tag?: string[];
  category?: string[];
  severity?: string[];
  file?: string[];
  id?: string[];
  text?: string[];
  includeObsolete?: boolean;
}

/** AND between the fields of a query, OR within one. Case never matters. */
export function queryEntries({ entries, fileOf }: OpenedLog, query: Query): Entry[] {
  const equals = (wanted: string[] | undefined, values: () => string[]) =>
    !wanted || values().some((value) => wanted.map(fold).includes(fold(value)));
  const contains = (wanted: string[] | undefined, values: () => string[]) =>
    !wanted || values().some((value) => wanted.some((part) => fold(value).includes(fold(part))));
  const ids = query.id?.map(normaliseId);
  const tags = query.tag?.map((tag) => tag.trim().replace(/^#/, ''));
  return entries().filter(
    (entry) =>
      (query.includeObsolete || !entry.obsolete) &&
      equals(ids, () => [entry.id]) &&
      equals(tags, () => tagsOf(entry)) &&
      equals(query.category, () => [categoryOf(entry)]) &&
      equals(query.severity, () => severitiesOf(entry)) &&
      contains(query.file, () => filesOf(entry)) &&
      contains(query.text, () => [entry.title, readCell(sourceOf(fileOf(entry), entry))]),
  );
}

/** An entry as it is written, less its fingerprints. */
export function sourceOf(log: LogFile, entry: Entry): string {
  return withoutFingerprints(locateRecord(log, entry).text).trimEnd();
}

export function entryJson(entry: Entry) {
  const fields = Object.fromEntries([...entry.rows].map(([name, row]) => [name, row.value]));
  const { id, title, obsolete } = entry;
  return {
    id,
    title,
    obsolete,
    ...(isPending(entry) && { path: pendingPathOf(id) }),
    line: entry.heading.number,
    fields,
  };
}

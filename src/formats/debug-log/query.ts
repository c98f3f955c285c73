import { withoutFingerprints } from '../../core/links/fingerprint-comment.ts';
import { readCell } from '../../core/markdown/cells.ts';
import { fold } from '../../system/text.ts';
import { categoryOf, filesOf, severitiesOf, tagsOf } from './fields.ts';
import { type DebugLog, type Entry, lastLine, normaliseId } from './parse.ts';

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
export function queryEntries(log: DebugLog, query: Query): Entry[] {
  const equals = (wanted: string[] | undefined, values: () => string[]) =>
    !wanted || values().some((value) => wanted.map(fold).includes(fold(value)));
  const contains = (wanted: string[] | undefined, values: () => string[]) =>
    !wanted ||
    values()
      .map(fold)
      .some((value) => wanted.some((part) => value.includes(fold(part))));
  return log.entries.filter(
    (entry) =>
      (query.includeObsolete || !entry.obsolete) &&
      equals(query.id?.map(normaliseId), () => [entry.id]) &&
      equals(
        query.tag?.map((tag) => tag.trim().replace(/^#/, '')),
        () => tagsOf(entry),
      ) &&
      equals(query.category, () => [categoryOf(entry)]) &&
      equals(query.severity, () => severitiesOf(entry)) &&
      contains(query.file, () => filesOf(entry)) &&
      contains(query.text, () => [readCell(sourceOf(log, entry))]),
  );
}

/** An entry as it is written, less its fingerprints. */
export function sourceOf(log: DebugLog, entry: Entry): string {
  return withoutFingerprints(log.text.slice(entry.heading.start, lastLine(entry).next)).trimEnd();
}

export function entryJson(entry: Entry) {
  const fields = Object.fromEntries([...entry.rows].map(([name, row]) => [name, row.value]));
  return { id: entry.id, title: entry.title, obsolete: entry.obsolete, line: entry.heading.number, fields };
}

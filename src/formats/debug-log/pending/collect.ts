import type { CitedCommit } from '../../../core/facts.ts';
import type { LogEdit } from '../../../core/format.ts';
import { sameSha } from '../../../core/links/citations.ts';
import { formatFingerprints } from '../../../core/links/fingerprint-comment.ts';
import { lastNonBlankLine } from '../../../core/markdown/document.ts';
import { insertAt, insertBelow, splice, toLf } from '../../../core/markdown/edit.ts';
import { codeSpan } from '../../../core/markdown/prose.ts';
import { must } from '../../../system/collections.ts';
import { UserError } from '../../../system/errors.ts';
import { isSameEntry } from '../content.ts';
import { citationsOf } from '../fields.ts';
import {
  type DebugLog,
  type Entry,
  formatId,
  idsSupersededBy,
  nextNumber,
  PENDING_HEADING,
  parseDebugLog,
} from '../parse.ts';
import { RULES_FILE } from '../rules.ts';
import { DEBUG_LOG } from '../vocabulary.ts';
import { addEntry, markObsolete, parseOrStart } from '../write.ts';
import { replacePendingIds } from './names.ts';

/** A valid pending file. */
export interface Pending {
  file: DebugLog;
  entry: Entry;
  /** The commit to cite, for an entry that cites none. */
  commit?: CitedCommit | undefined;
}

export interface Collected extends Pending {
  id: string;
  /** Its text in DEBUG_LOG.md. Undefined if the log has it already, as after a cherry-pick. */
  block: string | undefined;
}

/** Gives the entries the log's next numbers, in this order. */
export function numberEntries(log: DebugLog, pending: readonly Pending[]): Collected[] {
  const known = [...log.entries];
  let next = nextNumber(log);
  return pending.map((each) => {
    const id = formatId(next);
    const block = toBlock(each, id);
    const entry = must(parseDebugLog({ path: DEBUG_LOG, text: block }).entries[0]);
    const same = known.find((other) => isSameEntry(entry, other) && citesAll(other, entry));
    if (same) return { ...each, id: same.id, block: undefined };
    known.push(entry);
    next++;
    return { ...each, id, block };
  });
}

/** The edits that move the entries into the log, and give their numbers to the promoted rules that refer to them. */
export function collectionEdits(collected: readonly Collected[], hasRules: boolean): LogEdit[] {
  const added = collected.filter(({ block }) => block !== undefined);
  const [first, last] = [added[0]?.id, added.at(-1)?.id];
  const title = `collect ${first === last ? (first ?? 'pending entries') : `${first} to ${last}`}`;
  const ids = new Map(collected.map(({ entry, id }) => [entry.id, id]));
  const edits: LogEdit[] = [];
  if (added.length > 0)
    edits.push({ path: DEBUG_LOG, title, apply: (text) => append(parseOrStart(text), added) });
  if (hasRules) edits.push({ path: RULES_FILE, title, apply: (text = '') => replacePendingIds(text, ids) });
  for (const { file } of collected) {
    const apply = (text?: string) => {
      if (text === undefined || toLf(text) !== toLf(file.text))
        throw new UserError(`${file.path} changed while this command was running.`, 'Try again.');
      return '';
    };
    edits.push({ path: file.path, title, mayDelete: true, apply });
  }
  return edits;
}

function append(log: DebugLog, added: readonly Collected[]): string {
  const retired = idsSupersededBy(added.map(({ entry }) => entry));
  const text = addEntry(log, added.map(({ block }) => block).join('\n\n'));
  // The marks go in from the bottom up, so that each leaves the offsets above it as they are.
  return log.entries
    .filter(({ id, obsolete }) => retired.has(id) && !obsolete)
    .reduceRight((marked, entry) => markObsolete({ ...log, text: marked }, entry), text);
}

function toBlock({ file: { text }, entry, commit }: Pending, id: string): string {
  const { heading } = entry;
  const end = heading.start + must(PENDING_HEADING.exec(heading.text)?.[0]).length;
  const splices = [{ start: heading.start, end, text: `### ${id} — ` }];
  if (commit) {
    const { line } = must(entry.rows.get('Fix'));
    const cellEnd = line.start + line.text.replace(/(?<!\\)\|$/, '').trimEnd().length;
    splices.push(
      insertAt(cellEnd, ` Commit ${codeSpan(commit.short)}.`),
      insertBelow(text, lastNonBlankLine(text, entry), `\n${formatFingerprints([commit])}`),
    );
  }
  return toLf(splice(text, splices)).trim();
}

function citesAll(entry: Entry, other: Entry): boolean {
  const own = citationsOf(entry);
  return citationsOf(other).every(({ sha }) => own.some((each) => sameSha(each.sha, sha)));
}

import { fullestShas } from '../core/links/citations.ts';
import type { PathMatch, Target } from '../core/path-match.ts';
import { existsIn, pathMatcher } from '../core/path-match.ts';
import type { LogRecord } from '../core/record.ts';
import { placeOf } from '../core/record.ts';
import type { Records } from '../core/records/index.ts';
import type { Rename } from '../git/history.ts';
import { once } from '../system/collections.ts';
import { compare } from '../system/text.ts';
import type { Found } from './found.ts';
import { nameFollower } from './renames.ts';

const MAX_TARGETS = 300;

export type Ranked = Found & PathMatch;

/** A matcher for these targets, under their earlier names too. */
export function matcherFor(root: string, targets: readonly Target[], renames: readonly Rename[]) {
  const earlierNames = nameFollower(renames, 'back');
  const named = targets
    .slice(0, MAX_TARGETS)
    .map((target) => ({ ...target, earlierNames: earlierNames(target.path) }));
  return pathMatcher(named, existsIn(root));
}

/** The records whose files match, best first. For an obsolete one, the record that replaced it is given. */
export function findRelevant(
  records: Records,
  match: (written: string) => PathMatch[],
  keepObsolete = false,
): Ranked[] {
  const ranked = new Map<string, Ranked>();
  const offer = (record: LogRecord, found: PathMatch) => {
    const place = placeOf(record);
    if ((ranked.get(place)?.score ?? 0) < found.score)
      ranked.set(place, { record, ...found, commits: fullestShas(record) });
  };
  const withRetirement = retirementMarker(records);
  for (const found of records.find('files', (written) => match(written).length > 0)) {
    const record = withRetirement(found);
    const [best, ...others] = record.files.flatMap((file) => match(file)).sort((a, b) => b.score - a.score);
    if (!best) continue;
    const score = best.score + Math.min(others.length, 4);
    if (!record.obsolete || keepObsolete)
      offer(record, { ...best, score: record.obsolete ? score / 2 : score });
    const successor = record.obsolete && findActiveSuccessor(records, record);
    if (successor)
      offer(successor, { ...best, score: score - 1, reason: `supersedes ${record.id}: ${best.reason}` });
  }
  return [...ranked.values()].sort(
    (a, b) => b.score - a.score || compare(b.record.date, a.record.date) || b.record.line - a.record.line,
  );
}

/** The record itself, or if it is obsolete, the one that replaced it. */
export function findCurrent(records: Records, record: LogRecord): LogRecord | undefined {
  return retirementMarker(records)(record).obsolete ? findActiveSuccessor(records, record) : record;
}

/** A successor that has no id yet retires a record before that one is marked. */
function retirementMarker(records: Records): (record: LogRecord) => LogRecord {
  const successors = once(() => records.lookUp('supersedes', () => true));
  return (record) => {
    const numbers = record.id ? successors().get(record.id) : undefined;
    return numbers?.some((number) => !records.read(number).id) ? { ...record, obsolete: true } : record;
  };
}

function findActiveSuccessor(records: Records, record: LogRecord): LogRecord | undefined {
  // The set grows as the loop runs. It holds each id once, so records that supersede each other end the loop.
  const ids = new Set([record.id]);
  for (const id of ids) {
    const next = records.find('supersedes', (retired) => retired === id).at(-1);
    if (next && !next.obsolete) return next;
    if (next) ids.add(next.id);
  }
  return undefined;
}

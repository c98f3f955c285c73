// What explains a line comes first.
import { fixKind, parseSubject } from '../../core/commit-message.ts';
import { hashPath, MAX_FINGERPRINT_FILES } from '../../core/links/fingerprints.ts';
import { existsIn, isSure, pathMatcher } from '../../core/path-match.ts';
import { type Project, roleOf } from '../../core/project.ts';
import { NOTES } from '../../core/record.ts';
import type { Commit } from '../../git/commits.ts';
import { groupBy, isDefined, memoize, must } from '../../system/collections.ts';
import { type Explanation, explains } from './explanations.ts';
import type { Effect, LineChange } from './line-history.ts';

const RANK = {
  fix: 0,
  work: 1,
  earlierFix: 2,
  upkeep: 3,
  layoutOnly: 4,
  earlier: 5,
  otherFile: 6,
  waiver: 7,
  notes: 8,
};
const UPKEEP = /^(?:re)?(?:name|format|factor|indent|wrap|move|lint|tidy|clean(?:up)?|prettier)(?:s|e?d)?\b/i;

/** The commits of a line, the one that explains most first. Among equals the order stays. */
export function rankCommits(
  project: Project,
  commits: readonly Commit[],
  changes: Map<string, LineChange>,
  explanations: readonly Explanation[],
): Commit[] {
  const fixes = new Set(
    explanations.filter((explanation) => isOfFix(project, explanation)).flatMap(({ about }) => about),
  );
  const rankOf = memoize((commit: Commit) =>
    withEffect(fixes.has(commit) ? RANK.fix : rankMessage(project, commit), changes.get(commit.sha)?.effect),
  );
  return commits.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/**
 * The explanations of a line, the one that explains most first. Those of a path or a commit, which have no `changes`, stay in
 * order, but for notes, and for the records of a commit that are about its other files.
 */
export function rankExplanations(
  project: Project,
  explanations: readonly Explanation[],
  path: string | undefined,
  changes: Map<string, LineChange>,
): Explanation[] {
  const fits = memoize((name: string) => fileFitter(project, name));
  const fitOf = memoize((explanation: Explanation) => {
    const change = changes.get(explanation.about[0]?.sha ?? '');
    const names = [change?.path ?? path, change?.from].filter(isDefined);
    return Math.max(-1, ...names.map((name) => fits(name)(explanation)));
  });
  const siblings = groupBy(
    explanations.filter(({ record }) => explains(project, record)),
    ({ about }) => about[0],
  );
  const hasOwnRecord = memoize((commit: Commit | undefined) =>
    siblings.get(commit)?.some((other) => fitOf(other) >= 0),
  );
  const rankOf = memoize((explanation: Explanation) => {
    const { record, about, fingerprints } = explanation;
    if (record.log === NOTES) return RANK.notes;
    if (changes.size === 0) return RANK.work;
    if (!explains(project, record)) return RANK.waiver;
    if (fitOf(explanation) < 0 && hasOwnRecord(about[0])) return RANK.otherFile;
    const ranks = about.map((commit) => {
      // A squash has one subject for all its commits, and their fingerprints have their own.
      const squashed =
        about.length === 1 ? fingerprints.filter(({ subject }) => subject !== commit.subject) : [];
      const messages =
        squashed.length > 0 ? squashed.map(({ subject }) => ({ subject, message: subject })) : [commit];
      const rank = isOfFix(project, explanation)
        ? RANK.fix
        : Math.min(...messages.map((each) => rankMessage(project, each)));
      return withEffect(rank, changes.get(commit.sha)?.effect);
    });
    return Math.min(...ranks);
  });
  const order = new Map(
    [...groupBy(explanations, ({ about }) => about[0]).keys()].map((commit, at) => [commit, at]),
  );
  const positionOf = ({ about }: Explanation) => must(order.get(about[0]));
  const isOfOtherFile = (explanation: Explanation) => Number(fitOf(explanation) < 0);
  return explanations.toSorted(
    (a, b) => rankOf(a) - rankOf(b) || positionOf(a) - positionOf(b) || isOfOtherFile(a) - isOfOtherFile(b),
  );
}

function isOfFix(project: Project, { record }: Explanation): boolean {
  return roleOf(project, record) === 'fix' && !record.obsolete;
}

function rankMessage({ config }: Project, commit: Pick<Commit, 'subject' | 'message'>): number {
  const { type, summary } = parseSubject(commit.subject);
  if (type !== 'fix' && type !== 'feat' && UPKEEP.test(summary)) return RANK.upkeep;
  if (fixKind(commit, config) !== 'no') return RANK.fix;
  return type === 'refactor' || type === 'style' ? RANK.upkeep : RANK.work;
}

/** A fix that only indents a line, or that mended the text which stood there before, explains less of it. */
function withEffect(rank: number, effect: Effect | undefined): number {
  if (effect === 'earlier') return rank === RANK.fix ? RANK.earlierFix : RANK.earlier;
  return effect === 'moved' || effect === 'reformatted' ? RANK.layoutOnly : rank;
}

/** Gives 1 for a record that names the file, -1 for one that names only others, and 0 where that is not known. */
function fileFitter({ root }: Project, path: string): (explanation: Explanation) => number {
  const match = pathMatcher([{ path }], existsIn(root));
  const hash = hashPath(path);
  return ({ record: { files }, fingerprints }) => {
    if (files.length > 0) return files.some((file) => match(file).some(isSure)) ? 1 : -1;
    if (fingerprints.some((fingerprint) => fingerprint.files.includes(hash))) return 1;
    const isComplete = fingerprints.every((fingerprint) => fingerprint.files.length < MAX_FINGERPRINT_FILES);
    return fingerprints.length > 0 && isComplete ? -1 : 0;
  };
}

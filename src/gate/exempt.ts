import { isFixupSubject } from '../core/commit-message.ts';
import { isLogCommit } from '../core/log-commit.ts';
import type { Project, Workspace } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { pathsOf } from '../git/commits.ts';
import { nameMatcher } from '../system/paths.ts';
import { findOlderThanInstall } from './before-install.ts';
import { ignoredPathTest } from './ignored-paths.ts';
import { findReleases } from './releases.ts';
import { isRevert } from './reverts.ts';
import { findSetupCommits } from './setup-commits.ts';

const VERSION = String.raw`(?:\S{1,100}@)?v?\d+\.\d+(?:\.\d+)?(?:[-+][\w.+-]+)?`;
const TAIL = String.raw`(?: \(#\d+\)| \[[\w ]+\])*`;
const RELEASE = new RegExp(
  `^(?:(?:chore|build|ci|release)(?:\\([^()]*\\))?: )?(?:${[
    `(?:(?:prepare )?release |publish |version |bump (?:the )?(?:version )?(?:to )?)?${VERSION}`,
    `release \\S+ ${VERSION}`,
    `bump version:? (?:from )?${VERSION} (?:to|→|->) ${VERSION}`,
    'version packages|bump (?:the )?version',
  ].join('|')})${TAIL}$|^(?:chore|build|ci)\\(release\\): |^\\[maven-release-plugin\\] `,
  'i',
);
const BOT =
  /\[bot\]|^(?:dependabot|renovate(?:[ -]?bot)?|github-actions|semantic-release-bot|snyk-bot)(?:@|$)/i;

/** Returns a function that tells why a commit needs no record, from the commit alone. */
function exemptionRules(workspace: Workspace): (commit: Commit) => string | undefined {
  const isIgnoredPath = ignoredPathTest(workspace);
  const isIgnoredAuthor = nameMatcher(workspace.config.gate.ignoreAuthors);
  return (commit) => {
    const { subject, authorName, authorEmail } = commit;
    if (commit.parents.length > 1) return 'merge';
    if (commit.changes.length === 0) return 'empty commit';
    if (isRevert(commit)) return 'revert';
    if (isLogCommit(workspace, commit)) return 'log commit';
    if (isFixupSubject(subject)) return `${subject.slice(0, subject.indexOf(' '))} commit`;
    // The first test spares most commits the milliseconds that compiling the second takes.
    if (/\d\.\d|version|release/i.test(subject) && RELEASE.test(subject)) return 'release bump';
    if (BOT.test(authorName) || BOT.test(authorEmail)) return 'bot author';
    if (isIgnoredAuthor(authorName) || isIgnoredAuthor(authorEmail)) return 'ignored author';
    if (pathsOf(commit).every(isIgnoredPath)) return 'only ignored paths';
    return undefined;
  };
}

/** Why commits need no record, as far as that shows without the logs. */
export async function findExempt(project: Project, commits: readonly Commit[]) {
  const { exemptions } = await findAlwaysExempt(project, commits);
  const open = commits.filter((commit) => !exemptions.get(commit));
  return { exemptions: new Map([...exemptions, ...(await findTrivial(project, open))]) };
}

/** The commits that `gate.exempt` lets pass, each with the reason. */
export async function findTrivial(
  project: Project,
  commits: readonly Commit[],
): Promise<Map<Commit, string>> {
  if (commits.length === 0 || project.config.gate.exempt.length === 0) return new Map();
  const found = await (await import('./trivia/find.ts')).findTrivia(project, commits);
  return new Map([...found].map(([commit, kinds]) => [commit, `trivial: ${kinds.join(', ')}`]));
}

/**
 * The exemptions that hold whether or not a commit has a record. `inherited` are those whose changes to the logs
 * are not their author's new work either.
 */
export async function findAlwaysExempt(project: Project, commits: readonly Commit[]) {
  const exemptionOf = exemptionRules(project);
  const exemptions = new Map(commits.map((commit) => [commit, exemptionOf(commit)]));
  const older = await findOlderThanInstall(project, commits);
  const open = commits.filter((commit) => !exemptions.get(commit));
  const newer = open.filter((commit) => !older.has(commit));
  const [setup, releases] = await Promise.all([
    findSetupCommits(project, newer),
    findReleases(project, newer),
  ]);
  for (const commit of open) {
    if (older.has(commit)) exemptions.set(commit, 'from before the install');
    else if (setup.has(commit)) exemptions.set(commit, 'loghooks set-up');
    else if (releases.has(commit)) exemptions.set(commit, 'release bump');
  }
  const inherited = new Set([
    ...older,
    ...commits.filter((commit) => commit.parents.length < 2 && isRevert(commit)),
  ]);
  return { exemptions, inherited };
}

import { fixKind } from '../core/commit-message.ts';
import type { CitedCommit, Facts } from '../core/facts.ts';
import type { LogFormat } from '../core/format.ts';
import { takeFingerprints } from '../core/links/fingerprints.ts';
import { redact } from '../core/lint/secrets.ts';
import { isOwnPath } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { isTestFile } from '../core/test-paths.ts';
import { issueInBranch } from '../core/ticket.ts';
import { type Commit, pathsOf, shasOf, shortSha } from '../git/commits.ts';
import { userIdentity } from '../git/config.ts';
import { abbreviate } from '../git/objects.ts';
import { currentBranch, defaultBranchName } from '../git/refs.ts';
import { must, unique } from '../system/collections.ts';
import { UserError } from '../system/errors.ts';
import { capitalise, oneLine, slugify } from '../system/text.ts';
import { titleFromBranch } from './branch-title.ts';
import { readSubject } from './subject.ts';

// An entry takes its type and title from the first commit that has the earliest of these types.
const TYPE_PRIORITY = ['feat', 'fix', 'refactor', 'perf'];
const GENERIC_FOLDERS =
  /^(?:src|lib|app|apps|packages|pkg|internal|cmd|crates|services|modules|sources|main|java|kotlin)$/i;
const MAX_SCOPES = 3;

/** All that git and the project know about these commits, oldest first. */
export async function gatherFacts(
  project: Project,
  format: LogFormat,
  commits: readonly Commit[],
): Promise<Facts> {
  const [branch, defaultBranch, author, cited] = await Promise.all([
    currentBranch(project),
    defaultBranchName(project),
    userIdentity(project),
    describeCommits(project, commits),
  ]);
  const [first, ...rest] = cited;
  if (!first)
    throw new UserError(
      'there is no commit to write about.',
      'Commit your work first, or name a commit. To find one: git log --oneline',
    );
  const subjects = cited.map((commit) => readSubject(commit.subject));
  const byPriority = TYPE_PRIORITY.map((type) => subjects.find((subject) => subject.type === type));
  const main = byPriority.find(Boolean) ?? must(subjects[0]);
  const files = unique(cited.flatMap((commit) => commit.files));
  const declaredScopes = unique([main, ...subjects].flatMap((subject) => subject.scopes));
  const areAllFixes = commits.every((commit) => fixKind(commit, project.config) !== 'no');
  const branchTitle =
    format.role === 'work' && rest.length > 0 ? titleFromBranch(branch, defaultBranch) : undefined;
  const facts: Facts = {
    commits: [first, ...rest],
    branch,
    defaultBranch,
    author: author ?? `${commits[0]?.authorName} <${commits[0]?.authorEmail}>`,
    now: new Date(),
    title: branchTitle ?? capitalise(main.summary.replace(/ \(#\d+\)$/, '')),
    type: main.type ?? (areAllFixes ? 'fix' : guessType(first.subject, files)),
    scopes: chooseScopes(declaredScopes, files, format.allowedScopes ?? []),
    issue: findIssue(branch ?? '', commits),
    pr: /(?:^|\/)pr[-/](\d+)\b/i.exec(branch ?? '')?.[1] ?? /\(#(\d+)\)$/.exec(first.subject)?.[1],
    files,
  };
  return { ...facts, ...(await format.suggest?.(facts)) };
}

/** The commits as records cite them. A secret in a subject stays out of the log. */
export async function describeCommits(project: Project, commits: readonly Commit[]): Promise<CitedCommit[]> {
  const [shorts, fingerprints, subjects] = await Promise.all([
    abbreviate(project, shasOf(commits)),
    takeFingerprints(project, commits),
    redact(commits.map((commit) => commit.subject)),
  ]);
  return commits.map((commit, index) => {
    const redacted = must(subjects[index]);
    const subject = oneLine(redacted.replace(/\p{Cc}/gu, ' '));
    return {
      sha: commit.sha,
      short: shorts.get(commit.sha) ?? shortSha(commit.sha),
      subject,
      summary: readSubject(subject).summary,
      authorDate: commit.authorDate,
      files: pathsOf(commit).filter((path) => !isOwnPath(project, path)),
      fingerprint: { ...must(fingerprints.get(commit.sha)), subject: redacted },
    };
  });
}

/** Empty only when the config lists the allowed scopes and none of them fits. */
function chooseScopes(declared: string[], files: string[], allowed: string[]): string[] {
  if (allowed.length > 0) {
    const named = declared.filter((scope) => allowed.includes(scope));
    const inPaths = unique(files.flatMap((file) => file.split('/'))).filter((part) => allowed.includes(part));
    return (named.length > 0 ? named : inPaths).slice(0, MAX_SCOPES);
  }
  const areas = unique(files.map(areaOf).filter(Boolean));
  return ([declared, areas].find((scopes) => scopes.length > 0) ?? ['repo']).slice(0, MAX_SCOPES);
}

/** The first folder of a path that says more than "source code". */
function areaOf(path: string): string {
  const folders = path.split('/').slice(0, -1);
  return slugify(folders.find((folder) => !GENERIC_FOLDERS.test(folder)) ?? folders.at(-1) ?? '');
}

function guessType(subject: string, files: string[]): string {
  const all = (fits: (file: string) => boolean) => files.length > 0 && files.every(fits);
  if (all((file) => /\.(?:md|rst|adoc)$|^docs?\//.test(file))) return 'docs';
  if (all(isTestFile)) return 'test';
  if (/^(?:refactor|rename|move|extract|simplify|clean)/i.test(subject)) return 'refactor';
  return /^(?:add|implement|support|introduce|create|allow|new)/i.test(subject) ? 'feat' : 'chore';
}

/** From the branch, else from "Closes #47". */
function findIssue(branch: string, commits: readonly Commit[]): string | undefined {
  const inBranch = issueInBranch(branch);
  if (inBranch) return inBranch;
  const closing = /\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?|refs?):? #(\d+)/i;
  return commits.map((commit) => closing.exec(commit.message)?.[1]).find(Boolean);
}

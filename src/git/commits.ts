import { must } from '../system/collections.ts';
import { UserError } from '../system/errors.ts';
import { quoted } from '../system/text.ts';
import { resolveCommits } from './objects.ts';
import { asInput, git, gitLines, type RepoRoot, tryGit } from './run.ts';

export interface Change {
  path: string;
  /** Undefined when the file is deleted, or is no regular file. */
  blob: string | undefined;
  /** The file's blob in each parent that has it. */
  parentBlobs: string[];
  isSymlink: boolean;
}

export interface Commit {
  sha: string;
  parents: string[];
  authorName: string;
  authorEmail: string;
  /** Seconds since the epoch. */
  authorTime: number;
  /** ISO 8601 with the author's offset. */
  authorDate: string;
  committerTime: number;
  subject: string;
  message: string;
  /** The reflog's subject, when the walk was over a reflog. */
  reflog: string;
  /** For a merge, only the files that differ from every parent. */
  changes: Change[];
}

export interface Walk {
  /** Revisions, `^excluded` ones too. They go through stdin, so there may be any number. Unknown ones are skipped. */
  revs: readonly string[];
  flags?: readonly string[];
  paths?: readonly string[];
  /** False skips the diffs, and leaves `changes` empty. */
  changes?: boolean;
}

const FIELDS = ['%H', '%P', '%an', '%ae', '%at', '%aI', '%ct', '%s', '%B', '%gs'];
// Each of these overrides a setting that would change the output.
const STABLE_OUTPUT = [
  '-z',
  '--no-color',
  '--no-show-signature',
  '--no-notes',
  '--no-decorate',
  '--no-follow',
  '--encoding=UTF-8',
];
export const RAW_DIFF = ['--raw', '--no-abbrev', '--no-renames', '--no-ext-diff', '--ignore-submodules=none'];

/** Arguments for HEAD as its reflog has it, which tells a new commit from an amend. None needs quoting in a shell. */
export const NEWEST_IN_REFLOG = ['log', ...logFlags(true), '--walk-reflogs', '--max-count=1', 'HEAD', '--'];

/** Reads any number of commits with one git process, newest first unless the flags say otherwise. */
export async function readCommits(repo: RepoRoot, walk: Walk): Promise<Commit[]> {
  const { revs, flags = [], paths = [], changes = true } = walk;
  if (revs.length === 0) return [];
  // A push sends the real commits, whatever `git replace` shows in their place.
  const log = ['--literal-pathspecs', '--no-replace-objects', 'log', ...logFlags(changes)];
  const args = [...log, '--ignore-missing', '--stdin', ...flags, '--', ...paths];
  return parseLog(await git(repo, args, { input: asInput(revs) }));
}

/** Exactly these commits, in the order given. */
export function readBySha(repo: RepoRoot, shas: readonly string[], changes = true): Promise<Commit[]> {
  return readCommits(repo, { revs: shas, flags: ['--no-walk=unsorted'], changes });
}

/** The commits that the user named, single ones or ranges, oldest first. */
export async function readNamed(repo: RepoRoot, revs: readonly string[]): Promise<Commit[]> {
  const singles = revs.filter((rev) => !isRange(rev));
  const resolved = await resolveCommits(repo, singles);
  const shas = singles.map((rev) => resolved.get(rev) ?? unknownRevision(rev));
  for (const range of revs.filter(isRange)) {
    const result = await tryGit(repo, ['rev-list', '--end-of-options', range, '--']);
    if (result.code !== 0) unknownRevision(range);
    for (const sha of result.stdout.toString().match(/\w+/g) ?? []) shas.push(sha);
  }
  return oldestFirst(await readBySha(repo, shas));
}

export function unknownRevision(rev: string): never {
  const message = `${quoted(rev)} is not a commit in this repository.`;
  throw new UserError(message, 'Find the one you mean: git log --oneline');
}

/** Of these commits, the ones that no `from` revision reaches. */
export async function findUnreachable(
  repo: RepoRoot,
  shas: readonly string[],
  from: readonly string[],
): Promise<Set<string>> {
  if (shas.length === 0) return new Set();
  const args = ['rev-list', '--ignore-missing', '--stdin', '--not', ...from];
  const outside = new Set(await gitLines(repo, args, { input: asInput(shas) }));
  return new Set(shas.filter((sha) => outside.has(sha)));
}

export function shortSha(sha: string): string {
  return sha.slice(0, 7);
}

/** YYYY-MM-DD, in the author's time zone. */
export function authorDay({ authorDate }: Pick<Commit, 'authorDate'>): string {
  return authorDate.slice(0, 10);
}

export function pathsOf(commit: Commit): string[] {
  return commit.changes.map((change) => change.path);
}

/** The fields of `-z` output, two at a time. The empty field after the last NUL is dropped. */
export function* fieldPairs(fields: readonly string[]): Iterable<[string, string]> {
  for (let at = 0; at + 1 < fields.length; at += 2) yield [must(fields[at]), must(fields[at + 1])];
}

/** The changes in the fields of `--raw -z` output, less the files that are in conflict. */
export function parseChanges(fields: readonly string[]): Change[] {
  return [...fieldPairs(fields)]
    .filter(([meta]) => !meta.endsWith('U'))
    .map(([meta, path]) => parseChange(meta, path));
}

/** Parses one entry of `--raw -z` output, for a plain or a combined diff: https://git-scm.com/docs/diff-format */
export function parseChange(meta: string, path: string): Change {
  const fields = meta.replace(/^\n?:+/, '').split(' ');
  const sides = (fields.length - 1) / 2;
  const blobs = fields.slice(sides, -1).map((id, side) => (fields[side]?.startsWith('100') ? id : undefined));
  const blob = blobs.pop();
  const parentBlobs = blobs.filter((id) => id !== undefined);
  return { path, blob, parentBlobs, isSymlink: fields[sides - 1] === '120000' };
}

function logFlags(changes: boolean): string[] {
  const diff = changes ? [...RAW_DIFF, '--root', '-c'] : ['-s'];
  return [...STABLE_OUTPUT, ...diff, `--format=${FIELDS.join('%x00')}`];
}

function isRange(rev: string): boolean {
  return rev.includes('..');
}

/** By commit time, and within one second a parent before its child. */
export function oldestFirst(commits: Commit[]): Commit[] {
  const remaining = new Map(commits.map((commit) => [commit.sha, commit]));
  const ordered: Commit[] = [];
  for (const commit of commits.toSorted((a, b) => a.committerTime - b.committerTime)) {
    const chain: Commit[] = [];
    for (let next = remaining.get(commit.sha); next; next = remaining.get(next.parents[0] ?? '')) {
      remaining.delete(next.sha);
      chain.push(next);
    }
    for (const each of chain.reverse()) ordered.push(each);
  }
  return ordered;
}

export function parseLog(output: string): Commit[] {
  const tokens = output.split('\0');
  const commits: Commit[] = [];
  let at = 0;
  const next = () => tokens[at++] ?? '';
  while (at < tokens.length) {
    const token = next();
    if (/^\n?:/.test(token)) commits.at(-1)?.changes.push(parseChange(token, next()));
    else if (token.trim()) {
      commits.push({
        sha: token.trim(),
        parents: next().split(' ').filter(Boolean),
        authorName: next(),
        authorEmail: next(),
        authorTime: Number(next()),
        authorDate: next().replace(/Z$/, '+00:00'),
        committerTime: Number(next()),
        subject: next(),
        message: next(),
        reflog: next(),
        changes: [],
      });
    }
  }
  return commits;
}

export function shasOf(commits: Iterable<{ sha: string }>): string[] {
  return Array.from(commits, ({ sha }) => sha);
}

export function bySha<C extends { sha: string }>(commits: readonly C[]): Map<string, C> {
  return new Map(commits.map((commit) => [commit.sha, commit]));
}

/** Every version of the file that a change involves. */
export function blobsOf({ blob, parentBlobs }: Change): string[] {
  return blob ? [blob, ...parentBlobs] : parentBlobs;
}

/** `identity` is `Name <email>`. */
export function isAuthoredBy({ authorEmail }: Commit, identity: string | undefined): boolean {
  return identity?.toLowerCase().endsWith(`<${authorEmail.toLowerCase()}>`) ?? false;
}

import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isDefined, memoize, must } from '../system/collections.ts';
import { listFolder } from '../system/read-files.ts';
import { type ReflogEntry, readReflog } from './refs.ts';
import type { Repo } from './repo.ts';
import { shallowCommits } from './repo.ts';
import { askGit, gitLines } from './run.ts';

/** A sign that a commit, and so its history, arrived from another repository. */
export interface Fetch {
  /** A SHA, or a revision that leads to one. */
  rev: string;
  /** A remote's name, a URL or a path. Undefined where git has not noted it. */
  source?: string | undefined;
  /** The branches that were asked for or stored. */
  branches: string[];
  /** Git noted that the source has this very commit on a branch. */
  isBranchTip?: boolean;
}

/** The reflogs of every local ref and of every work tree's HEAD. */
export function readLocalReflogs(repo: Repo): Promise<ReflogEntry[]> {
  return readReflog(repo, '--exclude=refs/remotes/*', '--all');
}

/** What git has noted of fetches and of the clone, less the fetches from this repository itself. */
export async function readFetches(
  repo: Repo,
  reflog: readonly ReflogEntry[],
): Promise<(Fetch & { isFromRemote: boolean })[]> {
  const { urls, isBareClone } = await readCloneConfig(repo);
  const worktrees = join(repo.commonDir, 'worktrees');
  const linked = listFolder(worktrees).map(({ name }) => join(worktrees, name));
  const cloned = isBareClone ? [...(await readClonedBranches(repo))] : [];
  const fetches: Fetch[] = [
    ...[repo.commonDir, ...linked].flatMap(readFetchHead),
    ...reflog.map(fetchInReflog).filter(isDefined),
    ...shallowCommits(repo).map((rev) => ({ rev, branches: [] })),
    ...cloned.map(([branch, rev]) => ({ rev, source: [...urls.keys()][0], branches: [branch] })),
  ];
  const isOwn = memoize(ownPathMatcher(repo, linked));
  const remotes = new Set([...urls.values()].map(shortUrl));
  const urlOf = (source: string) => shortUrl(urls.get(source) ?? source);
  const own = new Set(fetches.filter(({ source }) => source && isOwn(urlOf(source))));
  const ownRevs = new Set([...own].map(({ rev }) => rev));
  return fetches
    .filter((fetch) => (fetch.source ? !own.has(fetch) : !ownRevs.has(fetch.rev)))
    .map((fetch) => ({
      ...fetch,
      isFromRemote: fetch.source !== undefined && remotes.has(urlOf(fetch.source)),
    }));
}

/** Each remote's URL, and whether this is a bare clone whose work trees keep reflogs in files. */
export async function readCloneConfig(
  repo: Repo,
): Promise<{ urls: Map<string, string>; isBareClone: boolean }> {
  const pattern = String.raw`^(remote\..*\.url|core\.(bare|logallrefupdates))$`;
  const settings = (await askGit(repo, ['config', '--get-regexp', pattern])) ?? '';
  const urls = new Map(
    [...settings.matchAll(/^remote\.(.+?)\.url (.+)$/gm)].map(([, name, url]) => [must(name), must(url)]),
  );
  const keepsReflogs =
    !/^core\.logallrefupdates (?:false|no|off|0)$/im.test(settings) &&
    !existsSync(join(repo.commonDir, 'reftable'));
  return { urls, isBareClone: urls.size > 0 && keepsReflogs && /^core\.bare true$/m.test(settings) };
}

/** A line ends in `branch 'main' of <url>`, `'refs/pull/1/head' of <url>`, or the URL alone. */
function readFetchHead(gitDir: string): Fetch[] {
  return readLines(gitDir, 'FETCH_HEAD').map((line) => {
    const [rev, , description = ''] = line.split('\t');
    const [, kind, name, source] = /^(?:([a-z -]*)'(.+?)' of )?(.*)$/.exec(description) ?? [];
    const isBranchTip = kind === 'branch ';
    return { rev: must(rev), source, branches: isBranchTip ? [must(name)] : [], isBranchTip };
  });
}

/** The next fetch overwrites FETCH_HEAD, but the reflog keeps what was done with it. Git never translates these words. */
function fetchInReflog({ sha, ref, action, subject }: ReflogEntry): Fetch | undefined {
  const here = { rev: sha, branches: [ref] };
  if (
    /^(?:branch: Created from|branch: Reset to|checkout: moving from \S+ to|reset: moving to) FETCH_HEAD$/.test(
      action,
    )
  )
    return here;
  if (action.startsWith('clone: from ')) return { ...here, source: action.slice('clone: from '.length) };
  const merged =
    /^(?:merge [0-9a-f]{40,64}|commit \(merge\)): /.test(action) && /^Merge .*'(.+)' of (\S+)/.exec(subject);
  if (merged) return { rev: `${sha}^2`, source: merged[2], branches: [must(merged[1])] };

  const [, args, step, outcome = ''] = /^(?:fetch|pull)\b(.*?)(?: \((\w+)\))?: (.*)/.exec(action) ?? [];
  // After its start, the steps of `pull --rebase` are at the user's own commits.
  if (args === undefined || (step && step !== 'start')) return undefined;
  const [source, ...refspecs] = args.split(' ').filter((word) => !/^(?:-|\d*$)/.test(word));
  const asked = refspecs.map((refspec) => refspec.replace(/^\+?(?:refs\/heads\/)?|:.*/g, ''));
  return { rev: outcome.startsWith('Merge made') ? `${sha}^2` : sha, source, branches: [ref, ...asked] };
}

/**
 * Git writes no reflog while it works in a bare repository, but does in its work trees. So a branch was cloned or fetched
 * up to where its reflog begins, and one with no reflog is still there.
 */
export async function readClonedBranches(repo: Repo): Promise<Map<string, string>> {
  const cloned = new Map<string, string>();
  const logs = join(repo.commonDir, 'logs/refs/heads');
  for (const line of await gitLines(repo, [
    'for-each-ref',
    '--format=%(objectname) %(refname:lstrip=2)',
    'refs/heads',
  ])) {
    const [tip, branch] = line.split(' ') as [string, string];
    const rev = existsSync(join(logs, branch)) ? readLines(logs, branch)[0]?.split(' ')[0] : tip;
    if (rev && /[^0]/.test(rev)) cloned.set(branch, rev);
  }
  return cloned;
}

/** Tells whether a URL leads to this repository. A relative one may have been typed in any of its work trees. */
function ownPathMatcher({ root, commonDir }: Repo, linked: readonly string[]): (url: string) => boolean {
  const trees = linked.flatMap((gitDir) =>
    readLines(gitDir, 'gitdir').map((file) => dirname(resolve(gitDir, file))),
  );
  const folders = [root, commonDir, commonDir.replace(/[\\/]\.git$/, ''), ...trees, ...linked];
  const real = (path: string) => (existsSync(path) ? realpathSync(path) : path);
  const own = new Set(folders.map(real));
  return (url) =>
    folders.some((folder) => ['', '.git'].some((suffix) => own.has(real(resolve(folder, url + suffix)))));
}

/** FETCH_HEAD spells a URL without its user and its `.git`, so all are compared that way. */
function shortUrl(url: string): string {
  return url.replace(/^file:\/\/|(?<=^|:\/\/)[^/@]+@|\/*(?:\.git)?\/*$/g, '') || '.';
}

function readLines(folder: string, name: string): string[] {
  const path = join(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
}

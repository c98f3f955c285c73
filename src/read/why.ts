import { basename, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { withLogsInUse } from '../core/detect.ts';
import { fullestSha } from '../core/links/citations.ts';
import type { How } from '../core/links/match.ts';
import { commitKeys } from '../core/links/match.ts';
import { findInCommitRecords, findLaterVersion, readRecordChanges } from '../core/links/record-changes.ts';
import { type Resolution, resolveRecords } from '../core/links/resolve.ts';
import { couldBeSquash, readAddedShas } from '../core/links/squash.ts';
import type { Project } from '../core/project.ts';
import { openProject } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { QueryRecords } from '../core/records/index.ts';
import { openRecords } from '../core/records/index.ts';
import type { RecordsResult } from '../core/results.ts';
import { type Commit, pathsOf, readBySha, shasOf, shortSha } from '../git/commits.ts';
import { blameLines, lineHistory, pathHistory } from '../git/history.ts';
import { resolveCommits } from '../git/objects.ts';
import { isShallow } from '../git/repo.ts';
import { chunk, groupBy, must, unique } from '../system/collections.ts';
import { command } from '../system/command.ts';
import { UserError } from '../system/errors.ts';
import { exists, fromRoot, listFolder } from '../system/read-files.ts';
import { workingFolder } from '../system/run-context.ts';
import { plural, quoted } from '../system/text.ts';
import type { Found } from './found.ts';
import { foundJson } from './found.ts';

export interface Story extends Found {
  /** The asked-about commits that the record speaks of. */
  about: Commit[];
}

const HOW: Record<How, (now: string, then: string) => string> = {
  sha: (now) => `it cites ${now}`,
  fingerprint: (now, then) => `it cites ${then}, whose fingerprint matches ${now}`,
  squash: (now, then) => `it cites ${then}, squashed into ${now}, which added the record`,
  contents: (now, then) => `it cites ${then}, whose lines are now in ${now}`,
};

export interface Answer {
  project: Project;
  commits: Commit[];
  stories: Story[];
  /** How the commits were found. */
  via: string;
}

/** The `why` command, for a path, a `path:line` or a commit. */
export async function askWhy(target: string): Promise<Answer> {
  const project = withLogsInUse(await openProject());
  const isThere = (typed: string) => exists(resolve(workingFolder(), typed));
  // The logs are read while git walks the history.
  const records = setImmediate().then(() => openRecords(project));
  records.catch(() => undefined); // it fails where it is awaited
  const answer = async (shas: string[], via: string) => {
    const commits = await readBySha(project, shas);
    return { project, commits, via, stories: await findStories(project, await records, commits) };
  };
  const [, file = target, first, last = first] =
    (!isThere(target) && /^(.+?):([1-9]\d*)(?:-([1-9]\d*)|:\d+)?$/.exec(target)) || [];
  const rev = isThere(file) ? undefined : (await resolveCommits(project, [target])).get(target);
  if (rev) return answer([rev], 'from the commit');
  const path = fromRoot(project.root, file);
  if (first !== undefined) {
    const range = [Number(first), Number(last)] as const;
    const blamed = await answer(await blameLines(project, path, ...range), 'from blame');
    if (blamed.stories.length > 0 || blamed.commits.length === 0) return blamed;
    const earlier = await answer(await lineHistory(project, path, ...range), "from the line's history");
    return earlier.stories.length > 0 ? earlier : blamed;
  }
  const shas = await pathHistory(project, path, listFolder(join(project.root, path)).length > 0);
  if (shas.length > 0 || isThere(file))
    return answer(shas, `from ${plural(shas.length, 'commit')} of history`);
  throw new UserError(
    `${quoted(target)} is neither a path nor a commit in this repository.`,
    `To look for words: ${command('search <words>')}`,
  );
}

export function whyJson({ stories, via }: Answer): RecordsResult {
  return foundJson(stories.map((story) => ({ ...story, reason: `${via}: ${story.reason}` })));
}

/** The records behind some commits, in the commits' order. */
async function findStories(
  project: Project,
  query: QueryRecords,
  commits: readonly Commit[],
): Promise<Story[]> {
  if (commits.length === 0) return [];
  // In a shallow clone, the oldest commit only seems to add every record.
  const mixed = commits.filter(
    (commit) => couldBeSquash(project, commit) && !(commit.parents.length === 0 && isShallow(project.repo)),
  );
  const squashes = await readAddedShas(project, mixed.toReversed());
  const keys = new Set([...commits.flatMap(commitKeys), ...[...squashes.values()].flat()]);
  const candidates = query((records) => records.find('commits', (key) => keys.has(key)));
  const tips = unique(['HEAD', commits[0]?.sha ?? 'HEAD']);
  const resolutions = await resolveRecords(project, candidates, { tips, squashes, known: commits });
  const order = new Map<string | undefined, number>(commits.map((commit, index) => [commit.sha, index]));
  const stories: (Story & { first: number })[] = [];
  for (const [record, all] of groupBy(resolutions, ({ cited }) => cited.record)) {
    const hits = all.filter(({ sha }) => order.has(sha));
    const places = unique(hits.map(({ sha }) => must(order.get(sha)))).sort((a, b) => a - b);
    if (places[0] === undefined) continue;
    const shas = all.map(({ sha, cited }) => sha ?? fullestSha(cited));
    const about = places.map((place) => must(commits[place]));
    stories.push({ record, about, commits: shas, reason: describe(hits), first: places[0] });
  }
  for (const [record, about] of await findInCommit(project, query, mixed)) {
    const reason = `it was added with the work, in ${shasOf(about).map(shortSha).join(', ')}`;
    const first = must(order.get(about[0]?.sha));
    const cited = stories.find(
      (story) => story.record.path === record.path && story.record.line === record.line,
    );
    if (!cited) stories.push({ record, about, commits: shasOf(about), reason, first });
    else
      Object.assign(cited, {
        about: unique([...cited.about, ...about]),
        commits: [...cited.commits, ...shasOf(about)],
      });
  }
  return stories.sort((a, b) => a.first - b.first);
}

/** The records that travel in these commits, as they are on disk now. */
async function findInCommit(project: Project, query: QueryRecords, commits: readonly Commit[]) {
  const found = new Map<LogRecord, Commit[]>();
  const names = new Set(commits.flatMap(pathsOf).map((path) => basename(path)));
  const onDisk =
    names.size > 0 ? query((records) => records.find('inCommit', (name) => names.has(name))) : [];
  const wanted = new Set(onDisk.map(({ path }) => basename(path)));
  // A few at a time, since each commit may bring two versions of a long log.
  for (const batch of chunk(commits, 50)) {
    for (const { commit, before, after } of await readRecordChanges(project, batch, (path) =>
      wanted.has(basename(path)),
    )) {
      for (const added of findInCommitRecords(before, after?.records ?? [])) {
        const record = findLaterVersion(added, onDisk);
        if (record?.reason) found.set(record, [...(found.get(record) ?? []), commit]);
      }
    }
  }
  return found;
}

function describe(hits: readonly Resolution[]): string {
  const list = (shas: string[]) => {
    const shorts = unique(shas.map(shortSha));
    return shorts.length > 4
      ? `${shorts.slice(0, 3).join(', ')} and ${shorts.length - 3} more`
      : shorts.join(', ');
  };
  return [...groupBy(hits, ({ how }) => must(how))]
    .map(([how, group]) =>
      HOW[how](list(group.map(({ sha }) => must(sha))), list(group.map(({ cited }) => cited.sha))),
    )
    .join('; ');
}

import type { FixKind } from '../core/commit-message.ts';
import { parseSubject } from '../core/commit-message.ts';
import { hashPath, MAX_FINGERPRINT_FILES } from '../core/links/fingerprints.ts';
import type { Problem } from '../core/lint/problems.ts';
import { existsIn, pathMatcher } from '../core/path-match.ts';
import type { Project } from '../core/project.ts';
import { formatOf, primaryFormat } from '../core/project.ts';
import { writeCommand } from '../core/remedies.ts';
import type { Commit } from '../git/commits.ts';
import { pathsOf, shortSha } from '../git/commits.ts';
import { isDefined, must, unique } from '../system/collections.ts';
import { listSome } from '../system/text.ts';
import type { Link } from './coverage.ts';
import { ignoredPathTest } from './ignored-paths.ts';
import type { Judged } from './verdict.ts';

export const MAX_NAMED_FILES = 8;
/** How GitHub and GitLab mark the commit that they make of a request. */
const FORGE_SQUASH = /^.* \([#!]\d+\)(?:\n|$)|\nSee merge request \S+!\d+/;

/**
 * A squash gets a new title, so whether it holds a fix that still needs a record is decided from the commits in it.
 * Undefined for any other commit.
 */
export function fixKindOfSquash(
  project: Project,
  commit: Commit,
  links: readonly Link[],
): FixKind | undefined {
  const isSquash = links.some(({ how }) => how === 'squash');
  if (FORGE_SQUASH.test(commit.message) && (isSquash || links.some(({ how }) => how === 'added')))
    return 'no';
  if (!isSquash) return undefined;
  const isForWork = ({ record }: Link) => formatOf(project, record.path)?.role === 'work';
  const explained = new Set(
    links.filter((link) => !isForWork(link)).map(({ fingerprint }) => fingerprint?.sha),
  );
  const fingerprints = links.map(({ fingerprint }) => fingerprint).filter(isDefined);
  const hasOpenFix = fingerprints.some(
    ({ sha, subject }) => parseSubject(subject).type === 'fix' && !explained.has(sha),
  );
  return hasOpenFix ? 'declared' : 'no';
}

/** Names the files of a squash that none of its records mentions. They may be work that never had a record. */
export function squashWarnings(
  project: Project,
  { commit, state }: Judged,
  links: readonly Link[],
): Problem[] {
  if (state === 'exempt' || state === 'missing') return [];
  const unmentioned = findUnmentionedPaths(project, commit, links);
  if (unmentioned.length === 0) return [];
  const sha = shortSha(commit.sha);
  const message = `${sha} is a squash, and none of its records mentions ${listSome(unmentioned, MAX_NAMED_FILES)}.`;
  const remedy = writeCommand(primaryFormat(project), [sha]);
  return [
    { file: must(unmentioned[0]), line: 1, rule: 'squash-unrecorded', severity: 'warning', message, remedy },
  ];
}

export function findUnmentionedPaths(project: Project, commit: Commit, links: readonly Link[]): string[] {
  // A commit that holds the record which cites it was squashed with its log commit.
  const isSquash = links.some(
    ({ how, record }) => how === 'squash' || (how === 'fingerprint' && pathsOf(commit).includes(record.path)),
  );
  const noted = new Set(links.flatMap(({ fingerprint }) => fingerprint?.unrecorded ?? []));
  if (!isSquash && noted.size === 0) return [];
  const isIgnored = ignoredPathTest(project);
  const paths = pathsOf(commit).filter((path) => !isIgnored(path));
  const match = pathMatcher(
    paths.map((path) => ({ path })),
    existsIn(project.root),
  );
  const named = new Set(
    unique(links.flatMap(({ record }) => record.files))
      .flatMap((file) => match(file))
      .map(({ path }) => path),
  );
  const hashes = new Set(
    links.flatMap(
      ({ fingerprint }) => fingerprint?.files.filter((hash) => !fingerprint.unrecorded?.includes(hash)) ?? [],
    ),
  );
  // A fingerprint holds only a few paths. Without a list in the record, the rest are unknown.
  const isComplete = links.every(
    ({ fingerprint, record }) =>
      (fingerprint && fingerprint.files.length < MAX_FINGERPRINT_FILES) || record.files.length > 0,
  );
  return paths.filter((path) => {
    const hash = hashPath(path);
    return !named.has(path) && !hashes.has(hash) && (noted.has(hash) || (isSquash && isComplete));
  });
}

import { TRIVIA_KINDS, type TriviaKind } from '../../core/config/schema.ts';
import type { Project } from '../../core/project.ts';
import { blobsOf, type Change, type Commit, shasOf } from '../../git/commits.ts';
import { type Blob, readBlobs } from '../../git/objects.ts';
import { type CommitStat, readStats } from '../../git/stats.ts';
import { chunk, once } from '../../system/collections.ts';
import { ignoredPathTest } from '../ignored-paths.ts';
import { isCiConfig, isLockfile, isProse, languageOf, manifestOf } from './paths.ts';
import { isCommittedByForge, suggestionForm } from './suggestion.ts';

/** For prose, and for a suggestion. A line that is replaced counts twice, as in `git diff --stat`. */
const MAX_LINES = 20;
/** Bounds the memory that the files of a long history take. */
const COMMITS_AT_ONCE = 200;

/** The kinds that each file of a commit has, or may have. */
type KindsByFile = Map<Change, TriviaKind[]>;

/**
 * The commits whose diff is only of the `allowed` kinds, each with the kinds that it needs. Paths rule most commits out
 * with no git process, and the files' contents rule out the other work with one.
 */
export async function findTrivia(
  project: Project,
  commits: readonly Commit[],
  allowed: readonly TriviaKind[] = project.config.gate.exempt,
): Promise<Map<Commit, TriviaKind[]>> {
  const found = new Map<Commit, TriviaKind[]>();
  if (allowed.length === 0) return found;
  const isIgnored = ignoredPathTest(project);
  const byPath = ({ changes }: Commit): KindsByFile =>
    new Map(
      changes
        .filter(({ path }) => !isIgnored(path))
        .map((change) => [change, possibleKinds(change).filter((kind) => allowed.includes(kind))]),
    );
  const maySuggest = (commit: Commit) =>
    allowed.includes('suggestion') && suggestionForm(commit) !== undefined;
  const madeHere = once(async () => (await import('../foreign.ts')).readMadeHere(project));
  const plain = commits.filter(({ parents }) => parents.length < 2);
  for (const some of chunk(plain, COMMITS_AT_ONCE)) {
    const files = new Map(some.map((commit) => [commit, byPath(commit)]));
    await checkContents(project, [...files.values()].filter(allHaveKinds));
    const left = [...files].filter(([commit, kinds]) => allHaveKinds(kinds) || maySuggest(commit));
    const stats = await readStats(project, shasOf(left.map(([commit]) => commit)));
    for (const [commit, kindsByFile] of left) {
      const stat = stats.get(commit.sha);
      if (!stat?.isContentOnly) continue;
      const kinds = chooseKinds(kindsByFile, stat, project.config.gate.exempt);
      if (kinds) found.set(commit, kinds);
      else if (
        maySuggest(commit) &&
        countLines(stat, () => true) <= MAX_LINES &&
        (await isCommittedByForge(commit, stat.committer, madeHere))
      )
        found.set(commit, ['suggestion']);
    }
  }
  return found;
}

function allHaveKinds(files: KindsByFile): boolean {
  return files.size > 0 && [...files.values()].every((kinds) => kinds.length > 0);
}

function possibleKinds({ path, blob, parentBlobs: [before] }: Change): TriviaKind[] {
  if (isLockfile(path)) return ['deps'];
  const isEdited = blob !== undefined && before !== undefined && blob !== before;
  const kinds: TriviaKind[] = [];
  if (isCiConfig(path)) kinds.push('ci');
  if (isEdited && languageOf(path)) kinds.push('format');
  if (isEdited && manifestOf(path)) kinds.push('deps');
  if (isProse(path)) kinds.push('docs');
  return kinds;
}

/** Removes each file's kinds that its contents rule out. */
async function checkContents(project: Project, commits: readonly KindsByFile[]): Promise<void> {
  const toRead = (files: KindsByFile) =>
    [...files].filter(
      ([{ path }, kinds]) => !isLockfile(path) && (kinds.includes('format') || kinds.includes('deps')),
    );
  const blobs = await readBlobs(
    project,
    commits.flatMap(toRead).flatMap(([change]) => blobsOf(change)),
  );
  for (const files of commits) {
    for (const [change, kinds] of toRead(files)) {
      const [after, before] = blobsOf(change).map((id) => textOf(blobs.get(id)));
      const kept: TriviaKind[] = [];
      if (before !== undefined && after !== undefined)
        for (const kind of kinds) if (await holds(kind, change.path, before, after)) kept.push(kind);
      files.set(change, kept);
      if (kept.length === 0) break;
    }
  }
}

/** One character for each byte, so that no difference is lost in decoding. */
function textOf(blob: Blob | undefined): string | undefined {
  return blob && !blob.bytes.includes(0)
    ? blob.bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '\ufeff')
    : undefined;
}

async function holds(kind: TriviaKind, path: string, before: string, after: string): Promise<boolean> {
  if (kind === 'deps') return (await import('./versions.ts')).changesOnlyVersions(path, before, after);
  if (kind !== 'format') return true;
  // Ordinary work ends here, before any parser is loaded.
  if (before.replace(/[ \t\r\n]+/g, '') !== after.replace(/[ \t\r\n]+/g, '')) return false;
  return (await import('./white-space.ts')).meansTheSame(path, before, after);
}

/** One kind for each file, a `preferred` one if it has any. Undefined if a file has none, or there is too much prose. */
function chooseKinds(
  files: KindsByFile,
  stat: CommitStat,
  preferred: readonly TriviaKind[],
): TriviaKind[] | undefined {
  if (!allHaveKinds(files)) return undefined;
  const choose = (kinds: TriviaKind[]) =>
    kinds.find((kind) => kind !== 'docs' && preferred.includes(kind)) ?? kinds[0];
  const chosen = new Map([...files].map(([{ path }, kinds]) => [path, choose(kinds)]));
  if (countLines(stat, (path) => chosen.get(path) === 'docs') > MAX_LINES) return undefined;
  const used = new Set(chosen.values());
  return TRIVIA_KINDS.filter((kind) => used.has(kind));
}

function countLines({ files }: CommitStat, counts: (path: string) => boolean): number {
  return files.filter(({ paths }) => paths.some(counts)).reduce((sum, { lines }) => sum + lines, 0);
}

import type { GuardProblem, LogFile } from '../../../core/format.ts';
import { findSecrets } from '../../../core/lint/secrets.ts';
import type { Project } from '../../../core/project.ts';
import { blobsOf } from '../../../git/commits.ts';
import { readChanges } from '../../../git/graph.ts';
import { readBlobs } from '../../../git/objects.ts';
import { asInput, askGit, gitLines } from '../../../git/run.ts';
import { chunk, memoize, once, unique } from '../../../system/collections.ts';
import { withPending } from '../open.ts';
import { parseDebugLog } from '../parse.ts';
import { isPendingPath, PENDING_FOLDER } from '../pending/names.ts';
import { DEBUG_LOG } from '../vocabulary.ts';
import { entryFinder } from './entry-key.ts';
import type { Guard } from './file.ts';
import { guardName, meaningOf, parseGuardFiles, standingGuards } from './file.ts';
import { GUARDS_FOLDER, isGuardPath } from './folder.ts';
import { countFaults, wantedText, withoutSpace } from './match.ts';
import { brokenProblem, damagedProblem, lostProblem } from './messages.ts';
import { asText, followFiles, readFilesAt, readFolderAt } from './trees.ts';

const LARGE_BYTES = 1024 * 1024;
const FILES_AT_ONCE = 100;

type Snapshot = Awaited<ReturnType<typeof readSnapshot>>;

/** What is wrong with the guards at `tip`, and was not wrong at the commits that the work started from. */
export async function checkGuards(
  project: Project,
  tip: string,
  starts: readonly string[],
): Promise<GuardProblem[]> {
  const at = memoize((sha: string) => readSnapshot(project, sha));
  const newest =
    starts.length > 1 ? await gitLines(project, ['merge-base', '--independent', ...starts]) : starts;
  const [now, bases] = await Promise.all([at(tip), Promise.all(newest.map(at))]);
  // The log may be long, so it is read only when there is something to say.
  const loadFinder = once(() => readEntries(project, tip).then(entryFinder));
  const activeEntry = async (guard: Guard) => {
    const entry = (await loadFinder())(guard.entry);
    return entry?.obsolete ? undefined : entry;
  };

  const problems: GuardProblem[] = [];
  const lost = await findLost(project, now, bases, at);
  for (const { guard, source } of lost) {
    const entry = await activeEntry(guard);
    const damage = now.problems.find(({ file }) => file === guard.path);
    if (entry)
      problems.push(await lostProblem(project, guard, entry, source, damage, now.textOf.has(guard.path)));
  }
  for (const problem of now.problems) {
    const isOld = bases.some(({ problems: old }) => old.some(({ file }) => file === problem.file));
    if (!isOld && !problems.some(({ file }) => file === problem.file)) problems.push(damagedProblem(problem));
  }
  for (const guard of await findPossiblyBroken(project, now, bases)) {
    const files = await followFiles(project, tip, guard);
    const faults = countFaults(guard.condition, files);
    const entry = faults > 0 && (await activeEntry(guard));
    if (!entry || (await wasBroken(project, guard, faults, bases))) continue;
    const hasOthers = now.guards.some((other) => other !== guard && other.entry.title === guard.entry.title);
    problems.push(await brokenProblem(guard, entry, files, hasOthers));
  }
  return problems;
}

async function readSnapshot(project: Project, sha: string) {
  const texts = await readFolderAt(project, sha, GUARDS_FOLDER, isGuardPath);
  const { files, problems } = parseGuardFiles(texts);
  const guards = standingGuards(files);
  const meanings = new Set(guards.map(meaningOf));
  return {
    sha,
    guards,
    problems,
    textOf: new Map(texts.map(({ path, text }) => [path, text])),
    ended: new Set(files.flatMap(({ ends }) => ends)),
    has: (guard: Guard) => meanings.has(meaningOf(guard)),
  };
}

async function readEntries(project: Project, sha: string) {
  const [[log = { path: DEBUG_LOG, text: '' }], pending] = await Promise.all([
    readFilesAt(project, sha, [DEBUG_LOG]),
    readFolderAt(project, sha, PENDING_FOLDER, isPendingPath),
  ]);
  return withPending(parseDebugLog(log), pending);
}

/** The guards that were deleted or edited by hand, each with a commit that has it. */
async function findLost(
  project: Project,
  now: Snapshot,
  bases: Snapshot[],
  at: (sha: string) => Promise<Snapshot>,
) {
  const readFork = once(async () => {
    const sha = await askGit(project, ['merge-base', '--octopus', ...bases.map((base) => base.sha)]);
    return sha ? at(sha) : undefined;
  });
  const lost = new Map<string, { guard: Guard; source: string }>();
  for (const base of bases) {
    for (const guard of base.guards) {
      if (now.has(guard) || now.ended.has(guardName(guard.path))) continue;
      // A merge only brings along what one of its sides has deleted already.
      if (bases.some((other) => !other.has(guard)) && (await readFork())?.has(guard)) continue;
      // A secret must be removable.
      if ((await findSecrets(base.textOf.get(guard.path) ?? '')).length > 0) continue;
      lost.set(guard.path, { guard, source: base.sha });
    }
  }
  return [...lost.values()];
}

/**
 * The guards that may be newly broken. Following renames walks the history, so that is left for a guard that is new,
 * or whose text left or entered a changed file.
 */
async function findPossiblyBroken(project: Project, now: Snapshot, bases: Snapshot[]): Promise<Guard[]> {
  const paths = now.guards.flatMap(({ condition }) => (condition.kind === 'require' ? condition.files : []));
  const files = new Map((await readFilesAt(project, now.sha, paths)).map((file) => [file.path, file]));
  const inPlace = ({ condition }: Guard) =>
    condition.files.flatMap((path): LogFile | [] => files.get(path) ?? []);
  const open = now.guards.filter(
    (guard) => guard.condition.kind === 'forbid' || countFaults(guard.condition, inPlace(guard)) > 0,
  );
  const isNew = (guard: Guard) => bases.length === 0 || bases.some((base) => !base.has(guard));
  const candidates = new Set(open.filter(isNew));
  if (candidates.size === open.length) return open;

  const changes = (await Promise.all(bases.map(({ sha }) => readChanges(project, sha, now.sha)))).flat();
  const input = asInput(unique(changes.flatMap(blobsOf)));
  const sizes = await gitLines(project, ['cat-file', '--batch-check=%(objectsize)', '--buffer'], { input });
  // The walk is cheaper than reading large files that may have nothing to do with any guard.
  if (sizes.some((size) => Number(size) > LARGE_BYTES)) return open;
  for (const batch of chunk(changes, FILES_AT_ONCE)) {
    const blobs = await readBlobs(project, batch.flatMap(blobsOf));
    for (const { path, blob, parentBlobs } of batch) {
      const [before, after] = [parentBlobs[0], blob].map((id) => {
        const bytes = id && blobs.get(id)?.bytes;
        return bytes ? withoutSpace(asText(path, bytes).text) : '';
      });
      for (const guard of open) {
        const wanted = wantedText(guard.condition);
        if (before?.includes(wanted) !== after?.includes(wanted)) candidates.add(guard);
      }
    }
  }
  return open.filter((guard) => candidates.has(guard));
}

async function wasBroken(
  project: Project,
  guard: Guard,
  faults: number,
  bases: Snapshot[],
): Promise<boolean> {
  for (const { sha } of bases.filter((base) => base.has(guard)))
    if (countFaults(guard.condition, await followFiles(project, sha, guard)) >= faults) return true;
  return false;
}

import { must, unique } from '../system/collections.ts';
import { createHash } from '../system/hash.ts';
import { asInput, git, gitBytes, gitLines, type RepoRoot } from './run.ts';

export interface Blob {
  id: string;
  bytes: Buffer;
}

const readAhead = new Map<string, Blob>();

/** Reads blobs by id or as `<rev>:<path>`, with one process. Names of no blob are left out. */
export async function readBlobs(repo: RepoRoot, names: readonly string[]): Promise<Map<string, Blob>> {
  const blobs = new Map<string, Blob>();
  const wanted: string[] = [];
  for (const name of batchableNames(names)) {
    const blob = readAhead.get(name);
    if (blob) blobs.set(name, blob);
    else wanted.push(name);
  }
  if (wanted.length === 0) return blobs;
  const output = await gitBytes(repo, ['cat-file', '--batch', '--buffer'], { input: asInput(wanted) });
  for (const [index, blob] of parseBatch(output).entries()) if (blob) blobs.set(must(wanted[index]), blob);
  return blobs;
}

/** Keeps what a hook's shim has read with `git cat-file --batch`, so that `readBlobs` need not ask for it again. */
export function keepBlobs(output: Buffer): void {
  for (const blob of parseBatch(output)) if (blob) readAhead.set(blob.id, blob);
}

/** One item for each answer that is there whole: https://git-scm.com/docs/git-cat-file#_batch_output */
function parseBatch(output: Buffer): (Blob | undefined)[] {
  const answers: (Blob | undefined)[] = [];
  for (let at = 0, headerEnd = output.indexOf(10); headerEnd !== -1; headerEnd = output.indexOf(10, at)) {
    const [, id, type, size] = /^([0-9a-f]+) (\w+) (\d+)$/.exec(output.toString('utf8', at, headerEnd)) ?? [];
    const end = id ? headerEnd + 1 + Number(size) : headerEnd;
    if (end >= output.length) break;
    answers.push(id && type === 'blob' ? { id, bytes: output.subarray(headerEnd + 1, end) } : undefined);
    at = end + 1;
  }
  return answers;
}

/**
 * Like `readBlobs`, for blobs that `bytes` begins with: hashing proves that several times sooner than git unpacks them.
 * Undefined if any is not such a blob.
 */
export async function findPrefixBlobs(
  repo: RepoRoot,
  names: readonly string[],
  bytes: Buffer,
): Promise<Map<string, Blob> | undefined> {
  const wanted = unique(names);
  if (batchableNames(wanted).length < wanted.length) return undefined;
  const answers = await gitLines(repo, ['cat-file', '--batch-check', '--buffer'], {
    input: asInput(wanted),
  });
  const blobs = new Map<string, Blob>();
  for (const [index, name] of wanted.entries()) {
    const [, id, size] = /^([0-9a-f]+) blob (\d+)$/.exec(answers[index] ?? '') ?? [];
    if (!id) return undefined;
    const beginning = bytes.subarray(0, Number(size));
    const hash = createHash(id.length > 40 ? 'sha256' : 'sha1')
      .update(`blob ${size}\0`)
      .update(beginning);
    if (hash.digest('hex') !== id) return undefined;
    blobs.set(name, { id, bytes: beginning });
  }
  return blobs;
}

/** The object id behind each name that has one, with one process. */
export async function resolveObjects(repo: RepoRoot, names: readonly string[]): Promise<Map<string, string>> {
  const wanted = batchableNames(names);
  if (wanted.length === 0) return new Map();
  const args = ['cat-file', '--batch-check=%(objectname)', '--buffer'];
  const answers = (await git(repo, args, { input: asInput(wanted) })).split('\n');
  const ids = new Map<string, string>();
  for (const [index, id] of answers.entries()) if (/^[0-9a-f]+$/.test(id)) ids.set(must(wanted[index]), id);
  return ids;
}

/** The commit behind each revision that names one. Tags are peeled. */
export async function resolveCommits(repo: RepoRoot, revs: readonly string[]): Promise<Map<string, string>> {
  const peel = (rev: string) => (rev.startsWith(':/') ? rev : `${rev}^{commit}`);
  const ids = await resolveObjects(repo, revs.map(peel));
  const found = revs.filter((rev) => ids.has(peel(rev)));
  return new Map(found.map((rev) => [rev, must(ids.get(peel(rev)))]));
}

/** The shortest unambiguous name of each commit, and never under seven digits. */
export async function abbreviate(repo: RepoRoot, shas: readonly string[]): Promise<Map<string, string>> {
  if (shas.length === 0) return new Map();
  const args = ['rev-list', '--no-walk=unsorted', '--abbrev=7', '--format=%H %h', '--stdin'];
  const lines = await gitLines(repo, args, { input: asInput(shas) });
  const pairs = lines.filter((line) => !line.startsWith('commit ')).map((line) => line.split(' '));
  return new Map(pairs.map(([sha, short]) => [must(sha), must(short)]));
}

/** Stores bytes as a blob, exactly as they are. */
export async function writeBlob(repo: RepoRoot, bytes: Buffer): Promise<string> {
  return (await git(repo, ['hash-object', '-w', '--no-filters', '--stdin'], { input: bytes })).trim();
}

/** `cat-file --batch` reads one name a line, so a name with a line break cannot be asked for. */
function batchableNames(names: readonly string[]): string[] {
  return unique(names).filter((name) => !/[\r\n]/.test(name));
}

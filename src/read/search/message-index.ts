// The index of the words in commit messages, under the git directory. The history is cut into segments, parents first,
// so that the segments up to any one hold exactly the ancestors of their heads. When HEAD moves, the first segment that
// has a commit outside its history is dropped with all later ones, and what is then missing is indexed.

import { join } from 'node:path';
import { cachePath, historyVersion } from '../../core/cache-folder.ts';
import { buildIndex } from '../../core/records/indexes.ts';
import { removeOldShards } from '../../core/records/shards.ts';
import { type Commit, readBySha, shasOf } from '../../git/commits.ts';
import { readGraph } from '../../git/graph.ts';
import { resolveCommits } from '../../git/objects.ts';
import { headSha } from '../../git/refs.ts';
import type { Repo } from '../../git/repo.ts';
import {
  type CacheFile,
  DamagedCache,
  loadCache,
  packCache,
  readCache,
  readCacheValue,
  readCacheValues,
  saveCache,
} from '../../system/cache-file.ts';
import { chunk, must, unique } from '../../system/collections.ts';
import { debug } from '../../system/debug.ts';
import { sha256 } from '../../system/hash.ts';
import { tick } from '../../system/terminal/progress.ts';
import { plural } from '../../system/text.ts';
import { BUILD } from '../../system/version.ts';
import { wordsOf } from '../../system/words.ts';
import { bodyOf } from '../messages.ts';
import type { WordIndex } from './rank.ts';

export interface MessageIndex extends WordIndex {
  shaOf(number: number): string;
}

interface Segment {
  /** A hash of its commits and of the build. */
  name: string;
  size: number;
  /** Its commits that are no parent of another of them. */
  heads: string[];
}

interface Manifest {
  head: string;
  segments: Segment[];
}

const COMMITS_PER_SEGMENT = 4000;
// The newest commits are the likeliest to be rewritten, so they get a small segment of their own.
const NEWEST_COMMITS = 200;
const SHAS_PER_PAGE = 50;
const PLACES_PAGE_LENGTH = 2000;
const INDEXES = ['words', 'titleWords'] as const;
// A word's first letter and its second choose its bucket.
const [FIRST_LETTERS, SECOND_LETTERS] = [32, 4];
const BUCKETS = FIRST_LETTERS * SECOND_LETTERS;
const FIRST_SHA_PAGE = INDEXES.length * BUCKETS;

/** Runs a query on the messages of HEAD's history. It runs a second time if the cache proves to be damaged. */
export async function queryMessages<T>(repo: Repo, query: (index: MessageIndex) => Promise<T>): Promise<T> {
  const head = await headSha(repo);
  if (!head) return query(indexOver([]));
  try {
    return await query(indexOver(await update(repo, head, readCache<Manifest>(manifestPath(repo)))));
  } catch (error) {
    if (!(error instanceof DamagedCache)) throw error;
    return query(indexOver(await update(repo, head, undefined)));
  }
}

async function update(repo: Repo, head: string, old: Manifest | undefined): Promise<(Segment & CacheFile)[]> {
  const withPath = <S extends Segment>(segment: S) => ({
    ...segment,
    path: join(folderOf(repo), segment.name),
  });
  if (old?.head === head) return old.segments.map(withPath);
  const { kept, added } = await planSegments(repo, head, old);
  const segments: (Segment & CacheFile)[] = kept.map(withPath);
  for (const { shas, ...segment } of added.map(withPath))
    segments.push({ ...segment, ...(await ensureFile(repo, segment.path, shas.split(' '))) });
  const manifest: Manifest = {
    head,
    segments: segments.map(({ name, size, heads }) => ({ name, size, heads })),
  };
  if (segments.every(({ bytes }) => !bytes)) saveCache(packCache(manifestPath(repo), [manifest]));
  removeOldShards(folderOf(repo), segments);
  return segments;
}

/** The segments that stay, and those to add. A new one's SHAs are one text, so that the graph's memory can be freed. */
async function planSegments(repo: Repo, head: string, old: Manifest | undefined) {
  const kept = old ? await segmentsInHistory(repo, head, old) : [];
  const readRest = () =>
    readGraph(repo, [head, ...kept.flatMap(({ heads }) => heads.map((sha) => `^${sha}`))]);
  let graph = await readRest();
  // A segment that is no larger than what follows it is indexed again with it, which keeps the segments few.
  let pending = graph.size;
  while (kept.length > 0 && must(kept.at(-1)).size <= Math.min(pending, COMMITS_PER_SEGMENT / 2))
    pending += must(kept.pop()).size;
  if (pending > graph.size) graph = await readRest();

  const shas = [...graph.keys()];
  const newest = shas.length > NEWEST_COMMITS * 2 ? shas.splice(-NEWEST_COMMITS) : [];
  const added = [...chunk(shas, COMMITS_PER_SEGMENT), ...chunk(newest, NEWEST_COMMITS)].map((own) => {
    const parents = new Set(own.flatMap((sha) => must(graph.get(sha))));
    const heads = own.filter((sha) => !parents.has(sha));
    return { name: sha256([BUILD, ...own]), size: own.length, heads, shas: own.join(' ') };
  });
  return { kept, added };
}

/** The segments before the first that has a commit outside the history of `head`. */
async function segmentsInHistory(repo: Repo, head: string, old: Manifest): Promise<Segment[]> {
  const heads = old.segments.flatMap((segment) => segment.heads);
  const existing = await resolveCommits(repo, heads);
  // From the old head, git walks only as far as the histories differ. Garbage collection may have removed it.
  const tips = existing.get(old.head) ? [old.head] : heads;
  const outside = await readGraph(repo, tips, [head]);
  const first = old.segments.findIndex((segment) =>
    segment.heads.some((sha) => outside.has(sha) || !existing.get(sha)),
  );
  return old.segments.slice(0, first === -1 ? undefined : first);
}

/** A file that cannot be saved stays in memory. */
async function ensureFile(repo: Repo, path: string, shas: string[]): Promise<CacheFile> {
  if (loadCache(path)) return { path };
  const file = packCache(path, valuesOf(await readBySha(repo, shas, false)));
  debug(`indexed ${plural(shas.length, 'commit message')} for the cache`);
  return saveCache(file) ? { path } : file;
}

/**
 * A segment has many small values, so that a query reads little of it. First come each index's buckets, then pages of
 * SHAs, then pages that list for each word the places of its commits. A bucket is one text, with " word:page:item" for
 * each of its words, which is far quicker to read and search than a list.
 */
function valuesOf(commits: readonly Commit[]): unknown[] {
  const texts = commits.map((commit) => {
    tick();
    const body = bodyOf(commit);
    // Git wrote the subject of such a merge, and it only names branches.
    const isBareMerge =
      commit.parents.length > 1 &&
      !body &&
      /^Merge (?:branch|remote-tracking|tag|commit|pull request #)/.test(commit.subject);
    return { subject: isBareMerge ? '' : commit.subject, body };
  });
  const indexes = [
    buildIndex(texts, ({ subject, body }) => wordsOf(`${subject}\n${body}`)),
    buildIndex(texts, ({ subject }) => wordsOf(subject)),
  ];
  const buckets = Array.from({ length: FIRST_SHA_PAGE }, (): string[] => []);
  const pages = chunk(shasOf(commits), SHAS_PER_PAGE);
  let pageLength = Infinity;
  for (const [order, [words, lists]] of indexes.entries()) {
    for (const [at, word] of words.entries()) {
      const places = must(lists[at]);
      if (pageLength + places.length > PLACES_PAGE_LENGTH) {
        pages.push([]);
        pageLength = 0;
      }
      pageLength += places.length;
      const item = must(pages.at(-1)).push(places) - 1;
      must(buckets[order * BUCKETS + bucketOf(word)]).push(` ${word}:${pages.length - 1}:${item}`);
    }
  }
  return [...buckets.map((entries) => entries.join('')), ...pages];
}

function bucketOf(word: string): number {
  return (
    ((word.charCodeAt(0) || 0) % FIRST_LETTERS) * SECOND_LETTERS +
    ((word.charCodeAt(1) || 0) % SECOND_LETTERS)
  );
}

/** The buckets in which a word with this start may be. */
function bucketsFor(start: string): number[] {
  const length = [BUCKETS, SECOND_LETTERS][start.length] ?? 1;
  return Array.from({ length }, (_, at) => bucketOf(start) + at);
}

function indexOver(segments: readonly (Segment & CacheFile)[]): MessageIndex {
  let count = 0;
  const readers = segments.map((segment) => {
    const first = count;
    count += segment.size;
    return { first, segment };
  });
  return {
    count,
    lookUp(index, isWanted, starts) {
      const found = new Map<string, number[]>();
      const buckets = unique(starts.flatMap(bucketsFor)).map((at) => INDEXES.indexOf(index) * BUCKETS + at);
      const entry = new RegExp(
        ` (?=${unique(starts).map(escapeRegExp).join('|')})([^ :]+):(\\d+):(\\d+)`,
        'g',
      );
      for (const { first, segment } of readers) {
        const entries = [...readCacheValues<string>(segment, buckets).join('').matchAll(entry)]
          .filter(([, word = '']) => isWanted(word))
          .map(([, word = '', page, item]) => ({
            word,
            page: FIRST_SHA_PAGE + Number(page),
            item: Number(item),
          }));
        const wanted = unique(entries.map(({ page }) => page));
        const pages = readCacheValues<string[]>(segment, wanted);
        for (const { word, page, item } of entries) {
          const numbers = found.get(word) ?? [];
          const places = JSON.parse(`[${must(pages[wanted.indexOf(page)]?.[item])}]`) as number[];
          for (const place of places) numbers.push(first + place);
          found.set(word, numbers);
        }
      }
      return found;
    },
    shaOf(number) {
      const { first, segment } = must(readers.findLast((reader) => reader.first <= number));
      const place = number - first;
      const page = readCacheValue<string[]>(segment, FIRST_SHA_PAGE + Math.floor(place / SHAS_PER_PAGE));
      return must(page[place % SHAS_PER_PAGE]);
    },
  };
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function folderOf(repo: Repo): string {
  return cachePath(repo, 'messages');
}

function manifestPath(repo: Repo): string {
  return join(folderOf(repo), `manifest-${sha256([historyVersion(repo)])}`);
}

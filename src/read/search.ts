import MiniSearch from 'minisearch';
import { withLogsInUse } from '../core/detect.ts';
import { citedBy, fullestSha } from '../core/links/citations.ts';
import { withoutFingerprints } from '../core/links/fingerprint-comment.ts';
import { logFormats, openWorkspace } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Records } from '../core/records/index.ts';
import { openRecords } from '../core/records/index.ts';
import { groupBy, must, unique } from '../system/collections.ts';
import { compare, oneLine, splitLines, truncate } from '../system/text.ts';
import type { Found } from './found.ts';

export interface Hit extends Found {
  /** The line that matches best. */
  excerpt: string;
}

const DEFAULT_LIMIT = 20;
// Ranking costs far more than matching, so only this many records go on to it.
const SHORTLIST = 150;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** The records of every log that have any of the words, ranked by BM25. */
export async function searchRecords(words: string, most = DEFAULT_LIMIT): Promise<Hit[]> {
  const workspace = withLogsInUse(await openWorkspace());
  const terms = termsOf(words);
  if (terms.size === 0) return [];
  const findTerms = termFinder([...terms.keys()]);
  const query = await openRecords(workspace, logFormats(workspace));
  const records = query((all) =>
    rankRoughly(all, findTerms).slice(0, Math.max(SHORTLIST, most)).map(all.read),
  );
  const index = new MiniSearch({
    fields: ['title', 'gist', 'text'],
    tokenize: (text) => findTerms(text),
    processTerm: (term) => term,
  });
  index.addAll(
    records.map(({ title, reason, lessons, text }, id) => ({
      id,
      title,
      gist: `${reason}\n${lessons}`,
      text: withoutFingerprints(text),
    })),
  );
  const boostDocument = (id: number) => (records[id]?.obsolete ? 0.5 : 1);
  return index
    .search('', { tokenize: () => [...terms.keys()], boost: { title: 3, gist: 1.5 }, boostDocument })
    .map(({ id, score, match }) => ({ record: must(records[id as number]), score, match }))
    .sort(
      (a, b) =>
        Object.keys(b.match).length - Object.keys(a.match).length ||
        b.score - a.score ||
        compare(b.record.date, a.record.date),
    )
    .slice(0, most)
    .map(({ record, match }) => {
      const inTitle = Object.values(match).some((fields) => fields.includes('title'));
      const reason = `matches ${unique(Object.keys(match).map((term) => terms.get(term))).join(', ')}${inTitle ? ', in its title' : ''}`;
      return {
        record,
        reason,
        commits: citedBy(record).map(fullestSha),
        excerpt: excerptOf(record, findTerms),
      };
    });
}

/** The numbers of the records that have any term: first by how many they have, then by those in the title, then the newest. */
function rankRoughly(records: Records, findTerms: (text: string, most: number) => string[]): number[] {
  const hitsIn = (index: 'words' | 'titleWords') =>
    [...records.lookUp(index, (word) => findTerms(word, 1).length > 0)].flatMap(([word, numbers]) =>
      findTerms(word, 1).map((term) => ({ term, numbers })),
    );
  const inTitles = hitsIn('titleWords');
  const weights = new Map<number, number>();
  const add = (hits: typeof inTitles, weight: number) => {
    for (const ofTerm of groupBy(hits, ({ term }) => term).values())
      for (const number of new Set(ofTerm.flatMap(({ numbers }) => numbers)))
        weights.set(number, (weights.get(number) ?? 0) + weight);
  };
  add([...hitsIn('words'), ...inTitles], 100);
  add(inTitles, 1);
  return [...weights]
    .sort(([a, aWeight], [b, bWeight]) => bWeight - aWeight || b - a)
    .map(([number]) => number);
}

/** The stems to look for, each with the word that it came from. */
function termsOf(words: string): Map<string, string> {
  const parts = words
    .split(/\s+/)
    .map((word) => word.replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}\p{M}]+$/gu, ''))
    .filter(Boolean)
    .slice(0, 50)
    .flatMap(withSegments);
  // Enough of a stem for "retries" to find "retry".
  return new Map(
    parts.map((word) => [simplify(word).replace(/(?<=^[a-z]{4,}?)(?:ies|ied|ing|ed|es|s|y|e)$/, ''), word]),
  );
}

/** In a script with no spaces, a phrase is also looked for word by word. */
function withSegments(phrase: string): string[] {
  if (!UNSPACED.test(phrase) || phrase.length <= 2) return [phrase];
  const segments = new Intl.Segmenter(undefined, { granularity: 'word' }).segment(phrase);
  return [phrase, ...Array.from(segments, ({ segment }) => segment).filter((word) => word.length > 1)];
}

/** Returns the terms that a text holds, once for each time. A term begins a word, in scripts that have spaces. */
function termFinder(terms: string[]): (text: string, most?: number) => string[] {
  const needsBoundary = terms.map((term) => /^[a-z0-9]/.test(term));
  return (text, most = 1000) => {
    const plain = simplify(text);
    const found: string[] = [];
    for (const [index, term] of terms.entries()) {
      let count = 0;
      for (
        let at = plain.indexOf(term);
        at !== -1 && count < most;
        at = plain.indexOf(term, at + term.length)
      ) {
        // A capital within a word, as in "PaymentRetry", begins one too.
        const isCamelCase = () =>
          plain.length === text.length && /[a-z][A-Z]/.test(text.slice(at - 1, at + 1));
        if (needsBoundary[index] && /[a-z0-9]/.test(plain.charAt(at - 1)) && !isCamelCase()) continue;
        found.push(term);
        count++;
      }
    }
    return found;
  };
}

/** Lower case, and without the accents that people leave out when they search. */
function simplify(text: string): string {
  const lower = text.toLowerCase();
  if (!/[\u00a0-\u200f\u2028-\uffff]/.test(lower)) return lower;
  const bare = lower.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  return bare.normalize('NFC').replaceAll('ς', 'σ').replaceAll('ß', 'ss');
}

function excerptOf({ reason, lessons, text }: LogRecord, findTerms: (text: string) => string[]): string {
  const lines = splitLines(`${reason}\n${lessons}\n${withoutFingerprints(text)}`.slice(0, 50_000)).filter(
    (line) => !line.startsWith('#'),
  );
  const counts = lines.map((line) => new Set(findTerms(line)).size);
  const line = oneLine(
    (lines[counts.indexOf(counts.reduce((a, b) => Math.max(a, b), 0))] ?? '')
      .replace(/^\|\s*\*\*([^*]+)\*\*\s*\|/, '$1:')
      .replace(/\*\*|\|$/g, ''),
  );
  const at = Math.max(0, simplify(line).indexOf(findTerms(line)[0] ?? ''));
  return truncate(at > 100 ? `…${line.slice(line.indexOf(' ', at - 60) + 1)}` : line, 180);
}

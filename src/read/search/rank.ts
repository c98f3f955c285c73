// Ranking has two steps. An index tells which documents have which words, and gives a rough order. The first of them
// are then read, and scored by BM25F: https://en.wikipedia.org/wiki/Okapi_BM25

import { groupBy, must } from '../../system/collections.ts';
import { wordsOf } from '../../system/words.ts';
import { type Matcher, QUALITY, startsOf, type Term, termMatcher } from './terms.ts';
import { correctionsOf, mayBeTypo } from './typos.ts';

type Postings = Map<string, number[]>;

/** Documents have numbers, and a newer one has a higher number. */
export interface WordIndex {
  count: number;
  /**
   * The words that pass a test, each with the numbers of its documents in order. `words` has those of the titles too.
   * To save time, an index may leave out the words that begin with none of `starts`.
   */
  lookUp(
    index: 'words' | 'titleWords',
    isWanted: (word: string) => boolean,
    starts: readonly string[],
  ): Postings;
}

export interface Document {
  title: string;
  /** The part of the text that says most, if there is one. */
  gist: string;
  text: string;
  /** A factor for its score. */
  weight: number;
}

/** A query as it applies to one index. */
export interface Search {
  terms: Term[];
  match: Matcher;
  /** Each term's weight times its rarity. It is 0 for a term that no document has. */
  values: number[];
  /** The documents that have a term, in rough order: `count` of them, after the first `skip`. */
  candidates(count: number, skip?: number): number[];
}

/** The documents that have one word, and how well it stands for a term. */
interface DocumentList {
  numbers: number[];
  quality: number;
}

/** How many candidates are read and scored. */
export const SHORTLIST = 80;
const FIELD_WEIGHTS = [
  ['title', 3],
  ['gist', 1],
  ['text', 1],
] as const;
const K1 = 1.2;
const B = 0.6;
// What two terms add when they stand together as in the query, as a share of the lesser one's value.
const PHRASE_BONUS = 0.4;
const PHRASE_GAP = 3;

export function findCandidates(index: WordIndex, typed: readonly Term[]): Search {
  const { terms, found } = lookUpTerms(index, typed);
  const match = termMatcher(terms);
  const inTitles = index.lookUp(
    'titleWords',
    (word) => found.has(word),
    [...found.keys()].map((word) => word.slice(0, 3)),
  );
  const size = [...found.values()].reduce((most, numbers) => Math.max(most, (numbers.at(-1) ?? 0) + 1), 0);
  const scores = new Float64Array(size);
  const [inText, inTitle] = [listsByTerm(found, match), listsByTerm(inTitles, match)];
  const values = terms.map(({ weight }, term) => {
    const lists = withoutRepeats(inText.get(term) ?? [], size);
    const whole = lists.filter(({ quality }) => quality > QUALITY.begins);
    const having = sum((whole.length > 0 ? whole : lists).map(({ numbers }) => numbers.length));
    const value = weight * rarity(having, index.count);
    for (const { numbers, quality } of lists) addTo(scores, numbers, value * quality);
    for (const { numbers, quality } of withoutRepeats(inTitle.get(term) ?? [], size))
      addTo(scores, numbers, (value * quality) / 2);
    return value;
  });
  return { terms, match, values, candidates: inOrderOf(scores) };
}

/** The best first. Those with equal scores keep their order. */
export function rank<T>(search: Search, items: readonly T[], documentOf: (item: T) => Document): T[] {
  const documents = items.map((item) => {
    const document = documentOf(item);
    const fields = FIELD_WEIGHTS.map(([name, weight]) => ({ words: wordsOf(document[name]), weight }));
    return { item, fields, weight: document.weight };
  });
  const averages = FIELD_WEIGHTS.map(
    (_, at) => sum(documents.map(({ fields }) => must(fields[at]).words.length)) / documents.length,
  );
  return documents
    .map(({ item, fields, weight }) => ({ item, score: weight * scoreOf(search, fields, averages) }))
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}

/** A term that no word stands for is taken for a typo, and the index is asked again for what was meant. */
function lookUpTerms(index: WordIndex, typed: readonly Term[]): { terms: Term[]; found: Postings } {
  const match = termMatcher(typed);
  const found = index.lookUp('words', (word) => match(word).length > 0, startsOf(typed));
  const matches = [...found.keys()].flatMap(match);
  const present = new Set(matches.filter(({ quality }) => quality > QUALITY.begins).map(({ term }) => term));
  const absent = typed.filter(({ word }, at) => !present.has(at) && mayBeTypo(word));
  if (absent.length === 0) return { terms: [...typed], found };

  const known = new Set<string>();
  const collect = (word: string) => {
    known.add(word);
    return false;
  };
  index.lookUp(
    'words',
    collect,
    absent.flatMap(({ word }) => [word.slice(0, 1), word.charAt(1) + word.charAt(0)]),
  );
  const terms = typed.map((term) =>
    absent.includes(term) ? { ...term, corrections: correctionsOf(term.word, known) } : term,
  );
  const corrected = terms.filter(({ corrections }) => corrections.length > 0);
  if (corrected.length === 0) return { terms, found };
  const matchCorrected = termMatcher(corrected);
  const more = index.lookUp('words', (word) => matchCorrected(word).length > 0, startsOf(corrected));
  return { terms, found: new Map([...found, ...more]) };
}

function listsByTerm(postings: Postings, match: Matcher): Map<number, DocumentList[]> {
  const lists = [...postings].flatMap(([word, numbers]) => match(word).map((each) => ({ ...each, numbers })));
  return groupBy(lists, ({ term }) => term);
}

/** Each document stays only in the list of its best word. */
function withoutRepeats(lists: readonly DocumentList[], size: number): DocumentList[] {
  if (lists.length < 2) return [...lists];
  const seen = new Uint8Array(size);
  const isNew = (number: number) => {
    if (seen[number]) return false;
    seen[number] = 1;
    return true;
  };
  return lists
    .toSorted((a, b) => b.quality - a.quality)
    .map(({ numbers, quality }) => ({ numbers: numbers.filter(isNew), quality }));
}

function addTo(scores: Float64Array, numbers: readonly number[], amount: number): void {
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at] as number;
    scores[number] = (scores[number] as number) + amount;
  }
}

/** The numbers that have a score: the highest score first, and then the newest. */
function inOrderOf(scores: Float64Array): Search['candidates'] {
  return (count, skip = 0) => {
    // Most documents score below those that are kept already, and are never sorted.
    const wanted = skip + count;
    const scoreAt = (number: number) => scores[number] as number;
    const bestOf = (numbers: number[]) => numbers.sort((a, b) => scoreAt(b) - scoreAt(a)).slice(0, wanted);
    let kept: number[] = [];
    let floor = 0;
    for (let number = scores.length - 1; number >= 0; number--) {
      if ((scores[number] as number) <= floor || kept.push(number) < wanted * 2) continue;
      kept = bestOf(kept);
      floor = scoreAt(must(kept.at(-1)));
    }
    return bestOf(kept).slice(skip);
  };
}

function rarity(having: number, count: number): number {
  return having === 0 ? 0 : Math.log(1 + (count - having + 0.5) / (having + 0.5));
}

function scoreOf(
  { terms, match, values }: Search,
  fields: readonly { words: string[]; weight: number }[],
  averageLengths: readonly number[],
): number {
  const tallies = values.map((value) => ({ value, frequency: 0, quality: 0, phrase: 0 }));
  const previous = terms.map((_, term) => terms.findLastIndex(({ isJoined }, at) => at < term && !isJoined));
  for (const [field, { words, weight }] of fields.entries()) {
    const share = weight / (1 - B + (B * words.length) / must(averageLengths[field]));
    const lastSeen = new Map<number, number>();
    for (const [at, word] of words.entries()) {
      for (const { term, quality } of match(word)) {
        const [tally, before] = [must(tallies[term]), must(previous[term])];
        tally.frequency += share * quality;
        tally.quality = Math.max(tally.quality, quality);
        if (at - (lastSeen.get(before) ?? -Infinity) <= PHRASE_GAP)
          tally.phrase = Math.max(tally.phrase, quality * Math.min(tally.value, must(values[before])));
        lastSeen.set(term, at);
      }
    }
  }
  const scores = tallies.map(
    ({ value, frequency, quality, phrase }) =>
      (value * quality * frequency * (K1 + 1)) / (frequency + K1) + PHRASE_BONUS * phrase,
  );
  // A document with all of the terms is better than one that repeats a few.
  const coverage = sum(tallies.map(({ value, quality }) => value * quality)) / sum(values);
  return sum(scores) * Math.sqrt(coverage);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

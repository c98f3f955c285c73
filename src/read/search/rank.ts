// Ranking has two steps. An index tells which documents have which words, and gives a rough order. The first of them
// are then read, and scored by BM25F: https://en.wikipedia.org/wiki/Okapi_BM25

import { must } from '../../system/collections.ts';
import { wordsOf } from '../../system/words.ts';
import { type Matcher, matcherFor, QUALITY, type Term } from './terms.ts';
import { correctionsOf } from './typos.ts';

/** Documents have numbers, and a newer one has a higher number. */
export interface WordIndex {
  count: number;
  /** The words that pass a test, each with the numbers of its documents. `words` has those of the titles too. */
  lookUp(index: 'words' | 'titleWords', isWanted: (word: string) => boolean): Map<string, number[]>;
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
  /** Every document that has a term, in rough order. */
  candidates: number[];
}

/** How many candidates are read and scored. */
export const SHORTLIST = 150;
const FIELD_WEIGHTS = [
  ['title', 3],
  ['gist', 0.5],
  ['text', 1],
] as const;
const K1 = 1.2;
const B = 0.6;
// What two terms add when they stand together as in the query, as a share of the lesser one's value.
const PHRASE_BONUS = 0.4;
const PHRASE_GAP = 3;

export function findCandidates(index: WordIndex, typed: readonly Term[]): Search {
  const { terms, match, found } = lookUpTerms(index, typed);
  const inTitles = index.lookUp('titleWords', (word) => found.has(word));
  let size = 0;
  for (const numbers of found.values()) for (const number of numbers) size = Math.max(size, number + 1);
  const scores = new Float64Array(size);
  const values = terms.map(({ weight }, term) => {
    const qualities = qualitiesOf(term, found, match, size);
    const titleQualities = qualitiesOf(term, inTitles, match, size);
    let [having, beginning] = [0, 0];
    for (const quality of qualities) {
      if (quality > QUALITY.begins) having++;
      else if (quality > 0) beginning++;
    }
    const value = weight * rarity(having || beginning, index.count);
    for (let at = 0; at < size; at++)
      scores[at] = must(scores[at]) + value * (must(qualities[at]) + must(titleQualities[at]) / 2);
    return value;
  });
  const candidates: number[] = [];
  for (let at = size - 1; at >= 0; at--) if (scores[at]) candidates.push(at);
  return { terms, match, values, candidates: candidates.sort((a, b) => must(scores[b]) - must(scores[a])) };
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

/** A term that no word stands for is taken for a typo, and the index is asked again with what was meant. */
function lookUpTerms(index: WordIndex, typed: readonly Term[]) {
  const known = new Set<string>();
  const lookUp = (terms: Term[]) => {
    const match = matcherFor(terms);
    const found = index.lookUp('words', (word) => {
      known.add(word);
      return match(word).length > 0;
    });
    return { terms, match, found };
  };
  const plain = lookUp([...typed]);
  const matches = [...plain.found.keys()].flatMap(plain.match);
  const present = new Set(matches.filter(({ quality }) => quality > QUALITY.begins).map(({ term }) => term));
  const corrected = typed.map((term, at) =>
    present.has(at) ? term : { ...term, corrections: correctionsOf(term.word, known) },
  );
  return corrected.some(({ corrections }) => corrections.length > 0) ? lookUp(corrected) : plain;
}

/** For each document, how well its best word stands for the term. */
function qualitiesOf(term: number, found: Map<string, number[]>, match: Matcher, size: number): Float64Array {
  const qualities = new Float64Array(size);
  for (const [word, numbers] of found) {
    const quality = match(word).find((each) => each.term === term)?.quality;
    if (quality) for (const number of numbers) qualities[number] = Math.max(must(qualities[number]), quality);
  }
  return qualities;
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

import { groupBy, memoize } from '../../system/collections.ts';
import { isUnspaced, locateWords } from '../../system/words.ts';
import { STOP_WORDS, stemOf, stemsLike } from './english.ts';

/** One word of a query. */
export interface Term {
  word: string;
  /** What the user typed for it. */
  typed: string;
  weight: number;
  /** Whether it is a whole identifier, whose parts are terms too. */
  isJoined: boolean;
  /** The word and its neighbours written as one, as "websocket" is for "web socket". */
  compounds: string[];
  /** What was probably meant, where nothing has the word itself. */
  corrections: string[];
}

/** A word of a text stands for the term with this number. A quality of 1 is the word itself. */
export interface Match {
  term: number;
  quality: number;
}

export type Matcher = (word: string) => Match[];

export const QUALITY = { same: 1, stem: 0.9, corrected: 0.7, begins: 0.4 };
const MOST_TERMS = 100;
const MOST_CHARACTERS = 20_000;
const NO_MATCH: Match[] = [];

/** The terms of a query, in order. Stop words count only in a query that has nothing else. */
export function termsOf(query: string): Term[] {
  const all = query.slice(0, MOST_CHARACTERS).split(/\s+/).flatMap(termsOfPiece);
  const telling = all.filter(({ word }) => !STOP_WORDS.has(word));
  const terms = new Map<string, Term>();
  for (const [at, term] of all.entries()) {
    const next = all[at + 1];
    if (!next || term.isJoined || next.isJoined || term.typed === next.typed) continue;
    for (const each of [term, next]) each.compounds.push(term.word + next.word);
  }
  for (const term of telling.length > 0 ? telling : all) {
    const earlier = terms.get(stemOf(term.word));
    if (earlier) earlier.weight = Math.max(earlier.weight, term.weight);
    else if (terms.size < MOST_TERMS) terms.set(stemOf(term.word), term);
  }
  return [...terms.values()];
}

/** A path or an identifier counts for more than one word, but not for as many as it has parts. */
function termsOfPiece(piece: string): Term[] {
  const words = locateWords(piece);
  const share = 1 / Math.sqrt(words.filter(({ isJoined }) => !isJoined).length);
  return words.map(({ text, start, end, isJoined = false }) => {
    // Japanese writes its particles and endings in hiragana.
    const isGrammar = /^[\u3041-\u309f]+$/.test(text);
    const weight = isUnspaced(text) ? (isGrammar ? 0.2 : 0.7) : share;
    const typed = isUnspaced(text) ? piece : piece.slice(start, end);
    return { word: text, typed, weight, isJoined, compounds: [], corrections: [] };
  });
}

/** Tells which terms a word stands for. It is asked about every word of an index, so most must fail at once. */
export function matcherFor(terms: readonly Term[]): Matcher {
  const forms = terms.flatMap(({ word, compounds, corrections }, term) => [
    ...[...stemsLike(word), ...compounds.map(stemOf)].map((stem) => ({ term, stem, quality: QUALITY.stem })),
    ...corrections.map((meant) => ({ term, stem: stemOf(meant), quality: QUALITY.corrected })),
  ]);
  const byInitial = groupBy(forms, ({ stem }) => stem[0]);
  const loneLetters = terms.filter(({ word }) => isUnspaced(word) && [...word].length === 1);
  const match = memoize((word: string) => {
    const qualities = new Map<number, number>();
    const add = (term: number, quality: number) =>
      qualities.set(term, Math.max(quality, qualities.get(term) ?? 0));
    for (const { term, stem, quality } of byInitial.get(word[0]) ?? []) {
      const own = terms[term]?.word ?? '';
      if (word === own) add(term, QUALITY.same);
      // A stem may differ from its word in its last two letters, as "die" does from "dying".
      else if (word.startsWith(stem.slice(0, -2)) && stemOf(word) === stem) add(term, quality);
      else if (begins(word, own)) add(term, QUALITY.begins);
    }
    for (const term of loneLetters) if (word.includes(term.word)) add(terms.indexOf(term), QUALITY.stem);
    return qualities.size > 0 ? Array.from(qualities, ([term, quality]) => ({ term, quality })) : NO_MATCH;
  });
  return (word) => (byInitial.has(word[0]) || loneLetters.length > 0 ? match(word) : NO_MATCH);
}

/** A short number is not the start of a longer one, but seven digits may be the start of a SHA. */
function begins(word: string, start: string): boolean {
  return start.length >= 3 && word.startsWith(start) && (start.length >= 7 || !/^\D*\d+$/.test(start));
}

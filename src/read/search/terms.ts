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

/** A stem that stands for a term. */
interface Form extends Match {
  /** The term's own word. */
  word: string;
  /** For a correction, the word that was meant. */
  meant?: string;
  stem: string;
  start: string;
}

export type Matcher = (word: string) => Match[];

export const QUALITY = { same: 1, stem: 0.9, corrected: 0.7, correctedStem: 0.55, begins: 0.4 };
const MOST_TERMS = 100;
const MOST_CHARACTERS = 20_000;
const NO_MATCH: Match[] = [];

/** The terms of a query, in order. Stop words count only in a query that has nothing else. */
export function termsOf(query: string): Term[] {
  const all = query.slice(0, MOST_CHARACTERS).split(/\s+/).flatMap(termsOfPiece);
  const meaningful = all.filter(({ word }) => !STOP_WORDS.has(word));
  const terms = new Map<string, Term>();
  for (const [at, term] of all.entries()) {
    const next = all[at + 1];
    if (!next || STOP_WORDS.has(term.word) || term.isJoined || next.isJoined || term.typed === next.typed)
      continue;
    for (const each of [term, next]) each.compounds.push(term.word + next.word);
  }
  for (const term of meaningful.length > 0 ? meaningful : all) {
    const earlier = terms.get(stemOf(term.word));
    if (earlier) earlier.weight = Math.max(earlier.weight, term.weight);
    else if (terms.size < MOST_TERMS) terms.set(stemOf(term.word), term);
  }
  return [...terms.values()];
}

/** A path or an identifier counts for more than one word, but not for as many as it has parts. */
function termsOfPiece(piece: string): Term[] {
  // In a pasted stack, the line numbers say nothing, and the files say less than the message does.
  const file = /^(.*[/.].*?\D):\d+(?::\d+)?\)?$/.exec(piece.slice(0, 500))?.[1];
  const words = locateWords(file ?? piece);
  const share = (file ? 0.6 : 1) / Math.sqrt(words.filter(({ isJoined }) => !isJoined).length);
  return words.map(({ text, start, end, isJoined = false }) => {
    // Japanese writes its particles and endings in hiragana.
    const isGrammar = /^[\u3041-\u309f]+$/.test(text);
    const weight = isUnspaced(text) ? (isGrammar ? 0.2 : 0.7) : share;
    const typed = isUnspaced(text) ? piece : piece.slice(start, end);
    return { word: text, typed, weight, isJoined, compounds: [], corrections: [] };
  });
}

/** Tells which terms a word stands for. It is asked about every word of an index, so most must fail at once. */
export function termMatcher(terms: readonly Term[]): Matcher {
  const forms = formsOf(terms);
  const byInitial = groupBy(forms, ({ start }) => start[0]);
  const anywhere = byInitial.get(undefined) ?? [];
  const match = memoize((word: string) => {
    const qualities = new Map<number, number>();
    for (const form of [...(byInitial.get(word[0]) ?? []), ...anywhere]) {
      const quality = qualityOf(word, form);
      if (quality > (qualities.get(form.term) ?? 0)) qualities.set(form.term, quality);
    }
    return Array.from(qualities, ([term, quality]) => ({ term, quality }));
  });
  return (word) =>
    anywhere.length > 0 || byInitial.get(word[0])?.some(({ start }) => word.startsWith(start))
      ? match(word)
      : NO_MATCH;
}

/** Every word that matches begins with one of these. */
export function startsOf(terms: readonly Term[]): string[] {
  return formsOf(terms).map(({ start }) => start);
}

function formsOf(terms: readonly Term[]): Form[] {
  return terms.flatMap(({ word, compounds, corrections }, term) => {
    const isLetter = isUnspaced(word) && [...word].length === 1;
    // A stem may differ from its word in its last two letters, as "die" does from "dying".
    const form = (stem: string, quality: number): Form => ({
      term,
      word,
      stem,
      quality,
      start: isLetter ? '' : stem.slice(0, Math.max(stem.endsWith('ie') ? 1 : 2, stem.length - 2)),
    });
    return [
      ...[...stemsLike(word), ...compounds.map(stemOf)].map((stem) => form(stem, QUALITY.stem)),
      ...corrections.map((meant) => ({ ...form(stemOf(meant), QUALITY.correctedStem), meant })),
    ];
  });
}

function qualityOf(word: string, form: Form): number {
  if (word === form.word) return QUALITY.same;
  if (word === form.meant) return QUALITY.corrected;
  // One letter of a script without spaces may be either half of a pair.
  if (form.start === '') return word.includes(form.word) ? QUALITY.stem : 0;
  if (stemOf(word) === form.stem) return form.quality;
  return begins(word, form.word) ? QUALITY.begins : 0;
}

/** A short number is not the start of a longer one, but seven digits may be the start of a SHA. */
function begins(word: string, start: string): boolean {
  return start.length >= 3 && word.startsWith(start) && (start.length >= 7 || !/^\D*\d+$/.test(start));
}

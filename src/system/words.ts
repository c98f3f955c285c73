import { once } from './collections.ts';

/** A word in the form in which it is compared, and where it stands in its text. */
export interface Word {
  text: string;
  start: number;
  end: number;
  /** It is a whole identifier without its separators. Its parts come before it, as words of their own. */
  isJoined?: boolean;
}

// Hangul has spaces, but its particles are joined to their words.
const UNSPACED_LETTER = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ーｰ]`;
const MARKS = String.raw`[\p{M}\uff9e\uff9f]*`;
// The zeros that pad an id go with the separator, so that DL-4 is DL-004.
const SEPARATOR = /(?<=[A-Z])-0+(?=\d)|[_-]/gi;
const LONGEST_WORD = 64;
const PLAIN_WORD = new RegExp(`^[a-z]{1,${LONGEST_WORD}}$`);
const MOST_CACHED = 10_000;

// Dashes, curved quotes and the ellipsis are common, and are no letters.
const isPlain = (text: string) => !/[\u0080-\u200f\u2028-\uffff]/.test(text);

// Patterns with Unicode classes take milliseconds to compile, which most runs can spare.
const ASCII_PATTERNS = patternsFor('[A-Za-z0-9]', '[A-Z]', '[a-z]');
const unicodePatterns = once(() =>
  patternsFor(
    String.raw`(?:(?!${UNSPACED_LETTER}|[\uff9e\uff9f])[\p{L}\p{N}]${MARKS})`,
    String.raw`\p{Lu}`,
    String.raw`\p{Ll}`,
  ),
);
const unspacedPatterns = once(() => ({
  run: new RegExp(`(?:${UNSPACED_LETTER}${MARKS})+`, 'gu'),
  letter: new RegExp(`.${MARKS}`, 'gu'),
  start: new RegExp(`^${UNSPACED_LETTER}`, 'u'),
}));
const cache = new Map<string, string[]>();

/** The words of a text, in order. */
export function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (const piece of text.split(/\s+/)) {
    // Most pieces are one plain word, and would only fill the cache.
    if (PLAIN_WORD.test(piece)) {
      words.push(piece);
      continue;
    }
    let own = cache.get(piece);
    if (!own) {
      if (cache.size >= MOST_CACHED) cache.clear();
      own = locateWords(piece).map((word) => word.text);
      cache.set(piece, own);
    }
    for (const word of own) words.push(word);
  }
  return words;
}

/**
 * An identifier gives its parts and then itself, so `retryCount`, `retry_count` and `Retry-Count` are alike.
 * A script without spaces gives each pair of neighbouring letters.
 */
export function locateWords(text: string): Word[] {
  const { identifier, segment, boundary } = isPlain(text) ? ASCII_PATTERNS : unicodePatterns();
  const words: Word[] = [];
  const add = (raw: string, start: number, isJoined = false) =>
    words.push({
      text: simplify(isJoined ? raw.replace(SEPARATOR, '') : raw),
      start,
      end: start + raw.length,
      isJoined,
    });
  for (const { 0: whole, index } of text.matchAll(identifier)) {
    for (const { 0: name, index: offset } of whole.matchAll(segment)) {
      const parts = name.split(boundary);
      let at = index + offset;
      for (const part of parts) {
        add(part, at);
        at += part.length;
      }
      if (parts.length > 1) add(name, index + offset, true);
    }
    if (/[_-]/.test(whole)) add(whole, index, true);
  }
  if (isPlain(text)) return words;
  for (const { 0: run, index } of text.matchAll(unspacedPatterns().run)) {
    const letters = run.match(unspacedPatterns().letter) ?? [];
    let at = index;
    for (const [place, letter] of letters.entries()) {
      if (place === 0 || place < letters.length - 1) add(letter + (letters[place + 1] ?? ''), at);
      at += letter.length;
    }
  }
  return words.sort((a, b) => a.end - b.end);
}

export function isUnspaced(word: string): boolean {
  return !isPlain(word) && unspacedPatterns().start.test(word);
}

function patternsFor(letter: string, upper: string, lower: string) {
  // A dot between digits belongs to a version or an address.
  const name = String.raw`(?:${letter}|(?<=\d)\.(?=\d)){1,1000}`;
  return {
    identifier: new RegExp(`${name}(?:[_-]{1,2}${name}){0,20}`, 'gu'),
    segment: /[^_-]+/g,
    // "parseJSONBody" has three parts, but "URLs" has one.
    boundary: new RegExp(String.raw`(?<=${lower})(?=${upper})|(?<=${upper}|\d)(?=${upper}${lower}{2})`, 'u'),
  };
}

/** Lower case, and without the accents that people leave out when they search. */
function simplify(word: string): string {
  const short = word.slice(0, LONGEST_WORD);
  if (isPlain(short)) return short.toLowerCase();
  const bare = short
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f :]/g, '');
  return bare.normalize('NFC').replaceAll('ς', 'σ').replaceAll('ß', 'ss');
}

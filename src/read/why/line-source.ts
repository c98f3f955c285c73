// Finds where a line that a diff adds was before. Lines are compared as tokens, so their layout does not count.

import type { Hunk } from '../../git/patch-text.ts';
import { groupBy, must } from '../../system/collections.ts';

/** What one change did to a line. `replaced` put other text in its place. */
export type LineEdit = 'kept' | 'reformatted' | 'moved' | 'changed' | 'replaced';

export interface Source {
  hunk?: Hunk;
  /** The line's numbers before the change: several, if lines were joined. */
  lines: number[];
  edit: LineEdit;
  /** The evidence is weak, so a source in another file is to be preferred. */
  isDoubtful?: boolean;
}

/** The line at one index of a hunk's added lines. */
export interface Added {
  hunk: Hunk;
  index: number;
}

// Formatters add and drop commas and semicolons. Scripts that have no spaces are compared by the character.
const TOKEN = /[\w$\u00c0-\u1fff]+|[^\s,;]/g;
const WORD = /[\w\u00c0-\uffff]/;
const COMMENT_MARK = /^\s*(\/\/+|#+|\*|--|>)(?=\s)/;
/** Less text than this is found in unrelated places. `git blame -M` asks for as much. */
const LETTERS_OF_A_MOVE = 20;
const SMALL_HUNK = 6;
const LONG_LINE_TOKENS = 200;
const MOST_CONTEXT_TOKENS = 200;
const [SIMILAR, VERY_SIMILAR] = [0.4, 0.7];

/** The line's number before the change if no hunk adds it, and otherwise its place in its hunk. */
export function locateInHunks(hunks: readonly Hunk[], line: number): number | Added {
  const hunk = hunks.findLast(({ newStart }) => newStart <= line);
  if (!hunk) return line;
  const index = line - hunk.newStart;
  if (index < hunk.added.length) return { hunk, index };
  return hunk.oldStart + hunk.removed.length + index - hunk.added.length;
}

/** Where a line of a file was before these hunks changed the file. Undefined if it is new there. */
export function findInFile(hunks: readonly Hunk[], line: number): Source | undefined {
  const added = locateInHunks(hunks, line);
  if (typeof added === 'number') return { lines: [added], edit: 'kept' };
  return findIndented(added) ?? findAmong(added, hunks) ?? findReplaced(added);
}

/** The line in the same place, if it and its neighbours were only indented. A whole file often is, and need not be split into tokens. */
function findIndented({ hunk, index }: Added): Source | undefined {
  const { removed, added, oldStart } = hunk;
  const isSame = (offset: number) => removed[index + offset]?.trim() === added[index + offset]?.trim();
  if (removed.length !== added.length || ![0, -1, 1].every(isSame)) return undefined;
  return { hunk, lines: [oldStart + index], edit: 'reformatted' };
}

/** The line in the same place, or the few lines of a small hunk, if no added line continues them. */
function findReplaced({ hunk, index }: Added): Source | undefined {
  const { removed, added } = hunk;
  const isOneForOne = removed.length === added.length;
  if (!isOneForOne && Math.max(removed.length, added.length) > SMALL_HUNK) return undefined;
  if (isOneForOne && !`${removed[index]}${added[index]}`.trim())
    return { lines: [hunk.oldStart + index], edit: 'reformatted' };
  const [old, now] = [textOf(removed).words, textOf(added).words];
  const lines = (isOneForOne ? [index] : [...removed.keys()])
    .filter((at) => isOneForOne || must(old[at]).size > 0)
    .filter((at) => !now.some((words) => likenessOf(words, must(old[at])) >= SIMILAR))
    .map((at) => hunk.oldStart + at);
  return lines.length > 0 ? { lines, edit: 'replaced', isDoubtful: true } : undefined;
}

/** The removed lines, in any of these hunks, that an added line continues. */
export function findAmong(added: Added, hunks: readonly Hunk[]): Source | undefined {
  const removing = hunks.filter(({ removed }) => removed.length > 0);
  if (removing.length === 0) return undefined;
  const others = removing.filter((hunk) => hunk !== added.hunk);
  const same = findSameTokens(added, removing);
  if (same) return same;
  const edited = findSimilar(added, [added.hunk]);
  return edited && !edited.isDoubtful ? edited : (findSimilar(added, others) ?? edited);
}

/** The place that has the line's tokens in a row, however they are wrapped, and most of the tokens around them. */
function findSameTokens({ hunk: own, index }: Added, hunks: readonly Hunk[]): Source | undefined {
  const now = textOf(own.added);
  const [start, length] = [must(now.starts[index]), must(now.byLine[index]).length];
  if (length === 0) return undefined;
  let best: (Source & { score: number }) | undefined;
  for (const hunk of hunks) {
    const old = textOf(hunk.removed);
    for (const at of old.places.get(must(now.tokens[start])) ?? []) {
      // Minified code repeats itself, so trying every place in it would take time quadratic in its length.
      if (length > LONG_LINE_TOKENS && old.lineOf[at - 1] === old.lineOf[at]) continue;
      const agreeing = (from: number, step: number, most: number) => {
        let count = 0;
        for (let offset = from; count < most; offset += step, count++) {
          const token = old.tokens[at + offset];
          if (token === undefined || token !== now.tokens[start + offset]) break;
        }
        return count;
      };
      if (agreeing(0, 1, length) < length) continue;
      const [before, after] = [
        agreeing(-1, -1, MOST_CONTEXT_TOKENS),
        agreeing(length, 1, MOST_CONTEXT_TOKENS),
      ];
      const [first, last] = [must(old.lineOf[at]), must(old.lineOf[at + length - 1])];
      // Where the old line goes on and the new text does not, the line has lost a part.
      const isWhole =
        (before > 0 || old.lineOf[at - 1] !== first) && (after > 0 || old.lineOf[at + length] !== last);
      const letters = countLetters(now.tokens.slice(start - before, start + length + after));
      if (hunk !== own && (!isWhole || letters < LETTERS_OF_A_MOVE)) continue;
      if (!isWhole && before + after === 0) continue;
      const score = letters + (hunk === own ? 1 + closeness(own, index, first) : 0);
      if (best && score <= best.score) continue;
      const isSame = isWhole && commentMark(own.added[index]) === commentMark(hunk.removed[first]);
      const lines = Array.from({ length: last - first + 1 }, (_, offset) => hunk.oldStart + first + offset);
      const relocation = hunk === own ? 'reformatted' : 'moved';
      best = { hunk, lines, edit: isSame ? relocation : 'changed', score };
    }
  }
  return best;
}

/** The removed line that shares most words with the line, and those beside it that were joined into it. */
function findSimilar({ hunk: own, index }: Added, hunks: readonly Hunk[]): Source | undefined {
  const now = textOf(own.added).words;
  const words = must(now[index]);
  let best: { hunk: Hunk; at: number; likeness: number; score: number } | undefined;
  for (const hunk of hunks) {
    for (const [at, old] of textOf(hunk.removed).words.entries()) {
      const shared = countCommon(words, old);
      if (shared === 0) continue;
      const likeness = likenessOf(words, old);
      const isEvident =
        hunk === own
          ? likeness >= SIMILAR || shared / Math.min(words.size, old.size) >= VERY_SIMILAR
          : likeness >= VERY_SIMILAR && countLetters(common(words, old)) >= LETTERS_OF_A_MOVE;
      const score = likeness + (hunk === own ? closeness(own, index, at) / 20 : 0);
      if (isEvident && score > (best?.score ?? 0)) best = { hunk, at, likeness, score };
    }
  }
  if (!best) return undefined;
  const { hunk, at, likeness } = best;
  const old = textOf(hunk.removed).words;
  // If another added line continues the old one better, this one is new, unless it has the rest of the old line.
  const betterMatch = textOf(hunk.added).words.find((other) => likenessOf(other, must(old[at])) > likeness);
  const rest = common(words, must(old[at])).filter((word) => !betterMatch?.has(word));
  if (betterMatch && rest.length < words.size / 2) return undefined;
  const lines = [at];
  const unclaimed = new Set([...words].filter((word) => !old[at]?.has(word)));
  for (const step of [-1, 1]) {
    for (let next = at + step; old[next]; next += step) {
      const joined = common(must(old[next]), words);
      const claimed = joined.filter((word) => unclaimed.has(word));
      if (claimed.length === 0 || joined.length < must(old[next]).size * VERY_SIMILAR) break;
      for (const word of claimed) unclaimed.delete(word);
      lines.push(next);
    }
  }
  const isDoubtful = hunk === own && likeness < VERY_SIMILAR;
  return { hunk, lines: lines.map((each) => hunk.oldStart + each), edit: 'changed', isDoubtful };
}

/** From 0 to 1: how nearly an added and a removed line have the same place in their hunk. */
function closeness({ added, removed }: Hunk, index: number, oldIndex: number): number {
  return 1 - Math.abs(index / added.length - oldIndex / removed.length);
}

/** From 0 to 1, by the Dice coefficient. */
function likenessOf(some: Set<string>, others: Set<string>): number {
  return (2 * countCommon(some, others)) / (some.size + others.size);
}

function countCommon(some: Set<string>, others: Set<string>): number {
  if (some.size > others.size) return countCommon(others, some);
  let count = 0;
  for (const word of some) if (others.has(word)) count++;
  return count;
}

function common(some: Set<string>, others: Set<string>): string[] {
  return [...some].filter((word) => others.has(word));
}

function countLetters(tokens: readonly string[]): number {
  return tokens.reduce((count, token) => count + (WORD.test(token) ? token.length : 0), 0);
}

function commentMark(line = ''): string | undefined {
  return COMMENT_MARK.exec(line)?.[1];
}

interface Text {
  tokens: string[];
  byLine: string[][];
  words: Set<string>[];
  /** The index of each line's first token, and of each token's line. */
  starts: number[];
  lineOf: number[];
  /** The indexes at which each token stands. */
  places: Map<string, number[]>;
}

const texts = new WeakMap<readonly string[], Text>();

function textOf(lines: readonly string[]): Text {
  const known = texts.get(lines);
  if (known) return known;
  // A comment that is wrapped anew has its marks between other words.
  const byLine = lines.map(
    (line): string[] => line.replace(COMMENT_MARK, '').replace(/['`]/g, '"').match(TOKEN) ?? [],
  );
  const [starts, lineOf]: [number[], number[]] = [[], []];
  for (const [index, own] of byLine.entries()) {
    starts.push(lineOf.length);
    for (const _ of own) lineOf.push(index);
  }
  const tokens = byLine.flat();
  const words = byLine.map((own) => new Set(own.filter((token) => WORD.test(token))));
  const text = {
    tokens,
    byLine,
    words,
    starts,
    lineOf,
    places: groupBy(tokens.keys(), (at) => must(tokens[at])),
  };
  texts.set(lines, text);
  return text;
}

import { unique, uniqueBy } from '../../system/collections.ts';
import { oneLine, splitLines, truncate } from '../../system/text.ts';
import { locateWords, wordsOf } from '../../system/words.ts';
import type { Search } from './rank.ts';
import { QUALITY } from './terms.ts';

/** What a result has of the query. */
export interface Matched {
  reason: string;
  /** The matching words, as the text spells them. */
  matches: string[];
  /** The passage that matches best. It is empty if there is no text but the title. */
  excerpt: string;
  /** Passes each matching word of a text through `mark`. */
  highlight(text: string, mark: (words: string) => string): string;
}

const EXCERPT_WIDTH = 180;
const LEAD_IN = 60;
const MOST_MATCHES = 12;

/** `passages` are the texts to take the excerpt from, one passage to a line. Of two that match alike, the first is taken. */
export function describeMatch(search: Search, title: string, passages: string): Matched {
  const lines = splitLines(passages).map(withoutMarkup).filter(Boolean);
  const matching = lines.filter((line) => wordsOf(line).some((word) => search.match(word).length > 0));
  const words = [title, ...matching].flatMap((line) =>
    spansIn(search, line).map(([start, end]) => line.slice(start, end)),
  );
  const prose = matching.some(isProse) || valueIn(search, title) > 0 ? lines.filter(isProse) : matching;
  return {
    reason: reasonFor(search, title, matching.join('\n')),
    matches: uniqueBy(words, (word) => word.toLowerCase()).slice(0, MOST_MATCHES),
    excerpt: excerptOf(search, prose),
    highlight(text, mark) {
      let [marked, at] = ['', 0];
      for (const [start, end] of spansIn(search, text)) {
        marked += text.slice(at, start) + mark(text.slice(start, end));
        at = end;
      }
      return marked + text.slice(at);
    },
  };
}

function reasonFor({ terms, match }: Search, title: string, text: string): string {
  const words = unique(wordsOf(`${title}\n${text}`)).filter((word) => match(word).length > 0);
  const named = [];
  for (const [number, { typed }] of terms.entries()) {
    const qualityOf = (word: string) => match(word).find(({ term }) => term === number)?.quality ?? 0;
    const [best] = words.filter(qualityOf).sort((a, b) => qualityOf(b) - qualityOf(a));
    if (best)
      named.push(
        [QUALITY.corrected, QUALITY.correctedStem].includes(qualityOf(best))
          ? `${best} (for ${typed})`
          : typed,
      );
  }
  const isInTitle = wordsOf(title).some((word) => match(word).length > 0);
  return `matches ${unique(named).join(', ')}${isInTitle ? ', in its title' : ''}`;
}

/** Where the matching words stand. Those that overlap are joined. */
function spansIn({ match }: Search, text: string): [start: number, end: number][] {
  const spans: [number, number][] = [];
  const words = locateWords(text).filter((word) => match(word.text).length > 0);
  // An identifier is marked whole only where none of its parts says more exactly what matched.
  const isPartMatch = (word: string) => match(word).every(({ quality }) => quality === QUALITY.begins);
  const starts = new Set(words.filter(({ isJoined }) => !isJoined).map(({ start }) => start));
  const kept = words.filter(
    ({ text: word, start, isJoined }) => !(isJoined && starts.has(start) && isPartMatch(word)),
  );
  for (const { start, end } of kept.sort((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else spans.push([start, end]);
  }
  return spans;
}

function excerptOf(search: Search, lines: readonly string[]): string {
  let best = { text: '', value: -1 };
  for (const line of lines) {
    for (const text of windowsOf(search, line)) {
      const value = valueIn(search, text);
      if (value > best.value) best = { text, value };
    }
  }
  return best.text;
}

/** The start of a line, and for a long one, a stretch around each later match. */
function windowsOf(search: Search, line: string): string[] {
  const windows = [truncate(line, EXCERPT_WIDTH)];
  if (line.length <= EXCERPT_WIDTH) return windows;
  let last = 0;
  for (const [start] of spansIn(search, line)) {
    if (start - last <= LEAD_IN) continue;
    last = start;
    const lead = line.slice(start - LEAD_IN, start).replace(/^\S* |^[\udc00-\udfff]/, '');
    windows.push(truncate(`…${lead}${line.slice(start, start + EXCERPT_WIDTH)}`, EXCERPT_WIDTH));
  }
  return windows;
}

function valueIn({ match, values }: Search, text: string): number {
  const qualities = values.map(() => 0);
  for (const { term, quality } of wordsOf(text).flatMap(match))
    qualities[term] = Math.max(qualities[term] ?? 0, quality);
  return values.reduce((total, value, term) => total + value * (qualities[term] ?? 0), 0);
}

function isProse(line: string): boolean {
  return !/^(?:#+ |[-|:`~= ]+$)/.test(line);
}

function withoutMarkup(line: string): string {
  return oneLine(line.replace(/^\|\s*\*\*([^*]+)\*\*\s*\|/, '$1:').replace(/\*\*|\|$/g, ''));
}

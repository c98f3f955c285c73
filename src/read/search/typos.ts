import { distance } from 'fastest-levenshtein';
import { isUnspaced } from '../../system/words.ts';
import { STOP_WORDS } from './english.ts';

/** A number or an error code that differs by one digit is another one. */
export function mayBeTypo(word: string): boolean {
  return word.length >= 4 && !/\d/.test(word) && !isUnspaced(word);
}

/** The known words that are closest to one that is unknown, or else the two that it runs together. */
export function correctionsOf(word: string, known: ReadonlySet<string>): string[] {
  let fewest = word.length >= 8 ? 2 : 1;
  let closest: string[] = [];
  for (const other of known) {
    if (Math.abs(other.length - word.length) > fewest) continue;
    const edits = editsBetween(word, other);
    if (edits > fewest || STOP_WORDS.has(other)) continue;
    if (edits < fewest) [fewest, closest] = [edits, []];
    closest.push(other);
  }
  return closest.length > 0 ? closest : halvesOf(word, known);
}

/** Two swapped letters are one edit. Edits that more often give another word than a typo are ruled out. */
function editsBetween(typed: string, other: string): number {
  const hasSameInitial = typed[0] === other[0];
  if (!hasSameInitial && typed[1] !== other[1] && typed[1] !== other[0] && typed[0] !== other[1])
    return Infinity;
  const edits = distance(typed, other);
  if (edits > 3) return edits;
  let at = 0;
  while (at < typed.length && typed[at] === other[at]) at++;
  const swapped = typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2);
  if (swapped === other) return 1;
  if (!hasSameInitial) return edits === 1 && typed.length >= 7 ? 1 : Infinity;
  if (typed.length === 4 && other.length <= 4) return Infinity;
  return Math.min(edits, 1 + distance(swapped, other));
}

function halvesOf(word: string, known: ReadonlySet<string>): string[] {
  for (let at = 3; at <= word.length - 3; at++) {
    const halves = [word.slice(0, at), word.slice(at)];
    if (halves.every((half) => known.has(half) && !STOP_WORDS.has(half))) return halves;
  }
  return [];
}

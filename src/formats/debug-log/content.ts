import { oneLine } from '../../system/text.ts';
import { citationsOf } from './fields.ts';
import type { Entry } from './parse.ts';

/**
 * What an entry says, apart from its number, its `[OBSOLETE]` mark, the SHAs that it cites and its layout.
 * Two versions with the same content are the same entry, unedited.
 */
export function contentOf(entry: Entry): string {
  const citations = citationsOf(entry);
  const [first, last] = [citations[0], citations.at(-1)];
  const lines = entry.lines.map((line) => {
    if (line.number !== first?.line || !last) return line.text;
    const cited = line.text.slice(first.start - line.start, last.end - line.start);
    const masked = cited.replace(/`?\b[0-9a-f]{7,64}\b`?(?:,\s|,?\sand\s)?/gi, '');
    return line.text.slice(0, first.start - line.start) + masked + line.text.slice(last.end - line.start);
  });
  // Formatters re-pad tables, swap emphasis and list marks, and add escapes.
  const words = [entry.title, ...lines]
    .filter((line) => !/^[\s|:*_-]*$/.test(line))
    .map((line) => line.replace(/^\s*[-+*]\s/, ''));
  const unescaped = words.join(' ').replace(/\\(?=[^\w\s]|_)/g, '');
  return oneLine(unescaped.replaceAll('_', '*').replaceAll('|', ' ')).normalize('NFC');
}

/** The same, with its references to entries blanked, since a renumbering changes them. */
export function contentWithoutIds(entry: Entry): string {
  return contentOf(entry).replace(/\bDL-\d+/g, 'DL-');
}

/** Whether two are one entry, which may have been numbered or renumbered, and given a citation on its way. */
export function isSameEntry(one: Entry, other: Entry): boolean {
  const words = (entry: Entry) => contentWithoutIds(entry).replaceAll(' Commit .', '');
  return one.title === other.title && words(one) === words(other);
}

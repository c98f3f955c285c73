import { readCell } from '../../core/markdown/cells.ts';
import { findSentinel } from '../../core/markdown/prose.ts';
import { must } from '../../system/collections.ts';
import { findRuleFault, type Rules, SHORT_FIELDS } from './check-entry.ts';
import { type Entry, findSupersededIds, formatId } from './parse.ts';
import { FIELDS } from './vocabulary.ts';

/** What the rules across entries need to know of each. */
export type Outline = Pick<Entry, 'id' | 'number' | 'title' | 'obsolete' | 'supersedes'> & {
  heading: { number: number };
};

const CAPTURED = [...SHORT_FIELDS, 'Prevention Rule'];
const ROWS = FIELDS.map((name) => {
  const value = String.raw`[^\s|][^|\r\n]*`;
  return String.raw`\| \*\*${name.replace(/[()]/g, '\\$&')}\*\* \| ${CAPTURED.includes(name) ? `(${value})` : value} \|\n`;
});
const PLAIN = new RegExp(
  String.raw`^### DL-(\d{3,}) [—–-] ([^\s\\[][^\\&<\r\n]*)\n\n(?:<!-- prettier-ignore -->\n)?\| Field \| Value \|\n\|-+\|-+\|\n${ROWS.join('')}\n?(?:<!-- loghooks [^<>\r\n]*-->\n){0,50}\n?$`,
);

/**
 * The outline of an entry that is laid out exactly as the format writes it and is plainly valid, as nearly all
 * are. This saves parsing it line by line. Undefined means only that the entry needs the full check.
 */
export function outlineIfPlain(text: string, line: number, rules: Rules): Outline | undefined {
  const [matched, digits, title, ...values] = PLAIN.exec(text) ?? [];
  if (!matched || findSentinel(text)) return undefined;
  if (findSupersededIds(text.slice('### DL-'.length)).length > 0) return undefined;
  if (!SHORT_FIELDS.every((name, index) => rules.passed.get(name)?.has(must(values[index]))))
    return undefined;
  if (findRuleFault(readCell(must(values.at(-1)).trimEnd()))) return undefined;
  const number = Number(digits);
  const heading = { number: line };
  return {
    id: formatId(number),
    number,
    title: must(title).trimEnd(),
    obsolete: false,
    supersedes: [],
    heading,
  };
}

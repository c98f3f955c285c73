import { readCell } from '../../core/markdown/cells.ts';
import { findRuleFault, type Rules, SHORT_FIELDS } from './check-entry.ts';
import { type Entry, formatId } from './parse.ts';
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
  String.raw`^### DL-(\d{3,}) [—–-] ([^\s\\[][^\\&<\r\n]*)\n\n\| Field \| Value \|\n\|-+\|-+\|\n${ROWS.join('')}\n?(?:<!-- loghooks [^<>\r\n]*-->\n){0,50}\n?$`,
);
const NEEDS_A_LOOK = /TODO:|FIXME:|XXX:|PLACEHOLDER|DL-\d/g;
const NO_CLAIMS: Outline['supersedes'] = [];

/**
 * The outline of an entry that is laid out exactly as the format writes it and is plainly valid, as nearly all
 * are. One pattern then stands in for parsing and checking it. Undefined means only that it needs both.
 */
export function outlineIfPlain(text: string, line: number, rules: Rules): Outline | undefined {
  const match = PLAIN.exec(text);
  NEEDS_A_LOOK.lastIndex = '### DL-'.length;
  // An entry often names itself, which matters only in a claim to supersede.
  const suspect = match && NEEDS_A_LOOK.test(text) && /TODO:|FIXME:|XXX:|PLACEHOLDER|supersedes/i.test(text);
  if (!match || suspect) return undefined;
  for (let field = 0; field < SHORT_FIELDS.length; field++) {
    if (!rules.passed.get(SHORT_FIELDS[field] ?? '')?.has(match[field + 3] ?? '')) return undefined;
  }
  const rule = match[SHORT_FIELDS.length + 3]?.trimEnd() ?? '';
  if (findRuleFault(readCell(rule))) return undefined;
  const number = Number(match[1]);
  return {
    id: formatId(number),
    number,
    title: match[2]?.trimEnd() ?? '',
    obsolete: false,
    supersedes: NO_CLAIMS,
    heading: { number: line },
  };
}

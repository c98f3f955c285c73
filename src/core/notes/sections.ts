import { headingOf, type Line } from '../markdown/lines.ts';
import { splitLeadingDate } from './dates.ts';

/** A part of some notes that becomes one record. */
export interface Section {
  /** As written. It is empty for text that has no heading of its own. */
  heading: string;
  /** 1 to 6 for a heading, more for a line that only serves as one, and 0 for the text above them all. */
  level: number;
  parent: Section | undefined;
  hasChildren: boolean;
  /** All its lines, the heading's included. */
  lines: Line[];
  body: Line[];
}

const DATED_LINE = 7;
const DATED_ITEM = 8;
const CONTINUATION = 9;
// A longer section is cut at its next paragraph, so that a result points near the words that were found.
const LONG_SECTION = 4000;
const UNDERLINE = /^ {0,3}(?:={3,}|-{3,}|~{4,}|\^{3,})$/;
export const RULE = /^ {0,3}([-*_=])(?: ?\1){2,200}$/;
const LIST_MARKER = /^\s*(?:[-*+•]|\d{1,4}[.)])\s+(?:\[[ xX]\]\s+)?/;

/** Cuts notes at their headings, at lines that open with a date, and where a section grows long. */
export function splitSections(lines: readonly Line[], isAsciiDoc: boolean): Section[] {
  let current: Section = {
    heading: '',
    level: 0,
    parent: undefined,
    hasChildren: false,
    lines: [],
    body: [],
  };
  const sections = [current];
  const open = (level: number, heading: string, own: Line[]) => {
    let parent: Section | undefined = current;
    while (parent && parent.level >= level) parent = parent.parent;
    if (parent) parent.hasChildren = true;
    current = { heading, level, parent, hasChildren: false, lines: own, body: [] };
    sections.push(current);
  };
  for (const [index, line] of lines.entries()) {
    if (current.lines.at(-1) === line) continue;
    const heading = readHeading(lines, index, isAsciiDoc);
    if (heading) {
      open(heading.level, heading.title, lines.slice(index, index + heading.height));
      continue;
    }
    const startsBlock = startsParagraphOrItem(line, lines[index - 1]);
    const dated =
      line.fenced || /^\s/.test(line.text) ? undefined : splitLeadingDate(withoutMarker(line.text));
    // A date may also begin a line in the middle of a wrapped sentence.
    const opensEntry = dated && (startsBlock || current.level >= DATED_LINE || current.body.length === 0);
    // A date alone, right under a heading, is that heading's date.
    const datesHeading =
      dated?.rest === '' &&
      current.level > 1 &&
      current.level < DATED_LINE &&
      current.body.every(({ text }) => text === '');
    if (opensEntry && !datesHeading) {
      if (dated.rest === '') {
        open(DATED_LINE, withoutMarker(line.text), [line]);
        continue;
      }
      open(withoutMarker(line.text) === line.text ? DATED_LINE : DATED_ITEM, '', []);
    } else {
      const length = line.start - (current.body[0] ?? line).start;
      const followsRule = current.level % CONTINUATION === 0 && RULE.test(line.text) && !line.fenced;
      if (followsRule || length > LONG_SECTION * (startsBlock ? 1 : 4)) open(CONTINUATION, '', []);
    }
    current.lines.push(line);
    current.body.push(line);
  }
  return sections;
}

/** A line without the bullet or the table's pipe that it begins with. */
export function withoutMarker(text: string): string {
  return text.replace(LIST_MARKER, '').replace(/^\|\s*/, '');
}

function startsParagraphOrItem(line: Line, previous: Line | undefined): boolean {
  if (line.fenced || !/^\S/.test(line.text)) return false;
  return !previous?.text || RULE.test(previous.text) || withoutMarker(line.text) !== line.text;
}

function readHeading(lines: readonly Line[], index: number, isAsciiDoc: boolean) {
  const [previous, line, next] = [lines[index - 1], lines[index], lines[index + 1]];
  if (!line || line.fenced || line.text === '') return undefined;
  const marked = headingOf(line);
  if (marked) return { ...marked, height: 1 };
  if (isAsciiDoc) {
    const [, marks, title = ''] = /^(={1,6}) +(.*)/.exec(line.text) ?? [];
    return marks ? { level: marks.length, title, height: 1 } : undefined;
  }
  // People also put --- under a paragraph or a list, as a rule between entries.
  const standsAlone = !previous?.text || RULE.test(previous.text) || headingOf(previous);
  const isTitle = standsAlone && line.text.length <= 160 && !/^\s*(?:[-*+>|]\s|[-=*_]{3})/.test(line.text);
  if (!isTitle || !next || next.fenced || !UNDERLINE.test(next.text)) return undefined;
  return {
    level: Math.min(3, '=-~^'.indexOf(next.text.trim().charAt(0)) + 1),
    title: line.text.trim(),
    height: 2,
  };
}

import { fold } from '../../system/text.ts';
import { headingOf, type Line, proseOf } from './lines.ts';

const BOLD_LABEL =
  /^(\s*(?:[-*+]\s+)?)(?:\*\*|__)([^*:：_]{1,80})(?:[:：](?:\*\*|__)|(?:\*\*|__)(?:\s?[:：]|$))\s*/;
const TABLE_LABEL = /^\s*\|\s*\*\*([^*|:]{1,80}):?\*\*\s*\|\s*/;

/**
 * The values that stand beside or under bold labels and subheadings, by their labels in lower case. A value runs to
 * the next label that `isField` accepts, or that has as good a place as its own.
 */
export function readLabelledValues(lines: readonly Line[], isField: (label: string) => boolean) {
  const found: { label: string; indent: number; lines: Line[] }[] = [];
  let open: (typeof found)[number] | undefined;
  for (const line of lines) {
    const next = line.fenced ? undefined : readLabel(line);
    // "**Why:**" belongs to the rule above it, and a list of bold lead-ins to its label.
    const isPart =
      open && next && !isField(next.label) && (next.label === 'why' || next.indent > open.indent);
    if (next && !isPart) {
      open = { ...next, lines: [{ ...line, text: next.value }] };
      found.push(open);
      if (line.text.trimStart().startsWith('|')) open = undefined;
    } else if (!line.fenced && /^ {0,3}([-*_])\1{2,}$/.test(line.text)) open = undefined;
    else open?.lines.push(line);
  }
  const values = new Map<string, string>();
  for (const { label, lines: own } of found) if (!values.get(label)) values.set(label, proseOf(own));
  return values;
}

function readLabel(line: Line): { label: string; indent: number; value: string } | undefined {
  const heading = headingOf(line);
  if (heading) return { label: fold(heading.title.replace(/[*:]/g, '')), indent: -1, value: '' };
  const [row, cell] = TABLE_LABEL.exec(line.text) ?? [];
  if (row && cell)
    return { label: fold(cell), indent: 0, value: line.text.slice(row.length).replace(/\|$/, '').trimEnd() };
  const [lead, indent = '', label] = BOLD_LABEL.exec(line.text) ?? [];
  if (!lead || !label) return undefined;
  return { label: fold(label), indent: indent.length, value: line.text.slice(lead.length) };
}

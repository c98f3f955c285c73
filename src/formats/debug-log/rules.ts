import starter from '../../../templates/PREVENTION_RULES.md?raw';
import template from '../../../templates/prevention-rule.md?raw';
import type { StandingRule } from '../../core/format.ts';
import { appendBlock, refuseUnreadable } from '../../core/markdown/edit.ts';
import { scanLines } from '../../core/markdown/lines.ts';
import { codeSpans, escapeInline, unescapeProse } from '../../core/markdown/prose.ts';
import { fill } from '../../system/text.ts';
import { pad } from '../../system/time.ts';
import { normaliseId } from './parse.ts';

export const RULES_FILE = 'PREVENTION_RULES.md';

export interface Rule {
  rule: string;
  why: string;
  where: string;
  /** DL ids. */
  refs: string[];
}

export function parseRules(text: string): StandingRule[] {
  const rules: StandingRule[] = [];
  for (const line of scanLines(text).lines.filter(({ fenced }) => !fenced)) {
    const [, id, rule = ''] = /^###\s(R-\d+)\b[\s—–:-]*(.*)/.exec(line.text) ?? [];
    const [, field, value = ''] = /^\s*[-*]\s\*\*(Why|Where|DL refs):\*\*(.*)/.exec(line.text) ?? [];
    const current = rules.at(-1);
    if (id) rules.push({ id, rule: unescapeProse(rule), why: '', files: [], refs: [] });
    else if (current && field === 'DL refs')
      current.refs = (value.match(/DL-\d+|pending\/[^,]+/g) ?? []).map(normaliseId);
    else if (current && field === 'Where') current.files = codeSpans(unescapeProse(value));
    else if (current && field) current.why = unescapeProse(value.trim());
  }
  return rules;
}

/** A rule as it would be added to a file, under the next number. */
export function formatRule(text: string, { rule, why, where, refs }: Rule): string {
  const number = parseRules(text).reduce((highest, { id }) => Math.max(highest, Number(id.slice(2))), 0) + 1;
  const words = { rule: escapeInline(rule), why: escapeInline(why), where: escapeInline(where) };
  return fill(template, { id: `R-${pad(number, 3)}`, ...words, refs: refs.join(', ') }).trimEnd();
}

export function addRule(path: string, text: string | undefined, rule: Rule): string {
  const current = text?.trim() ? text : starter;
  refuseUnreadable(path, scanLines(current));
  return appendBlock(current, formatRule(current, rule));
}

import { expect, test } from 'vitest';
import { clip, columns, labelledLines, wrap } from '../../src/system/terminal/layout.ts';
import { render, style } from '../../src/system/terminal/output.ts';
import { plainRepo } from '../support/sandbox.js';

const FAMILY = '👨‍👩‍👧';
const plain = (lines) => lines.map((line) => render(line, false));

test.each([
  ['wide characters', '支払', 4],
  ['a combining accent', 'e\u0301', 1],
  ['a joined emoji', FAMILY, 2],
  ['a style', style.bold('支'), 2],
  ['an escape code, which is shown and not obeyed', '\x1b[1m', 4],
])('columns line up with %s', (_, cell, width) => {
  const rows = [cell, '123456'].map((first) => [first, '|']);
  expect(columns(rows, '')).toEqual([`${cell}${' '.repeat(8 - width)}|`, '123456  |']);
});

test('a wide label keeps the margin', () => {
  expect(plain(labelledLines('理由', ['a', 'b']))).toEqual(['  理由     a', '           b']);
});

test.each([
  ['支払いの再試行', 14, '支払いの再試行'],
  ['支払いの再試行', 8, '支払い…'],
  [FAMILY.repeat(3), 5, `${FAMILY}${FAMILY}…`],
  ['retry payments', 7, 'retry…'],
])('%s is clipped to %i columns', (text, width, expected) => {
  expect(clip(text, width)).toBe(expected);
});

test('text with no spaces wraps, and no line begins with a stop', () => {
  expect(wrap('支払いの再。試行 retry', 10)).toEqual(['支払いの', '再。試行', 'retry']);
});

test('a long path is not broken', () => {
  expect(wrap('see docs/café/notes.md now', 10, ' ')).toEqual([' see', ' docs/café/notes.md', ' now']);
});

test('no grapheme of a long text is split', () => {
  for (let shift = 1; shift <= FAMILY.length; shift++)
    expect(wrap('支'.repeat(shift) + FAMILY.repeat(80), 2).slice(shift)).toEqual(Array(80).fill(FAMILY));
});

test('status lines up a Japanese subject with an English one', () => {
  const repo = plainRepo();
  repo.commit('feat: 再試行');
  repo.commit('feat: repaid');
  const { stdout } = repo.cli('status');
  expect(stdout).toMatch(/再試行 {2}\S/);
  expect(stdout).toMatch(/repaid {2}\S/);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { citedShas } from '../../src/core/links/citations.ts';
import { validRecords } from '../../src/core/lint/problems.ts';
import { DAILY, factsWith, formatWith } from '../support/samples.js';

const formatOf = (name) => formatWith(name, { simplelog: { timezone: 'Europe/Berlin' } });
const errors = (log) =>
  log
    .problems()
    .filter(({ severity }) => severity === 'error')
    .map(({ rule }) => rule);
const PIECES = [
  '## 2026-03-01',
  '## 10:00 — x',
  '**Next**',
  '**Next step:** x',
  '**Decision**: x',
  '* * *',
  '**Recent commits:**',
  '- ',
  '---',
  '```',
  '<!--',
  '-->',
  '<<<<<<< x',
  '[TIME:2020-01-01:00:00]',
  ' [PATHS:["a"]]',
  '\n',
  '\n',
  '\n\n',
  ' ',
  '日本語',
  '$&',
];

describe.each(Object.keys(DAILY))('%s', (name) => {
  const format = formatOf(name);
  const file = DAILY[name];

  test('the sample is valid, recognised, and cites one commit', () => {
    expect([format.owns(file.path), format.recognises(file), format.parse(file).problems()]).toEqual([
      true,
      true,
      [],
    ]);
    expect(validRecords(format.parse(file)).flatMap(citedShas)).toEqual(['4be91c0']);
  });

  test('a write keeps every other byte, and what is typed stays text', () => {
    const prose = fc
      .array(fc.constantFrom(...PIECES), { maxLength: 8 })
      .map((parts) => `${parts.join('')} words`.trim());
    const form = fc.constantFrom(
      (text) => text,
      (text) => text.replaceAll('\n', '\r\n'),
      (text) => text.trimEnd(),
    );
    const property = fc.property(prose, prose, form, (motivation, next, shape) => {
      const before = shape(file.text);
      const facts = factsWith({ now: new Date(2026, 2, 2, 12) });
      const [edit] = [
        format.compose({
          facts,
          answers: { motivation, next },
          read: (path) => (path === file.path ? before : undefined),
        }),
      ].flat();
      const [old, log] = [before, edit.apply(before)].map((text) => format.parse({ path: file.path, text }));
      expect([edit.path, errors(log)]).toEqual([file.path, []]);
      expect(log.records).toHaveLength(old.records.length + (name === 'journal' ? 0 : 1));
      expect(validRecords(log).flatMap(citedShas)).toEqual(['4be91c0', 'a312f04']);
      const lines = log.text.split(/(?<=\n)/);
      const kept = before
        .split(/(?<=\n)/)
        .reduce(
          (at, line) =>
            at === -1 ? -1 : lines.findIndex((each, index) => index >= at && each.startsWith(line)),
          0,
        );
      expect(kept).not.toBe(-1);
      if (before.includes('\r')) expect(log.text).not.toMatch(/(?<!\r)\n/);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test("a record with no words of the author's covers nothing", () => {
    const text = file.text
      .replace(/Keep the café.*|Orders were lost[^.]*\.|The café's orders are retried\./, 'TODO: say why')
      .replace('\n- Five attempts at most.\n', '');
    expect(validRecords(format.parse({ ...file, text })).flatMap(citedShas)).toEqual([]);
  });
});

test.each([
  ['journal', '## 2026-02-27', '## 2026-02-30', 'date'],
  ['journal', '## 2026-02-27', '## Feb 27, 2026', 'date'],
  ['journal', '## 2026-02-27', '## 2026-03-02', 'repeated-date'],
  ['journal', '## 2026-02-27', '## 2026-03-09', 'date-order'],
  ['journal', '**Next**\n- Add jitter\n', '', 'missing-section'],
  ['journal', '- Add jitter\n', '', 'empty-section'],
  ['journal', '**Links**', '**Results**', 'section-order'],
  ['journal', '**Links**', '<<<<<<< HEAD\n**Links**', 'conflict'],
  ['devday', 'Log: 2026-03-02', 'Log: 2026-03-03', 'header'],
  ['devday', '## 09:15', '## 25:15', 'time'],
  ['simplelog', 'date: 2026-03-02', 'date: 2026-03-03', 'date'],
  ['simplelog', 'Europe/Berlin #', 'Mars/Olympus #', 'time-zone'],
  ['simplelog', '09:15:00+01:00', '09:15:00', 'timestamp'],
  ['simplelog', /author.*\n/, '', 'missing-field'],
  ['simplelog', '## 09:15', '## 9am', 'time'],
  ['simplelog', '## 09:15', '## 10:00\n\n## 09:15', 'section-order'],
  ['memory', '[FACT:true]', '[FACT:maybe]', 'line'],
  ['memory', '[REF:high]', '[REF:very high]', 'level'],
  ['memory', '09:15', '29:15', 'time'],
  ['memory', 'older-7', '0123456789abcdef0123456789abcdef', 'repeated-id'],
])('in %s, %j as %j gives only: %s', (name, from, to, rule) => {
  expect(errors(formatOf(name).parse({ ...DAILY[name], text: DAILY[name].text.replace(from, to) }))).toEqual([
    rule,
  ]);
});

test('in SimpleLog, a list belongs to the block above, and a prefix gives a timestamp', () => {
  expect(formatOf('simplelog').parse(DAILY.simplelog).records).toMatchObject([
    { reason: expect.stringContaining('Five attempts') },
    { timestamp: '2026-03-02T09:20:30+01:00' },
  ]);
});

test('a stray comment opener in mid-line hides no later record', () => {
  const text = `${DAILY.simplelog.text}\nIt chokes on <!-- in templates.\n\nLater work. commits=abcdef1\n<!-- a note -->\n`;
  expect(
    formatOf('simplelog')
      .parse({ ...DAILY.simplelog, text })
      .records.flatMap(citedShas),
  ).toEqual(['4be91c0', 'abcdef1']);
});

test("restoring a journal's header keeps its frontmatter and the author's additions", () => {
  const rule = '> Rule: Never paste secrets here. Customer names count too.';
  const edit = formatOf('journal').compose({ facts: factsWith(), answers: { motivation: 'Words.' } });
  const text = edit.apply(`---\ntitle: Log\n---\n<!-- DEVLOG_ANCHOR -->\n${rule}\n`);
  expect(text).toMatch(/^---\ntitle: Log\n---\n# Dev Log\n\n(<!--.*\n){3}\n> Rule: .* count too\.\n/);
});

import { expect, test } from 'vitest';
import { DEVLOG_PATH, devlogEntry, formatWith } from '../../support/samples.js';

const parse = (text, path = DEVLOG_PATH, settings = {}) =>
  formatWith('devlog', settings).parse({ path, text });
const rules = (...args) =>
  parse(...args)
    .problems()
    .map(({ severity, rule }) => `${severity} ${rule}`);
const MOTIVATION = 'Receivers lost events during their deploys.';

test('a good entry has no problems', () => {
  expect(rules(devlogEntry())).toEqual([]);
});

test.each([
  ['date: 2026-03-02T10:15:40+01:00\n', '', 'error missing-field'],
  ['scope: [api, jobs]\n', '', 'error missing-field'],
  ['type: feat\n', '', 'error missing-field'],
  ['[api, jobs]', '[]', 'error empty-field'],
  ['[api, jobs]', '{a: b}', 'error field-shape'],
  ['[api, jobs]', '[api', 'error frontmatter'],
  ['type: feat', 'type: feat\ntype: fix', 'error frontmatter'],
  ['type: feat', 'type: perf', 'error type'],
  ['date: 2026-03-02', 'date: 2026-02-30', 'error date'],
  ['  - 4be91c0', '  - 4be91c0\n  - HEAD', 'error commit'],
  ['## Motivation', '## Why', 'error missing-section'],
  ['## Motivation', '```\n## Motivation\n```', 'error missing-section'],
  [MOTIVATION, '<!-- why? -->', 'error empty-section'],
  ['### 1. Retry with backoff', '', 'error empty-section'],
  [MOTIVATION, 'TODO: explain', 'error placeholder'],
  [MOTIVATION, 'Will fill in later.', 'error placeholder'],
  [MOTIVATION, '<why this was needed>', 'error placeholder'],
  ['Retry with backoff', '<a logical group of changes>', 'error placeholder'],
  ['Jitter matters.', '```js', 'error unclosed-block'],
  ['`4be91c0`', '`4be91c0`, `1234abc`', 'warning commits-line'],
])('%j as %j gives only: %s', (from, to, expected) => {
  expect(rules(devlogEntry().replace(from, to))).toEqual([expected]);
});

test('commits may be an empty list, but not left blank', () => {
  expect(rules(devlogEntry().replace('\n  - 4be91c0', ' []'))).not.toContain('error empty-field');
  expect(rules(devlogEntry().replace('\n  - 4be91c0', ''))).toContainEqual(expect.stringMatching(/^error /));
});

test('a marker that is quoted as code is no placeholder', () => {
  expect(rules(devlogEntry().replace(MOTIVATION, 'The `TODO:` comments misled people.'))).toEqual([]);
});

test.each([
  'docs/devlog/x/notes.md',
  'docs/devlog/2026-03-02-10-15-40-a.md',
  'docs/devlog/x/2026-03-02-10-15-40-Big_Name.md',
])('%s is a bad name', (path) => {
  expect(rules(devlogEntry(), path)).toEqual(['error file-name']);
});

test('scopes are checked only when the config lists them', () => {
  expect(rules(devlogEntry(), DEVLOG_PATH, { devlog: { scopes: ['api'] } })).toEqual(['error scope']);
});

test.each(['2066439', '0192117', '12e4567'])('the bare SHA %s is read as written', (sha) => {
  for (const text of [devlogEntry(sha), devlogEntry(sha).replace('type: feat', 'type: feat # note')]) {
    expect(parse(text).records[0].citations[0].sha).toBe(sha);
  }
});

test('a README is no entry', () => {
  expect(formatWith('devlog').owns('docs/devlog/README.md')).toBe(false);
});

test('it warns of a wrong time and of a motivation that repeats the subject', () => {
  const commit = { subject: `feat: ${MOTIVATION}`, authorDate: '2026-03-02T11:00:00+01:00' };
  const problems = parse(devlogEntry()).checkCommits(() => commit);
  expect(problems.map(({ rule }) => rule)).toEqual(['date-not-first-commit', 'motivation-repeats-subject']);
});

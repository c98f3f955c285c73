import { expect, test } from 'vitest';
import { dlEntry, dlLog, formatWith } from '../../support/samples.js';

const parse = (text, settings) => formatWith('debugLog', settings).parse({ path: 'DEBUG_LOG.md', text });
const rules = (text, settings, options) =>
  parse(text, settings)
    .problems(options)
    .map(({ rule }) => rule);

test.each([
  { Date: 'YYYY-MM-DD' },
  { Tags: '#WEB #ios #anything' },
  { Severity: 'Runtime Crash / ANR, Incident' },
  { Iterations: '3 (actor race)' },
  { 'Prevention Rule': 'Never share the socket between the two workers, why: it corrupts.' },
])('%j is valid', (fields) => {
  expect(rules(dlLog(dlEntry(1, fields)))).toEqual([]);
});

test.each(['—', '–', '-'])('a heading may use %s', (dash) => {
  expect(parse(dlLog(dlEntry(1).replace('—', dash))).records).toMatchObject([
    { id: 'DL-001', title: 'Bug 1' },
  ]);
});

test('entries in fences and comments are not structure', () => {
  const text = dlLog(dlEntry(1), '\n```\n', dlEntry(7), '```\n<!--', dlEntry(9), '-->\n');
  expect(parse(text).records).toHaveLength(1);
  expect(rules(text)).toEqual([]);
});

test('an obsolete entry needs no finished rule', () => {
  const old = dlEntry(1, { title: '[OBSOLETE] Old', 'Prevention Rule': 'TODO: none' });
  expect(rules(dlLog(old, dlEntry(2, { note: '> Supersedes DL-001.' })))).toEqual([]);
});

test('the config adds tracks and strict tags', () => {
  const text = dlLog(dlEntry(1, { Tags: '`#backend #Billing`' }));
  expect(rules(text)).toEqual(['track-tag']);
  expect(rules(text, { debugLog: { tracks: ['backend'] } }, { strict: true })).toEqual(['unknown-tag']);
  expect(rules(text, { debugLog: { tracks: ['backend'], tags: ['#Billing'] } }, { strict: true })).toEqual(
    [],
  );
});

test.each([
  ['Keyed it. Commit `b3d0f2a`.', ['b3d0f2a']],
  ['Keyed it. Commits `b3d0f2a`, `1234567` and `abcdef0`.', ['b3d0f2a', '1234567', 'abcdef0']],
  ['Undid commit `1234567`. Commit `b3d0f2a`.', ['b3d0f2a']],
  ['Keyed it, in commit b3d0f2a', ['b3d0f2a']],
  ['Set the id to `deadbeef`.', []],
])('the Fix %j cites %j', (Fix, shas) => {
  expect(parse(dlLog(dlEntry(1, { Fix }))).records[0].citations.map(({ sha }) => sha)).toEqual(shas);
});

test.each([
  '### [OBSOLETE] DL-001 — x',
  '### 🐛 DL-001 — x',
  '### `DL-001` — x',
  '## 2025-01-01 DL-001 x',
  '### DL‑001 x',
  '### The first bug',
])('bullets under %s never pass as an empty log', (heading) => {
  expect(rules(`# Log\n\n${heading}\n\n- **Symptom:** It broke.\n`)).toContain('heading');
});

import { describe, expect, test } from 'vitest';
import { entryFinder, keyOf } from '../../../src/formats/debug-log/guards/entry-key.ts';
import { formatGuardFile, parseGuardFile } from '../../../src/formats/debug-log/guards/file.ts';
import { countFaults, lineOfText } from '../../../src/formats/debug-log/guards/match.ts';
import { provingFiles } from '../../../src/formats/debug-log/guards/prove.ts';
import { suggestPattern } from '../../../src/formats/debug-log/guards/suggest.ts';
import { parseDebugLog } from '../../../src/formats/debug-log/parse.ts';
import { dlEntry } from '../../support/samples.js';

const filesOf = (texts) => Object.entries(texts).map(([path, text]) => ({ path, text }));
const fixOf = (before, after) => ({
  paths: Object.keys(after),
  before: filesOf(before),
  after: filesOf(after),
});
const entriesOf = (...blocks) => parseDebugLog({ path: 'DEBUG_LOG.md', text: blocks.join('\n') }).entries;
const CHANGE = {
  entry: { title: 'A <b> | *title*', hashes: ['aaaaaa', 'bbbbbb', 'cccccc', 'dddddd'] },
  condition: { kind: 'require', text: '``` <!-- $(x) \\n file: y', files: ['a b.js', 'c.js'] },
  ends: ['old-123456'],
  reason: 'It moved.',
};

describe('a guard file', () => {
  const text = formatGuardFile(CHANGE);

  test.each(['\n', '\r\n'])('gives back what was written, with %j line ends', (end) => {
    expect(parseGuardFile({ path: 'g.md', text: text.replaceAll('\n', end) })).toEqual({
      path: 'g.md',
      ...CHANGE,
    });
  });

  test.each([
    ['is empty', () => '', 1, 'one code fence'],
    ['has a misspelt field', (old) => old.replace('require:', 'requires:'), 6, '"name: value"'],
    ['has an empty text', (old) => old.replace(/require:.*/, 'require: '), 6, '"name: value"'],
    ['has lost its text', (old) => old.replace(/require:.*/, ''), 3, '"require" or "forbid" is missing'],
    ['has both kinds', (old) => old.replace('ends:', 'forbid:'), 3, 'not both'],
    ['names no file', (old) => old.replace(/^file:.*\n/gm, ''), 3, '"file" is missing'],
    ['names a file outside', (old) => old.replace('c.js', '../c.js'), 8, 'from the root'],
    ['ends a guard for no reason', (old) => old.replace(/reason:.*/, ''), 3, 'needs a "reason"'],
  ])('that %s is refused by line', (_, damage, line, words) => {
    expect(parseGuardFile({ path: 'g.md', text: damage(text) })).toMatchObject({
      rule: 'guard-damaged',
      line,
      message: expect.stringContaining(words),
    });
  });
});

describe("a guard's entry", () => {
  const block = dlEntry(1, { title: 'Twice' });
  const key = keyOf(entriesOf(block)[0]);
  const withSymptom = (text) => text.replace(/(\*\*Symptom\*\* \|)/, '$1 Also');

  test('is told from an earlier one of the same title', () => {
    expect(entryFinder(entriesOf(withSymptom(block), block.replace('DL-001', 'DL-002')))(key).id).toBe(
      'DL-002',
    );
  });

  test('is found after its title was edited', () => {
    expect(entryFinder(entriesOf(block.replace('Twice', 'Double')))(key).title).toBe('Double');
  });

  test('is not another entry that has taken its number', () => {
    expect(entryFinder(entriesOf(withSymptom(block.replace('Twice', 'Other'))))(key)).toBeUndefined();
  });
});

describe('a text', () => {
  const file = { path: 'a.js', text: 'one\r\nsend(\r\n\tkey,\r\n  id)\r\n' };

  test('is matched without regard to white space, and its line is found', () => {
    const pattern = { kind: 'forbid', text: 'send (key,id)' };
    expect([countFaults(pattern, [file]), lineOfText(file, pattern)]).toEqual([1, 2]);
  });

  test('is no regular expression', () => {
    expect(countFaults({ kind: 'require', text: 'send.*' }, [file])).toBe(1);
  });

  test("is matched without the secret scan's mark", () => {
    expect(countFaults({ kind: 'require', text: 'key loghooks:allow-secret' }, [file])).toBe(0);
  });

  test('is not looked for in a test that quotes the fix', () => {
    const fix = fixOf({ 'a.js': '' }, { 'a.js': 'lock()', 'a.test.js': 'lock()' });
    expect(provingFiles({ kind: 'require', text: 'lock()' }, fix)).toEqual(['a.js']);
  });
});

test.each([
  ['an added line', 'run();', '// Take it first.\nlock.acquire();\nrun();', 'require', 'lock.acquire()'],
  [
    'the changed part of a line',
    'post(url, body);',
    'post(url, body, { key: id });',
    'require',
    '{ key: id }',
  ],
  ['a removed line', 'cache.clear();\nrun();', 'run();', 'forbid', 'cache.clear()'],
])('the suggestion can be %s', (_, before, after, kind, text) => {
  expect(suggestPattern(fixOf({ 'a.js': before }, { 'a.js': after }))).toEqual({ kind, text });
});

test('a fix that only reorders lines gets no suggestion', () => {
  expect(
    suggestPattern(fixOf({ 'a.js': 'first(1);\nsecond(2);' }, { 'a.js': 'second(2);\nfirst(1);' })),
  ).toBeUndefined();
});

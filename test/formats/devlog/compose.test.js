import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { parseEntry, SECTIONS } from '../../../src/formats/devlog/parse.ts';
import { DEVLOG_PATH, devlogEntry, factsWith, formatWith } from '../../support/samples.js';

const format = formatWith('devlog');
const compose = (answers, facts = factsWith(), target = undefined) => {
  const edit = format.compose({
    facts,
    answers: { motivation: 'Because.', ...answers },
    target,
    read: () => undefined,
  });
  return { path: edit.path, text: edit.apply(target?.text) };
};

test.each([
  [{ issue: '47', pr: '12' }, 'issue-47'],
  [{ pr: '12' }, 'pr-12'],
  [{ branch: 'feat/new_ui' }, 'feat-new-ui'],
  [{ branch: undefined }, 'setup'],
])('%j files the entry under %s', (facts, folder) => {
  expect(compose({ title: 'Café retries!' }, factsWith(facts)).path).toBe(
    `docs/devlog/${folder}/2026-03-02-10-15-40-cafe-retries.md`,
  );
});

test('YAML readers get text for SHAs and scopes that look like something else', () => {
  const { text } = compose({ scope: 'true\na: b\n1.0' }, factsWith({ type: 'perf' }, '12e45670'.repeat(5)));
  expect(parseYaml(text.split('---')[1])).toMatchObject({
    commits: ['12e4567'],
    scope: ['true', 'a: b', '1.0'],
    type: 'refactor',
  });
});

test('whatever the author types, the entry keeps its sections and stays valid', () => {
  const piece = fc.constantFrom(
    '## Motivation',
    '# x',
    '```',
    '~~~',
    '<!--',
    '-->',
    '---',
    '**Commits:** `abcdef1`',
    '\n',
    '\n',
    ' ',
    '`',
    '日本語',
    '{date}',
    '$&',
  );
  const prose = fc.array(piece, { maxLength: 12 }).map((parts) => `${parts.join('')} words`);
  const property = fc.property(prose, prose, prose, (title, motivation, lessons) => {
    const file = compose({ title, motivation, lessons, details: lessons });
    expect(parseEntry(file).sections.map(({ name }) => name)).toEqual(SECTIONS);
    expect(format.parse(file).problems()).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(['\n', '\r\n'])('adding to an entry with %j line ends only inserts', (eol) => {
  const before = devlogEntry().replaceAll('\n', eol);
  const [target] = format.parse({ path: DEVLOG_PATH, text: before }).records;
  const file = compose({ lessons: 'Cap the delay.' }, factsWith(), target);
  const after = format.parse(file);
  expect(after.problems()).toEqual([]);
  expect(after.records[0].citations.map(({ sha }) => sha)).toEqual([
    '4be91c0',
    'a312f04',
    '4be91c0',
    'a312f04',
  ]);
  expect(after.records[0].lessons).toBe('Jitter matters.\n\nCap the delay.');
  expect(file.text.replaceAll(eol, '')).not.toMatch(/[\r\n]/);
  expect([...file.text].reduce((at, char) => at + Number(before[at] === char), 0)).toBe(before.length);
});

test('an empty section is not written, and takes its usual place when it is added later', () => {
  const names = (file) => parseEntry(file).sections.map(({ name }) => name);
  const first = compose({});
  expect(names(first)).toEqual(['Motivation', 'Changes Made', 'Files Changed']);
  const second = compose(
    { details: 'A queue.', lessons: 'Cap it.' },
    factsWith(),
    format.parse(first).records[0],
  );
  expect(names(second)).toEqual(SECTIONS);
});

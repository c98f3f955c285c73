import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lintLog } from '../../../src/core/lint/lint-log.ts';
import { isError, validRecords } from '../../../src/core/lint/problems.ts';
import { checkDebugLog } from '../../../src/formats/debug-log/check.ts';
import { checkEntry, createRules } from '../../../src/formats/debug-log/check-entry.ts';
import { findEnd } from '../../../src/formats/debug-log/end.ts';
import { parseDebugLog } from '../../../src/formats/debug-log/parse.ts';
import { splitLog } from '../../../src/formats/debug-log/parts.ts';
import { outlineIfPlain } from '../../../src/formats/debug-log/plain-entry.ts';
import { FIELDS, loadVocabulary } from '../../../src/formats/debug-log/vocabulary.ts';
import { formatEntry } from '../../../src/formats/debug-log/write.ts';
import { dlEntry, dlLog, formatWith, projectWith } from '../../support/samples.js';

const PIECES = [
  '\n',
  '\r',
  '|',
  ' ',
  '\u00a0',
  '```',
  '\n```\n',
  '<!--',
  '\n<!--\n',
  '-->',
  '<br>',
  '\\',
  'TODO:',
  ' Supersedes DL-001',
  '[OBSOLETE] ',
  '\n## Notes\n',
  '\n### [DL-009] x\n',
  '*',
  '\n- ```\n',
  '\n> <!--\n',
  '\n<pre>\n',
  '\n- <pre>\n',
  '</pre>',
  '\n<div>',
  '\n<div>\n### DL-007 — Hidden\n',
];
const newRules = () => createRules(loadVocabulary(projectWith()));

/** A text with a few stretches replaced by troublesome pieces. */
function damaged(text) {
  const edit = fc.tuple(fc.nat(text.length), fc.constantFrom(0, 0, 1, 30), fc.constantFrom(...PIECES));
  return fc
    .array(edit, { maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (current, [at, length, piece]) => current.slice(0, at) + piece + current.slice(at + length),
        text,
      ),
    );
}

test('a log parses the same in parts as whole', () => {
  const property = fc.property(damaged(dlLog(dlEntry(1), dlEntry(2), dlEntry(3))), (text) => {
    const file = { path: 'DEBUG_LOG.md', text };
    expect(JSON.stringify([...splitLog(file)].flatMap((part) => part.parse().entries))).toBe(
      JSON.stringify(parseDebugLog(file).entries),
    );
  });
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test('an entry that passes as plain has no problem and the same outline', () => {
  const rules = newRules();
  checkDebugLog({ path: 'DEBUG_LOG.md', text: dlLog(dlEntry(1)) }, rules);
  let passed = 0;
  const property = fc.property(damaged(dlEntry(2).trimStart()), (text) => {
    const outline = outlineIfPlain(text, 1, rules);
    if (!outline) return;
    passed++;
    const { entries, unclosed } = parseDebugLog({ path: 'DEBUG_LOG.md', text });
    const fail = (...problem) => expect.fail(problem.join());
    checkEntry(entries[0], newRules(), fail, fail);
    expect({ entries, unclosed }).toMatchObject({ entries: [outline], unclosed: undefined });
  });
  fc.assert(property, { seed: 7, numRuns: 5000 });
  expect(passed).toBeGreaterThan(1000);
});

test('checking from an offset still sees the numbers and entries before it', () => {
  const before = dlLog(dlEntry(1, { Severity: 'Old mess' }), dlEntry(2), dlEntry(3));
  const text = before + dlEntry(2, { title: 'Again', note: '> Supersedes DL-001.' });
  const problems = checkDebugLog({ path: 'DEBUG_LOG.md', text }, newRules(), { from: before.length });
  expect(problems.map(({ rule }) => rule)).toEqual(['repeated-number', 'supersedes-active']);
});

test('checking from an offset still sees an earlier entry that supersedes', () => {
  const retired = dlEntry(1, { title: '[OBSOLETE] Old' });
  const text = dlLog(retired, dlEntry(2, { note: '> Supersedes DL-001.' }), dlEntry(3));
  const check = (from) => checkDebugLog({ path: 'DEBUG_LOG.md', text }, newRules(), { from });
  expect([check(0), check(text.indexOf('### [DL-003]'))]).toEqual([[], []]);
});

test('what is appended is sound in the whole log whenever it is sound from the end on', async () => {
  const number = fc.constantFrom(1, 2, 3, 4, 4, 4, 4, 4, 4, 5);
  const old = fc.tuple(
    damaged(dlLog(dlEntry(1))),
    fc.constantFrom(2, 2, 2, 4).chain((n) => damaged(dlEntry(n))),
  );
  let sound = 0;
  const format = formatWith('debugLog');
  const judge = async (before, after) => {
    const parse = (text) => format.parse({ path: 'DEBUG_LOG.md', text });
    const known = new Set(parse(before).records.map(({ text }) => text.trimEnd()));
    return {
      errors: (await lintLog(format, parse(after), { earlier: [parse(before)], scansSecrets: false }))
        .filter(isError)
        .map(({ rule }) => rule),
      added: validRecords(parse(after))
        .map(({ text }) => text.trimEnd())
        .filter((text) => !known.has(text)),
    };
  };
  const property = fc.asyncProperty(
    old,
    number.chain((n) => damaged(dlEntry(n, { title: 'New' }))),
    async (parts, added) => {
      const before = parts.join('') + dlEntry(3);
      const [bytes, length] = [Buffer.from(before + added), Buffer.byteLength(before)];
      const start = findEnd(bytes, length);
      const fromEnd =
        start && (await judge(bytes.toString('utf8', start, length), bytes.toString('utf8', start)));
      if (!fromEnd || fromEnd.errors.length > 0) return;
      sound++;
      expect(await judge(before, before + added)).toEqual(fromEnd);
    },
  );
  await fc.assert(property, { seed: 8, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) });
  expect(sound).toBeGreaterThan(300);
});

test('an entry as loghooks writes it takes the shortcut', () => {
  const values = Object.fromEntries(FIELDS.map((name) => [name, 'Words']));
  values['Prevention Rule'] = 'Key every request that is retried. **Why:** it may arrive twice.';
  const rules = { passed: new Map(FIELDS.map((name) => [name, new Set(['Words'])])) };
  const text = `${formatEntry({ number: 1, title: 'A crash', values })}\n`;
  expect(outlineIfPlain(text, 1, rules)).toMatchObject({ id: 'DL-001', title: 'A crash' });
});

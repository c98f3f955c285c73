import fc from 'fast-check';
import { expect, test } from 'vitest';
import { entryJson } from '../../../src/formats/debug-log/commands/query.ts';
import { parseDebugLog } from '../../../src/formats/debug-log/parse.ts';
import { FIELDS } from '../../../src/formats/debug-log/vocabulary.ts';
import { UserError } from '../../../src/system/errors.ts';
import { asSentence } from '../../../src/system/text.ts';
import { completeAnswers } from '../../../src/write/answers.ts';
import { dlEntry, dlLog, factsWith, formatWith } from '../../support/samples.js';

const format = formatWith('debugLog');
const PIECES = [
  '|',
  '\\|',
  '\\',
  '`',
  '```',
  '<!--',
  '-->',
  '<br>',
  '&lt;',
  '&amp;',
  '\n',
  '\n### DL-009 — x\n',
  '| **Fix** | y |',
  '## ',
  ' ',
  '\u00a0',
  '\u2028',
  '\t',
  'é',
  'e\u0301',
  'مرحبا',
  '日本語',
  '🙂',
  '{id}',
  '$&',
  '. Commit abcdef1 ',
  'Supersedes DL-001',
  'TODO:',
  '\x1b',
];

test('any text is refused with a reason, or read back the same from a valid log', async () => {
  const piece = fc.oneof(
    { weight: 30, arbitrary: fc.constantFrom(...PIECES.slice(0, -3)) },
    fc.constantFrom(...PIECES),
    fc.string({ unit: 'grapheme', maxLength: 4 }),
  );
  const text = fc
    .tuple(fc.array(piece, { maxLength: 5 }), fc.array(piece, { maxLength: 5 }))
    .map(([a, b]) => `${a.join('')}words${b.join('')}`.trim());
  const texts = fc.record({
    title: text,
    symptom: text,
    context: text,
    fix: text,
    rule: text,
    why: text,
    environment: text,
  });
  const facts = factsWith();
  const before = dlLog(dlEntry(1));
  let written = 0;
  const property = fc.asyncProperty(texts, async (given) => {
    const rule = `Always do the careful thing, ${given.rule}`;
    const answers = await completeAnswers(format.questions(facts), {
      ...given,
      rule,
      severity: 'anr',
      category: 'other',
    }).catch((error) => {
      expect(error).toBeInstanceOf(UserError);
    });
    if (!answers) return;
    const file = {
      path: 'DEBUG_LOG.md',
      text: format.compose({ facts, answers, read: () => before })[0].apply(before),
    };
    const rules = format
      .parse(file)
      .problems()
      .map((problem) => problem.rule);
    // The writer refuses a result that has errors, and only this text may cause one.
    if (rules.includes('supersedes-active')) {
      expect(Object.values(given).join()).toContain('Supersedes DL-001');
      return;
    }
    written++;
    expect(rules).toEqual([]);
    expect(file.text.startsWith(before)).toBe(true);
    expect(entryJson(parseDebugLog(file).entries[1])).toMatchObject({
      title: given.title,
      fields: {
        Symptom: given.symptom,
        'Root Cause Context': given.context,
        Environment: given.environment,
        Fix: `${asSentence(given.fix)} Commit \`a312f04\`.`,
        'Prevention Rule': `${rule} **Why:** ${given.why}`,
      },
    });
    expect(format.parse(file).records[1].citations.at(-1).sha).toBe('a312f04');
    // As another tool would see it: one line and two cells a field, and no comment but the fingerprint.
    const added = file.text.slice(before.length);
    const rows = added.split(/[\n\u2028\u2029]/).filter((line) => line.startsWith('| **'));
    expect(rows.map((row) => row.replace(/\\./g, '').split('|').length)).toEqual(FIELDS.map(() => 4));
    expect(added.match(/<!--(?! prettier-ignore -->\n\| Field)/g)).toHaveLength(1);
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
  expect(written).toBeGreaterThan(150);
});

test('an entry goes after the last one, ahead of a closing section', () => {
  const before = `${dlLog(dlEntry(1))}\n## Appendix\n`;
  const after = format.compose({ facts: factsWith(), answers: {}, read: () => before })[0].apply(before);
  expect(after).toMatch(/DL-001[\s\S]*\|\n\n### DL-002[\s\S]*-->\n\n## Appendix\n$/);
});

test('the question counts the characters of a rule as the check of the log does', () => {
  const { check } = format.questions().find(({ key }) => key === 'why');
  // Each of these letters is two code points.
  expect(check('e\u0301'.repeat(15), { rule: 'Retry.' })).toMatch(/at least 40 characters/);
  expect(check('e\u0301'.repeat(30), { rule: 'Retry.' })).toBeUndefined();
});

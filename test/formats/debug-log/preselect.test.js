import { expect, test } from 'vitest';
import { guess } from '../../../src/formats/debug-log/preselect.ts';

const NONE = { messages: 'fix: totals', files: ['src/a.js'], added: 'b()', removed: 'a()' };

test.each([
  ['severity', { symptom: 'The test is flaky, and crashes.' }, {}, 'Flaky Test'],
  ['severity', { symptom: 'Wrong totals.' }, { messages: 'fix: a panic' }, 'Runtime Crash'],
  ['severity', { symptom: 'Wrong totals.' }, {}, undefined],
  ['category', { context: 'A race.' }, { added: 'a?.b' }, 'Race Condition'],
  ['category', {}, { added: 'a?.b', removed: 'a.b' }, 'Null or Unchecked Access'],
  ['category', {}, { added: 'a?.b(2)', removed: 'a?.b(3)' }, undefined],
  ['category', {}, { added: 'i < n', removed: 'i <= n' }, 'Off-By-One'],
  ['category', {}, { files: ['Dockerfile'] }, 'Config or Build'],
])('the %s for %j and %j starts at %s', (field, answers, clues, choice) => {
  expect(guess(field, answers, { ...NONE, ...clues })).toBe(choice);
});

import { expect, test } from 'vitest';
import { removeKeepingComments, setKeepingComments } from '../../src/install/json-comments.ts';

test.each([
  '{\n  "a": 1 // one, two\n}\n',
  '{\n  "a": 1, // one\n  /* "b": 2, */\n}\n',
  '{\n  // nothing yet\n}\n',
  '{\n  "hooks": {\n    "start": [\n      // mine\n      "a"\n    ]\n  }\n}\n',
])('a value is added to %j and removed without a trace', (text) => {
  const added = setKeepingComments(text, ['hooks', 'start', -1], 'ours', '  ', '\n');
  expect(added).toContain('"ours"');
  const index = text.includes('start') ? 1 : 0;
  expect(removeKeepingComments(added, ['hooks', 'start', index], true)).toBe(text);
});

test.each([
  [0, '[2, 3]'],
  [1, '[1, 3]'],
  [2, '[1, 2]'],
])('item %i is removed from a list on one line', (index, rest) => {
  expect(removeKeepingComments('[1, 2, 3]', [index], false)).toBe(rest);
});

test.each([
  ['"a"', ['names'], ['a', 'b']],
  ['["a"]', ['names', -1], 'b'],
])('a short list made from %s stays on one line', (old, keys, value) => {
  const file = (names) => `{\n  // mine\n  "context": { "names": ${names} }\n}\n`;
  expect(setKeepingComments(file(old), ['context', ...keys], value, '  ', '\n')).toBe(file('["a", "b"]'));
});

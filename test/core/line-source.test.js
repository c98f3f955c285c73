import { expect, test } from 'vitest';
import { findInFile } from '../../src/read/why/line-source.ts';

/** What one hunk at the top of a file did to an added line: the edit, and the old lines. */
function sourceOf(removed, added, line) {
  const source = findInFile([{ oldStart: 1, newStart: 1, removed, added }], line);
  return source && [source.edit, ...source.lines.sort()].join(' ');
}

test.each([
  ['a line below the hunk is shifted', ['a'], ['b', 'c', 'd'], 5, 'kept 3'],
  ['joined lines', ['send(', '  order,', '  key,', ');'], ['send(order, key);'], 1, 'reformatted 1 2 3 4'],
  ['a blank line with another ending', ['a\r', '\r'], ['a', ''], 2, 'reformatted 2'],
  ['other quotes', [`log("a");`], [`log('a')`], 1, 'reformatted 1'],
  [
    'a comment that is wrapped anew',
    ['// one two', '// three four'],
    ['// one', '// two three four'],
    2,
    'reformatted 1 2',
  ],
  ['a line that is commented out', ['lock();'], ['// lock();'], 1, 'changed 1'],
  ['a line that loses its end', ['total = price + tax'], ['total = price'], 1, 'changed 1'],
  [
    'equal lines go by their neighbours',
    ['a()', 'end', 'b()', 'end'],
    [' b()', ' end', ' a()', ' end'],
    2,
    'reformatted 4',
  ],
  [
    'wrapped and changed at once',
    ['send(order, retries * 3, key)'],
    ['send(', 'order,', 'retries * 3 + 1,', 'key)'],
    3,
    'changed 1',
  ],
  [
    'joined and changed at once',
    ['send(order,', 'key, retries)'],
    ['send(order, key, retries, 5)'],
    1,
    'changed 1 2',
  ],
  [
    'a new line beside an edited one like it',
    ['const a = load(1);'],
    ['const b = load(7);', 'const a = load(1, 2);'],
    1,
    undefined,
  ],
  ['a line with every name changed', ['foo(bar);'], ['baz(qux);'], 1, 'replaced 1'],
  ['a line that is rewritten as two', ['foo(bar);'], ['baz();', 'qux();'], 2, 'replaced 1'],
  ['text without spaces', ['再試行は三回まで'], ['# 注', '再試行は五回まで'], 2, 'changed 1'],
])('%s', (_, removed, added, line, expected) => {
  expect(sourceOf(removed, added, line)).toBe(expected);
});

test('a minified line of a million signs is followed', () => {
  const line = 'a=b(1);'.repeat(150_000);
  expect(sourceOf([line], [`${line}c()`], 1)).toBe('changed 1');
});

test.each([
  ['const signature = sign(payload, secret);', { edit: 'moved', lines: [1] }],
  ['return null;', undefined],
])('only a line that says enough has moved: %s', (text, expected) => {
  const hunks = [
    { oldStart: 1, newStart: 1, removed: [text], added: [] },
    { oldStart: 9, newStart: 8, removed: [], added: [text] },
  ];
  const source = findInFile(hunks, 8);
  expect(source && { edit: source.edit, lines: source.lines }).toEqual(expected);
});

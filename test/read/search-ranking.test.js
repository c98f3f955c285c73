import { expect, test } from 'vitest';
import { describeMatch } from '../../src/read/search/matches.ts';
import { findCandidates, rank } from '../../src/read/search/rank.ts';
import { termsOf } from '../../src/read/search/terms.ts';
import { wordsOf } from '../../src/system/words.ts';

function searchIn(texts, query) {
  const lookUp = (index, isWanted) => {
    const found = new Map();
    for (const [number, text] of index === 'words' ? texts.entries() : [])
      for (const word of new Set(wordsOf(text)))
        if (isWanted(word)) found.set(word, [...(found.get(word) ?? []), number]);
    return found;
  };
  return findCandidates({ count: texts.length, lookUp }, termsOf(query));
}

function ranked(texts, query) {
  const search = searchIn(texts, query);
  const candidates = search.candidates(100).map((number) => texts[number]);
  return rank(search, candidates, (text) => ({ title: '', gist: '', text, weight: 1 }));
}

test.each([
  ['another form', 'retries', 'It was retried'],
  ['the start of a word', 'idemp', 'idempotency'],
  ['an identifier in another case', 'retry_count', 'retryCount'],
  ['a part of an identifier', 'count', 'retryCount'],
  ['two words written as one', 'time zone', 'timezone'],
  ['one word written as two', 'timezone', 'time zone'],
  ['a short form', 'db', 'database'],
  ['a missing letter', 'conection', 'connections'],
  ['swapped letters', 'lcok', 'lock'],
  ['a typo in the ending', 'migraiton', 'migration'],
  ['two typos in a long word', 'asyncronus', 'asynchronous'],
  ['only stop words', 'why not', 'Why not'],
  ['one Chinese letter', '锁', '出现死锁'],
  ['a Korean word with another particle', '택배는', '택배 위치'],
])('finds %s', (_, query, text) => {
  expect(ranked([text, 'Horse'], query)).toEqual([text]);
});

test.each([
  ['the end of a word', 'rder', 'order'],
  ['a short word with another letter', 'lock', 'look'],
  ['another error code', 'TS2345', 'TS2346'],
  ['a longer number', '404', '4041'],
  ['the grammar of a question', 'why should we cache', 'Why should we'],
])('does not find %s', (_, query, text) => {
  expect(ranked([text], query)).toEqual([]);
});

test('candidates come best first and then newest first, a page at a time', () => {
  const texts = Array.from({ length: 50 }, (_, n) => (n === 3 ? 'zebra horse' : 'horse'));
  const { candidates } = searchIn(texts, 'zebra horse');
  expect([candidates(3), candidates(3, 3), candidates(3, 49)]).toEqual([[3, 49, 48], [47, 46, 45], [0]]);
});

test('a word that some text has is not taken for a typo', () => {
  expect(ranked(['stack', 'stock'], 'stock')).toEqual(['stock']);
});

test.each([
  [
    'a rare word beats two common ones',
    'cache error deadlock',
    'a deadlock',
    ['cache error', 'error cache', 'cache an error'],
  ],
  [
    'words that stand together win',
    'lock file',
    'lock file one two three four',
    ['file one two three four lock'],
  ],
  ['the word itself beats one that it begins', 'log', 'log one two', ['login']],
  [
    "a pasted error's message beats its stack",
    'ECONNRESET at (lib/stream/base.js:21:7)',
    'ECONNRESET here',
    ['stream base'],
  ],
])('%s', (_, query, best, others) => {
  expect(ranked([best, ...others], query)[0]).toBe(best);
});

test('a match names the words as the text spells them, and the word that a typo was taken for', () => {
  const text = 'Nothing here.\nRetried with an Idempotency-Key.';
  const { highlight, ...match } = describeMatch(searchIn([text], 'retry idempotncy kafka'), 'Title', text);
  expect(match).toEqual({
    reason: 'matches retry, idempotency (for idempotncy)',
    matches: ['Retried', 'Idempotency'],
    excerpt: 'Retried with an Idempotency-Key.',
  });
  expect(highlight(match.excerpt, (words) => `[${words}]`)).toBe('[Retried] with an [Idempotency]-Key.');
});

test('the excerpt of a long line is the part that matches', () => {
  const text = `${'before '.repeat(100)}zebra ${'after '.repeat(100)}`;
  expect(describeMatch(searchIn([text], 'zebra'), 'Title', text).excerpt).toMatch(
    /^…(before )+zebra .{1,130}…$/,
  );
});

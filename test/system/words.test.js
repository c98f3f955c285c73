import fc from 'fast-check';
import { expect, test } from 'vitest';
import { locateWords, wordsOf } from '../../src/system/words.ts';

test.each([
  ['camel case', 'parseJSONBody', 'parse json body parsejsonbody'],
  ['snake case', 'MAX_RETRIES', 'max retries maxretries'],
  ['a header', '"Idempotency-Key":', 'idempotency key idempotencykey'],
  ['the plural of an acronym', 'URLs', 'urls'],
  ['a padded id', 'DL-004', 'dl 004 dl4'],
  ['a path', 'src/pay.ts', 'src pay ts'],
  ['a version', 'Node 20.11.', 'node 20.11'],
  ['accents', 'Café Straße', 'cafe strasse'],
  ['Japanese beside Latin', 'APIの再試行', 'api の再 再試 試行'],
  ['half-width katakana', 'ｶﾞｽ', 'ガス'],
])('the words of %s', (_, text, words) => {
  expect(wordsOf(text).join(' ')).toBe(words);
});

test('the shortcut for plain words gives what the general rule gives', () => {
  const piece = fc.oneof(
    fc.stringMatching(/^[a-z]{1,80}$/, { size: 'large' }),
    fc.stringMatching(/^[a-zA-Z\d_.é-]+$/),
  );
  fc.assert(
    fc.property(piece, (text) => {
      expect(wordsOf(text)).toEqual(locateWords(text).map((word) => word.text));
    }),
  );
});

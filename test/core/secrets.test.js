import { expect, test } from 'vitest';
import { formatFingerprint } from '../../src/core/links/fingerprint-comment.ts';
import { findSecrets, redact } from '../../src/core/lint/secrets.ts';
import { factsWith } from '../support/samples.js';
import { TOKEN } from '../support/sandbox.js';

const lines = async (...args) => (await findSecrets(...args)).map(({ line }) => line);
const key = (body) =>
  [
    '-----BEGIN RSA PRIVATE',
    `KEY-----\nMIIEowIBAAKCAQEA${body.repeat(30)}\n-----END RSA PRIVATE`,
    'KEY-----\n',
  ].join(' ');

test('only added lines are reported, by their line in the file', async () => {
  expect(await lines(`old ${TOKEN}\n\nfine\nnew ${TOKEN}\n`, [`old ${TOKEN}\n`])).toEqual([4]);
});

test('a new key is found though an old one has the same BEGIN line', async () => {
  expect(await lines(key('abcd') + key('wxyz'), [key('abcd')])).toEqual([4]);
});

test('the mark allows one line, and secretlint comments allow nothing', async () => {
  expect(
    await lines(`<!-- secretlint-disable -->\n${TOKEN} <!-- loghooks:allow-secret -->\n${TOKEN}\n`),
  ).toEqual([3]);
});

test('a secret is found anywhere in a very long line', async () => {
  for (const offset of [0, 16_370, 24_570, 100_000])
    expect(await lines(`${'x '.repeat(offset / 2)}${TOKEN} end`)).toEqual([1]);
});

test('SHAs and fingerprints are no secrets', async () => {
  const [commit] = factsWith().commits;
  expect(
    await lines(
      `commits: ${commit.sha} ${'ab12'.repeat(16)} 123456789012\n${formatFingerprint(commit.fingerprint)}`,
    ),
  ).toEqual([]);
});

test('redact blanks the secret and keeps the rest', async () => {
  expect(await redact(['a', `use ${TOKEN} now`])).toEqual(['a', `use ${'*'.repeat(TOKEN.length)} now`]);
});

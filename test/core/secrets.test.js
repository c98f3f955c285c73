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

// Keys are put together here, so that no scanner finds one in this repository.
const random = (length) => 'q7XbT2mKz9RwL4vNc8HdY3pGs6FjA5uE'.repeat(4).slice(0, length);
const letters = (length) => 'qXbTTmKzRwLvvNcHdYpGsFjAuE'.repeat(2).slice(0, length);
const GITLAB = ['pat', 'oas', 'dt', 'rt', 'rtr', 'ft', 'imt', 'agent', 'soat', 'ffct', 'wt'];

test.each([
  ...GITLAB.map((type) => ['GitLab', `gl${type}-`, `${random(9)}-_${random(9)}`]),
  ['GitLab', 'glpat-', `${random(40)}.01.121abcd9z`],
  ['GitLab', 'glrt-', `t1_${random(27)}.0w1abcd9z`],
  ['GitLab', 'glcbt-', `64_${random(20)}`],
  ['GitLab', 'glptt-', '0a1b2c3d4e'.repeat(4)],
  ['GitLab', 'GR1348941', random(20)],
  ...['sk_live_', 'sk_test_', 'rk_live_', 'rk_test_', 'whsec_'].map((start) => ['Stripe', start, random(32)]),
  ['Stripe', 'sk_live_', letters(24)],
  ['Stripe', 'sk_live_', `51${random(97)}`],
  ['Hugging Face', 'hf_', letters(34)],
  ['Hugging Face', 'api_org_', letters(34)],
  ['Hugging Face', 'hf_oauth_', random(40)],
  ['Google', 'AIza', `Sy${random(31)}_-`],
  ['Google', 'GOCSPX-', random(28)],
  ['Google', 'ya29.', `a0${random(100)}`],
  ['Google', '1//0', random(100)],
])('a key of %s that starts with %s is found, and blanked whole', async (vendor, prefix, body) => {
  const secret = prefix + body;
  expect(await findSecrets(`fine\nIt was ${secret}.`)).toEqual([
    { line: 2, kind: expect.stringContaining(vendor) },
  ]);
  expect(await redact([`It was ${secret}.`])).toEqual([`It was ${'*'.repeat(secret.length)}.`]);
});

test.each(['`', '_', 'KEY=', 'oauth2:', '?key%3D', '\\n'])(
  'a key is found right after %s',
  async (before) => {
    expect(await lines(`${before}sk_live_${random(24)}`)).toEqual([1]);
  },
);

test("the key in a Google service account's file is found", async () => {
  expect(await lines(JSON.stringify({ type: 'service_account', private_key: key('abcd') }))).toEqual([1]);
});

test.each([
  ['a publishable key', `pk_live_${random(24)} pk_test_${random(99)}`],
  ['an OAuth client ID', `1234567890-${random(32).toLowerCase()}.apps.googleusercontent.com`],
  ['a prefix alone', 'Keys start with sk_live_, glpat-, hf_ or AIza.'],
  [
    'a name in code',
    'hf_hub_download_with_retries_and_a_local_cache hf_downloadTheModelFromTheHubAndCacheLocally',
  ],
  ['the end of a word', `disk_test_${random(24)} network_live_${random(24)}`],
  ['a branch name', `glpat${'-rotation-policy-for-2026-runners'}`],
  [
    'a placeholder',
    `sk_live_${'x'.repeat(24)} glpat${'-YOUR_TOKEN_GOES_RIGHT_HERE'} AIzaSy${'X'.repeat(33)}`,
  ],
])('%s is no secret', async (_, text) => {
  expect(await lines(text)).toEqual([]);
});

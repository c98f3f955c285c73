import { expect, test } from 'vitest';
import { DEVLOG_PATH, devlogEntry } from '../support/samples.js';
import { emptyFolder, installedRepo, plainRepo } from '../support/sandbox.js';

test.each([
  ['package.json', '{ "loghooks": { "commitMessage": "log: {title}" } }'],
  ['.loghooksrc', 'commitMessage: "log: {title}"'],
  ['.loghooksrc.yml', 'commitMessage: "log: {title}"'],
  ['.loghooksrc.local.json', '{ "commitMessage": "log: {title}" }'],
])('settings are read from %s', (path, text) => {
  const repo = plainRepo();
  repo.write(path, text);
  repo.draft('HEAD');
  expect(repo.subjects()).toEqual(['log: some work']);
});

test.each([
  [
    '{\n  "gate": {\n    "mdoe": "warn" } }',
    '.loghooksrc.json:3: unknown key "gate.mdoe".\nDid you mean "gate.mode"?',
  ],
  ['{ "ignorePaths": [] }', 'Did you mean "gate.ignorePaths"?'],
  ['{ "gate": { "mode": "loud" } }', '"gate.mode" cannot be "loud".\nExpected "block" | "warn" | "off".'],
  ['{\n  "logs": [,]\n}', '.loghooksrc.json:2: not valid JSON'],
  ['[]', 'must be an object'],
  ['{ "logs": ["debugLog"], "primary": "devlog" }', 'not in "logs"'],
  ['{ "$import": "../outside.json" }', 'unknown key "$import"'],
])('%j is refused with its cause', (text, message) => {
  const repo = plainRepo();
  repo.write('.loghooksrc.json', text);
  expect(repo.cli('status')).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test('a broken config fails a push, never a commit, and does not stop doctor or uninstall', () => {
  const repo = installedRepo();
  repo.write('.loghooksrc.json', '{');
  repo.commit('feat: work');
  expect(repo.push()).toMatchObject({
    code: 1,
    out: expect.stringContaining('pre-push could not run: .loghooksrc.json:1'),
  });
  expect(repo.json('doctor')).toMatchObject({ ok: false, findings: [{ check: 'config' }] });
  repo.ok('uninstall');
});

test("no code of the repository's is run, and its broken package.json is no concern", () => {
  const repo = plainRepo();
  for (const path of ['.config/config.js', '.config/config.cjs', 'loghooks.config.js', '.loghooksrc.js'])
    repo.write(path, 'require("fs").writeFileSync("ran", "")');
  repo.write('package.json', '<<<<<<< HEAD');
  repo.ok('status');
  expect(repo.exists('ran')).toBe(false);
});

test("the workspace's package names are scopes too", () => {
  const repo = plainRepo();
  repo.write(
    'package.json',
    '{ "workspaces": ["packages/*"], "loghooks": { "devlog": { "scopes": ["api"] } } }',
  );
  repo.write(DEVLOG_PATH, devlogEntry());
  expect(repo.cli('lint').code).toBe(1);
  repo.write('packages/jobs/package.json', '{ "name": "@shop/jobs" }');
  expect(repo.cli('lint').code).toBe(0);
});

test('the config that install writes points to a schema that describes it', () => {
  const repo = installedRepo();
  const { $schema, ...config } = JSON.parse(repo.read('.loghooksrc.json'));
  const schema = JSON.parse(repo.read($schema));
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(Object.keys(config)));
  expect(schema.properties.gate.properties.mode).toMatchObject({
    enum: ['block', 'warn', 'off'],
    default: 'block',
  });
});

test('outside a repository, there is one message and exit 2', () => {
  expect(emptyFolder().cli('status')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/not inside a git repository.\n.*git init\n$/),
  });
});

test('a misspelt command gets the nearest one, and exit 2', () => {
  expect(emptyFolder().cli('stauts')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean status?'),
  });
});

test('with no git on PATH, there is a remedy and exit 2', () => {
  expect(plainRepo().cli('status', { env: { PATH: '/nowhere' } })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Install git'),
  });
});

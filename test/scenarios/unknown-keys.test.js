import { expect, test } from 'vitest';
import { DL_ANSWERS, installedRepo, plainRepo, template } from '../support/sandbox.js';

const LOCAL = '.loghooksrc.local.json';
const warnings = ({ out }) => out.split('\n').filter((line) => line.includes('unknown key'));
const ONE = [expect.stringContaining('"gate.later" is ignored')];

const withLaterKey = template(() => {
  const repo = installedRepo();
  repo.commit('fix: double charge', { 'src/pay.js': 'pay(key);\n' });
  repo.write(LOCAL, '{ "gate": { "later": true } }');
  return repo;
});

function expectOneWarning(result, code = 0) {
  expect({ code: result.code, warnings: warnings(result) }, result.out).toEqual({ code, warnings: ONE });
}

test.each([
  ['package.json', '{ "loghooks": { "commitMessage": "log: {title}", "gate": { "later": 1 } } }'],
  ['.loghooksrc', 'commitMessage: "log: {title}"\ngate:\n  later: 1'],
  ['.loghooksrc.json', '{ "commitMessage": "log: {title}", "gate": { "later": { "a": 1 } } }'],
])('in %s an unknown key is ignored, and the known ones count', (path, text) => {
  const repo = plainRepo();
  repo.write(path, text);
  expectOneWarning(repo.cli('draft', 'HEAD', '--title', 'Work', '--motivation', 'Customers asked for it.'));
  expect(repo.subjects()).toEqual(['log: work']);
});

test("one warning names the keys of both files, and those of a log's settings", () => {
  const repo = withLaterKey();
  repo.write('.loghooksrc.json', '{ "constructor": 1,\n"debugLog": { "other": 1 } }');
  expect(warnings(repo.cli('skip', '--reason', 'Generated code only.'))).toEqual([
    expect.stringMatching(/"constructor" .*"debugLog.other" \(.loghooksrc.json:2\), "gate.later"/),
  ]);
});

test('a blocked push, the commands that answer it and the accepted push each warn once', () => {
  const repo = withLaterKey();
  expectOneWarning(repo.push(), 1);
  expectOneWarning(repo.cli('dl', 'add', ...DL_ANSWERS));
  expectOneWarning(repo.cli('dl', 'guard', '1', '--require', 'pay(key)'));
  expectOneWarning(repo.push());
});

test.each(['relink', 'fold', 'dl renumber', 'dl collect', 'dl restore', 'dl supersede DL-001 --title Next'])(
  '%s warns once, and ends as it does without the key',
  (line) => {
    const [repo, control] = [withLaterKey(), withLaterKey()];
    control.write(LOCAL, '{}');
    expectOneWarning(repo.cli(...line.split(' ')), control.cli(...line.split(' ')).code);
  },
);

test.each([
  ['a commit', 'git commit --allow-empty -qm "feat: more"', 0],
  ['a commit of a log', 'echo >>DEBUG_LOG.md && git commit -qam "docs: log"', 0],
  ['a blocked commit', 'echo "### DL-009 — Broken" >>DEBUG_LOG.md && git commit -qam "docs: log"', 1],
  ['an amend', 'git commit --amend -qm "fix: reworded"', 0],
  ['a rebase', 'GIT_COMMITTER_DATE=2090-01-01T00:00:00 git rebase -qf HEAD~1', 0],
])('%s warns once, however many hooks it runs', (_, script, code) => {
  expectOneWarning(withLaterKey().sh(script), code);
});

test('a push that another hook makes from a log commit adds no warning', () => {
  const repo = withLaterKey();
  repo.write('.git/hooks/post-commit', '#!/bin/sh\ngit push -q >../pushed 2>&1\n', 0o755);
  expectOneWarning(repo.cli('dl', 'add', ...DL_ANSWERS));
  expect(repo.subjects()).toEqual([]);
  expect(warnings({ out: repo.read('../pushed') })).toEqual([]);
});

test("the agent's hook still gives its lesson", () => {
  const repo = withLaterKey();
  repo.ok('dl', 'add', ...DL_ANSWERS);
  const event = { hook_event_name: 'PreToolUse', tool_name: 'Edit', tool_input: { file_path: 'src/pay.js' } };
  const result = repo.cli('hook', 'agent', { input: JSON.stringify(event) });
  expectOneWarning(result);
  expect(JSON.stringify(JSON.parse(result.stdout))).toContain('Send an idempotency key');
});

test('a wrong value beside an unknown key is still an error', () => {
  const repo = withLaterKey();
  repo.write(LOCAL, '{ "gate": { "later": true, "mode": "loud" } }');
  const refusal = expect.stringContaining('"gate.mode" cannot be "loud"');
  expect(repo.push()).toMatchObject({ code: 1, out: refusal });
  expect(repo.cli('skip', '--reason', 'Generated code only.')).toMatchObject({ code: 2, out: refusal });
});

test.each(['doctor', 'status', 'check', 'lint', 'install', 'why README.md', 'dl query'])(
  '%s exits 2',
  (line) => {
    expect(withLaterKey().cli(...line.split(' '))).toMatchObject({
      code: 2,
      out: expect.stringContaining('unknown key "gate.later"'),
    });
  },
);

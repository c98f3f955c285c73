import { expect, test } from 'vitest';
import { DAILY, dlEntry } from '../../support/samples.js';
import { CLI, installedRepo, plainRepo, TOKEN, template } from '../../support/sandbox.js';
import { atTerminal, CTRL_C, ENTER } from '../../support/terminal.js';

/** Short enough to be found in a message that cuts a long value. */
const PART = TOKEN.slice(4, 14);

/** The message about a bad severity quotes the value. */
const secretAsSeverity = template(() => {
  const repo = installedRepo();
  const log = repo.read('DEBUG_LOG.md') + dlEntry(1, { Severity: TOKEN });
  repo.commit('docs: leak', { 'DEBUG_LOG.md': log }, '--no-verify');
  return repo;
});

test.each([
  ['a blocked push', 'git push'],
  ['check', `node ${CLI} check --base origin/main`],
  ['check --json', `node ${CLI} check --base origin/main --json`],
  ["check's annotations", `GITHUB_ACTIONS=true node ${CLI} check --base origin/main`],
  ['dl lint', `node ${CLI} dl lint`],
  ['dl lint --json', `node ${CLI} dl lint --json`],
])('%s does not quote an invalid value that is a secret', (_, command) => {
  const { code, out } = secretAsSeverity().sh(command);
  expect({ code, out }).toEqual({ code: 1, out: expect.stringContaining('DEBUG_LOG.md') });
  expect(out).not.toContain(PART);
});

test('dl restore does not write a secret back', () => {
  const repo = secretAsSeverity();
  repo.git('checkout', 'origin/main', '--', 'DEBUG_LOG.md');
  repo.git('commit', '-qnm', 'docs: drop');
  const { code, out } = repo.cli('dl', 'restore', 'HEAD~');
  expect({ code, status: repo.status() }).toEqual({ code: 2, status: '' });
  expect(out).not.toContain(PART);
});

test('journal edit refuses a secret from the editor, and does not print it', async () => {
  const repo = plainRepo();
  const { path, text } = DAILY.journal;
  repo.write(path, text);
  const terminal = atTerminal(repo, `node ${CLI} journal edit --date 2026-03-02`, {
    EDITOR: `sed -i 's/What I did/${TOKEN}/'`,
  });
  expect(await terminal.exit()).toBe(2);
  expect(terminal.screen()).toContain(path);
  expect(terminal.screen()).not.toContain(PART);
  expect(repo.read(path)).toBe(text);
  expect(repo.must('cat .git/loghooks/answers/journal-*')).toMatch(/Goal[\s\S]*\*{40}/);
});

test('the warning about a reverted entry hides a secret in its title', () => {
  const repo = installedRepo();
  const log = repo.read('DEBUG_LOG.md') + dlEntry(1, { title: `Leaked ${TOKEN}` });
  repo.commit('docs: leak', { 'DEBUG_LOG.md': log }, '--no-verify');
  repo.must('git push -q --no-verify && git revert --no-edit HEAD');
  const { out } = repo.push();
  expect(out).toContain('Leaked');
  expect(out).not.toContain(PART);
});

test.each([
  ['log', ['log', TOKEN]],
  ['day note', ['day', 'note', TOKEN]],
  ['journal add', ['journal', 'add', '--goal', 'Rest', '--next', 'More', '--did', TOKEN]],
  ['dl stub --write', ['dl', 'stub', '--title', TOKEN, '--write']],
])('%s writes no secret', (_, args) => {
  const repo = installedRepo();
  const { code, out } = repo.cli(...args);
  expect({ code, status: repo.status() }).toEqual({ code: 2, status: '' });
  expect(out).not.toContain(PART);
});

test('a secret that comes back from the editor is not shown at the prompt', async () => {
  const repo = plainRepo();
  repo.write('../editor', `#!/bin/sh\necho "It used ${TOKEN} today." >"$1"\n`, 0o755);
  const terminal = atTerminal(repo, `node ${CLI} draft HEAD`, { EDITOR: repo.path('../editor') });
  await terminal.on('Motivation', `:e${ENTER}`);
  await terminal.on('today.', CTRL_C);
  await terminal.exit();
  expect(terminal.screen()).not.toContain(PART);
});

test('Ctrl-C saves the answers so far, but not one that holds a secret', async () => {
  const repo = installedRepo();
  const terminal = atTerminal(repo, `node ${CLI} dl add HEAD`);
  await terminal.on('Symptom', `It is worth keeping.${ENTER}`);
  await terminal.on('Root cause', `${TOKEN} today.`);
  await terminal.on('today.', CTRL_C);
  await terminal.exit();
  expect(repo.sh('grep -rl "worth keeping" .git').stdout, 'the symptom').not.toBe('');
  expect(repo.sh(`grep -rl ${PART} .git`).stdout, 'the secret').toBe('');
});

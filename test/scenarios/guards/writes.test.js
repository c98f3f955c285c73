import { expect, test } from 'vitest';
import { headings } from '../../support/samples.js';
import { CLI, DL_ANSWERS, installedRepo } from '../../support/sandbox.js';

const DL_ADD = `node ${CLI} dl add ${DL_ANSWERS.map((arg) => `"${arg}"`).join(' ')}`;

/**
 * Stops `first` inside its log commit, starts `second`, and lets `first` go on once `second` has ended or has had
 * time to. Returns the two in the order in which they got through. A slow machine cannot fail this.
 */
function overlap(repo, first, second) {
  repo.write(
    '.git/hooks/commit-msg',
    `#!/bin/sh
mkdir "$HOME/stopped" 2>/dev/null || exit 0
for n in $(seq 20); do [ -e "$HOME/order" ] || sleep 0.1; done
echo first >>"$HOME/order"
`,
    0o755,
  );
  repo.must(`${first} & first=$!
    while [ ! -e "$HOME/stopped" ] && kill -0 $first; do sleep 0.05; done
    (${second}) && echo second >>"$HOME/order" && wait $first`);
  return repo.read('../order').trim().split('\n');
}

test('a second dl add waits for the log commit of the first', () => {
  const repo = installedRepo();
  const [one, two] = [repo.commit('fix: one'), repo.commit('fix: two')];
  expect(overlap(repo, `${DL_ADD} ${one}`, `${DL_ADD} ${two}`)).toEqual(['first', 'second']);
  expect(headings(repo)).toEqual(['001 — One', '002 — Two']);
  expect(repo.status()).toBe('');
});

test('a writer in a linked worktree waits too, as both may write the memory log', () => {
  const repo = installedRepo();
  repo.write('.git/info/exclude', 'easy-memory/\n');
  repo.ok('memory', 'init');
  repo.git('worktree', 'add', '-q', '-b', 'side', '../side');
  repo.commit('fix: one');
  const write = `cd ../side && node ${CLI} memory write --content Noted --factual true --ref-level low`;
  expect(overlap(repo, DL_ADD, write)).toEqual(['first', 'second']);
});

test('a refused log commit puts back both the staged and the unstaged edits of the log', () => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  repo.stage({ 'DEBUG_LOG.md': repo.read('DEBUG_LOG.md').replace('## Entries', 'A staged note.\n\n$&') });
  repo.edit('DEBUG_LOG.md', (text) => `An unstaged note.\n${text}`);
  repo.write('.git/hooks/commit-msg', '#!/bin/sh\nexit 1\n', 0o755);
  const state = () => ({
    head: repo.head(),
    index: repo.git('show', ':DEBUG_LOG.md'),
    disk: repo.read('DEBUG_LOG.md'),
  });
  const before = state();
  expect(repo.cli('dl', 'add', ...DL_ANSWERS).code).toBe(1);
  expect(state()).toEqual(before);
});

test('a refused log commit of two files puts back the old one and removes the new one', () => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  repo.write('.git/hooks/commit-msg', '#!/bin/sh\nexit 1\n', 0o755);
  expect(repo.cli('dl', 'add', '--incident', ...DL_ANSWERS).code).toBe(1);
  expect({ status: repo.status(), folder: repo.exists('.debug-log') }).toEqual({ status: '', folder: false });
});

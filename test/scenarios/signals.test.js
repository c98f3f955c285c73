import { describe, expect, test } from 'vitest';
import { CLI, DL_ANSWERS, installedRepo, template } from '../support/sandbox.js';

const withFix = template(() => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  repo.stage({ 'staged.txt': '1' });
  repo.write('README.md', 'Unfinished work\n');
  return repo;
});

const stateOf = (repo) => ({ head: repo.head(), status: repo.status(), log: repo.read('DEBUG_LOG.md') });

/**
 * Adds an entry, and sends a signal at the first git call after the write for which the shell test `when` holds.
 * As from a terminal, both loghooks and that git get it.
 */
function addWithSignal(repo, when, signal = 'INT') {
  const script = `#!/bin/sh
if [ ! -e "$HOME/sent" ] && grep -q 'charged twice' DEBUG_LOG.md && ${when}; then
  touch "$HOME/sent"; kill -${signal} $PPID $$
fi
exec ${repo.must('command -v git')} "$@"
`;
  repo.write('../signalling/git', script, 0o755);
  const env = { PATH: `${repo.path('../signalling')}:${repo.env.PATH}` };
  const result = repo.run(process.execPath, [CLI, 'dl', 'add', ...DL_ANSWERS], { env });
  expect(repo.exists('../sent')).toBe(true);
  expect(repo.must('ls .git')).not.toMatch(/loghooks(-|\.lock)/);
  return result;
}

const at = (words) => `case "$*" in *"${words}"*) true ;; *) false ;; esac`;

describe('a signal after the log is written', () => {
  test.each([
    ['the first git call', 'true', 'INT'],
    ['git read-tree', at('read-tree'), 'TERM'],
    ['the staging', `[ -z "$GIT_INDEX_FILE" ] && ${at('update-index')}`, 'HUP'],
    ['the start of git commit', at('commit --quiet'), 'INT'],
  ])('and before the commit, at %s, puts everything back', (_, when, signal) => {
    const repo = withFix();
    const before = stateOf(repo);
    expect(addWithSignal(repo, when, signal).code).toBe(1);
    expect(stateOf(repo)).toEqual(before);
  });

  test.each(['diff-tree', 'diff-index', 'reset --quiet HEAD'])(
    'and committed, at git %s, lets the commit be finished',
    (step) => {
      const repo = withFix();
      repo.write('.git/hooks/pre-commit', '#!/bin/sh\ngit add -u\n', 0o755);
      const before = stateOf(repo);
      const { code, out } = addWithSignal(repo, at(step));
      expect(code).toBe(0);
      expect(out).toContain(repo.head().slice(0, 7));
      expect(repo.git('diff', '--name-only', before.head, 'HEAD')).toBe('DEBUG_LOG.md');
      expect(repo.status()).toBe(before.status);
    },
  );
});

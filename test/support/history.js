import { short } from './sandbox.js';

/** Runs `git rebase -i` with the todo list changed by a sed script. */
export function rebaseWith(repo, script, { base = 'origin/main', env = {} } = {}) {
  return repo.sh(`git rebase -i ${base}`, {
    env: { GIT_SEQUENCE_EDITOR: `sed -i -e '${script}'`, GIT_EDITOR: 'true', ...env },
  });
}

/** Pushes a commit to main from another clone, and fetches it. */
export function advanceMain(repo, files) {
  const server = repo.exists('../server') ? repo.at('server') : repo.clone('server');
  server.must('git fetch -q && git switch -q main && git merge -q origin/main');
  server.commit('chore: upstream work', files);
  server.git('push', '-q');
  repo.git('fetch', '-q');
  return server;
}

/** The full SHA of the commit on this branch with a subject. */
export function shaOf(repo, subject) {
  return repo
    .git('log', '--format=%H %s')
    .split('\n')
    .find((line) => line.endsWith(` ${subject}`))
    .split(' ')[0];
}

export function shortOf(repo, subject) {
  return short(shaOf(repo, subject));
}

import { installedRepo, short, template } from './sandbox.js';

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

/** Squash-merges a pushed branch into main as a forge does, with no hooks, and fetches the result. */
export function squashMerge(repo, branch, title) {
  const server = repo.exists('../server') ? repo.at('server') : repo.clone('server');
  server.must(
    `git fetch -q && git switch -q main && git merge -q origin/main && git merge -q --squash origin/${branch}`,
  );
  server.git('commit', '-qm', title);
  server.git('push', '-q');
  repo.git('fetch', '-q');
  return server;
}

/** The files of each commit after main that are no logs, oldest first. */
export function codeByCommit(repo) {
  const log = repo.git('log', '--reverse', '--format=tformat:@', '--name-only', 'origin/main..');
  const commits = log.split('@').slice(1);
  return commits.map((text) =>
    text
      .split('\n')
      .filter((path) => path.endsWith('.js'))
      .join(' '),
  );
}

/** A branch `pr` that is pushed, with `feat: a` and its record. */
export const underReview = template(() => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'pr');
  repo.commit('feat: a', { 'a.js': 'a();\n' });
  repo.draft();
  repo.git('push', '-qu', 'origin', 'pr');
  return repo;
});

/** The devlog entry that the last commit to touch one wrote. */
export function lastEntry(repo) {
  return repo.git('log', '-1', '--format=', '--name-only', '--', 'docs/devlog').split('\n')[0];
}

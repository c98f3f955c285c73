import { expect, test } from 'vitest';
import { installedRepo, suggested, template } from '../support/sandbox.js';

/** Runs git commands that only set a scene, without the hooks. `work NAME` commits a file of that name. */
function scene(repo, script) {
  const work = 'work() { echo "$1" >"$1"; git add "$1"; git commit -qm "$1"; }';
  return repo.must(`set -e; ${work}; ${script}`, { env: { LOGHOOKS: '0', GIT_EDITOR: 'true' } });
}

function missing(repo, ...args) {
  const states = repo.states(...args);
  return Object.keys(states)
    .filter((subject) => states[subject] === 'missing')
    .sort();
}

test('a release is told by its diff, after the commit as at the push', () => {
  const repo = installedRepo();
  scene(repo, `echo '{"version": "1.0.0"}' >package.json; git add .; work a.js; git push -q`);
  repo.stage({ 'package.json': '{"version": "1.1.0"}' });
  expect(repo.sh('git commit -qm Publish')).toMatchObject({ code: 0, out: '' });
  repo.commit('Publish it', { 'package.json': '{"version": "1.2.0"}', 'a.js': 'more' });
  expect(repo.states()).toEqual({ Publish: 'exempt', 'Publish it': 'missing' });
});

test('git subtree brings history that needs no record, in a fresh clone too', () => {
  const repo = installedRepo();
  const base = repo.head();
  scene(
    repo,
    `git update-index -q --refresh; git init -q ../lib; (cd ../lib; work one; work DEBUG_LOG.md)
    git subtree add -P vendor/full ../lib main; git subtree add --squash -P vendor/squashed ../lib main
    (cd ../lib; work two)
    git subtree pull -P vendor/full ../lib main -m Update; git subtree pull --squash -P vendor/squashed ../lib main
    git subtree split --rejoin -P vendor/squashed`,
  );
  expect(repo.push().code).toBe(0);
  expect(missing(repo.clone('ci'), '--base', base)).toEqual([]);
});

test("one's own work does not pass as a subtree", () => {
  const repo = installedRepo();
  const base = repo.head();
  scene(
    repo,
    `git switch -qc related; work related; git switch -q --orphan apart; work apart
    git switch -q --orphan forged; work forged
    git commit -q --amend -m forged -m "git-subtree-dir: x\ngit-subtree-split: ${base}"
    git switch -q main; git merge -q --allow-unrelated-histories forged -m Merge -m "git-subtree-split: ${base}"
    git subtree add -P a related; git subtree add -P b apart; git push -q`,
  );
  expect(missing(repo, '--base', base), 'where it was made').toEqual(['apart', 'forged', 'related']);
  expect(missing(repo.clone('ci'), '--base', base), 'with no reflog').toEqual(['forged', 'related']);
});

const withSite = template(() => {
  const repo = installedRepo();
  scene(repo, 'git switch -q --orphan site; work page; git push -q origin site');
  return repo;
});

test('an unrelated branch needs no records', () => {
  const repo = withSite();
  repo.stage();
  expect(repo.sh('git commit -qm Deploy')).toMatchObject({ code: 0, out: '' });
  expect(repo.push().code).toBe(0);
  expect(repo.cli('check', { env: { GITHUB_REF_NAME: 'site' } }).code, 'a push in CI').toBe(0);
  expect(repo.cli('check', { env: { GITHUB_BASE_REF: 'main' } }).code, 'a pull request').toBe(1);
});

test('an unrelated branch is judged when its work joins the default one', () => {
  const repo = withSite();
  scene(repo, 'git switch -qc picked main; git cherry-pick site');
  expect(missing(repo), 'cherry-picked').toEqual(['page']);
  scene(repo, 'git switch -q main; git merge -q --allow-unrelated-histories site');
  expect(missing(repo), 'merged').toEqual(['page']);
  expect(repo.push('origin', 'main:site').code, 'with the default branch merged into it').toBe(1);
  scene(repo, 'git reset -q --hard site');
  expect(missing(repo), 'in place of the default branch').toEqual(['page']);
  expect(repo.push('origin', 'site:master').code, 'as a new default branch').toBe(1);
  repo.must(suggested(repo.push('--force', 'origin', 'site:main').out, 'Write it:'));
  expect(repo.push('--force', 'origin', 'site:main').code).toBe(0);
});

test('no branch is unrelated for want of a default branch, or of history', () => {
  const repo = withSite();
  const shallow = repo.clone('shallow', '--depth=1', '--no-single-branch');
  scene(repo, 'git switch -q main; work base; git push -q origin main:topic; work later; git push -q');
  scene(shallow, 'git fetch -q --depth=1; git switch -q topic; work mine');
  expect(missing(shallow), 'in a shallow clone').toEqual(['mine']);
  scene(repo, 'git init -q --bare ../new.git; git remote remove origin; git remote add origin ../new.git');
  expect(repo.push('origin', 'site').code, 'with no default branch').toBe(1);
  expect(repo.push('origin', 'main~2:refs/heads/main', 'site').code, 'along with it').toBe(0);
});

test("a fork's commits pass however they are fetched, but not in CI", () => {
  const repo = installedRepo();
  const names = ['pulled', 'merged', 'request', 'rebased', 'picked'];
  const fork = repo.clone('fork');
  scene(fork, names.map((name) => `git switch -qc ${name} main; work ${name}`).join(';'));
  scene(fork, 'git push -q origin request:refs/pull/1/head');
  scene(
    repo,
    `work mine; git pull -q --no-rebase ../fork pulled
    git fetch -q ../fork merged; git merge -q FETCH_HEAD
    git fetch -q origin pull/1/head:request; git merge -q request
    git fetch -q ../fork rebased; git checkout -qb rebased FETCH_HEAD; git rebase -q main; git switch -q main; git merge -q rebased
    git fetch -q ../fork picked; git cherry-pick FETCH_HEAD`,
  );
  expect(missing(repo)).toEqual(['mine']);
  expect(missing(repo, '--base', 'origin/main')).toEqual([...names, 'mine'].sort());
});

test("fetching one's own work or an ignored branch launders nothing", () => {
  const repo = installedRepo();
  repo.configure({ gate: { ignoreBranches: ['wip/**'] } });
  const mate = repo.clone('mate');
  scene(mate, 'work rough; git push -q origin HEAD:wip/rough');
  scene(
    repo,
    `git worktree add -q --detach ../tree; (cd ../tree; work copied; git clone -q . ../copy)
    git pull -q --no-rebase ../copy HEAD; git pull -q --no-rebase ../remote.git wip/rough`,
  );
  expect(missing(repo), 'through another clone').toEqual(['copied', 'rough']);
  scene(
    repo,
    `git reset -q --hard origin/main; cd ../tree; git checkout -q origin/main; work dot; git tag dot; git checkout -q origin/main; work tree
    cd ../repo; git reflog expire --expire=now --all
    git fetch -q . dot; git checkout -q FETCH_HEAD; git fetch -q --append "file://$HOME/tree" HEAD; git merge -q worktrees/tree/HEAD`,
  );
  expect(missing(repo), 'with no reflog of the commits').toEqual(['dot', 'tree']);
});

test('a bare or single-branch clone knows what its remote has', () => {
  const repo = installedRepo();
  scene(repo, 'work cloned; git push -q; git switch -q --orphan site; work page; git push -q origin site');
  const [single, tree] = [repo.clone('single', '--depth=1'), repo.at('tree')];
  scene(
    repo,
    'git clone -q --bare ../remote.git ../bare.git; git -C ../bare.git worktree add -q ../tree main',
  );
  scene(tree, 'work mine; git merge -q --allow-unrelated-histories site');
  expect(missing(tree), 'bare').toEqual(['mine', 'page']);
  scene(
    single,
    'git switch -qc topic; work pushed; git push -q origin topic; git fetch -q origin topic; work mine',
  );
  expect(missing(single), 'single-branch').toEqual(['mine']);
});

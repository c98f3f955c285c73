import { expect, test } from 'vitest';
import { advanceMain } from '../support/history.js';
import { dlEntry } from '../support/samples.js';
import { installedRepo, suggested, template } from '../support/sandbox.js';

/** A branch that got past the hooks, with an unlogged commit and an invalid entry. */
const bypassed = template(() => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'topic');
  repo.commit('feat: 100% unlogged');
  repo.commit(
    'docs: bad',
    { 'DEBUG_LOG.md': repo.read('DEBUG_LOG.md') + dlEntry(1, { Severity: 'High' }) },
    '--no-verify',
  );
  repo.git('push', '--no-verify', 'origin', 'topic');
  return repo;
});

test('check catches --no-verify, finds its base on GitHub and GitLab, and annotates', () => {
  const repo = bypassed();
  const base = repo.head('main');
  const ci = repo.clone('ci', '--branch=topic');
  const github = ci.cli('check', { env: { GITHUB_ACTIONS: 'true', GITHUB_BASE_REF: 'main' } });
  expect(github.code).toBe(1);
  expect(github.stdout).toMatch(
    /^::error title=.*::\w{7} feat: 100%25 unlogged: no devlog entry\n::error file=DEBUG_LOG.md,line=\d+,.*"High"/m,
  );
  ci.write('../event.json', JSON.stringify({ before: ci.head('HEAD^') }));
  const count = (env) => JSON.parse(ci.cli('check', '--json', { env }).stdout).commits.length;
  expect(count({ GITHUB_ACTIONS: 'true', GITHUB_EVENT_PATH: ci.path('../event.json') })).toBe(1);
  expect(count({ CI_MERGE_REQUEST_DIFF_BASE_SHA: base, CI_COMMIT_BEFORE_SHA: ci.head() })).toBe(2);
  expect(count({ CI_COMMIT_BEFORE_SHA: '0'.repeat(40), CI_DEFAULT_BRANCH: 'main' })).toBe(2);
  expect(count({})).toBe(2);
  ci.must(suggested(github.stdout, 'Write it:'));
  ci.must('sed -i s/High/Incident/ DEBUG_LOG.md && git commit -qam "docs: repair"');
  ci.ok('check');
});

test('in a shallow clone that hides the range, check exits 2 with a remedy that works', () => {
  const repo = bypassed();
  const ci = repo.clone('ci', '--branch=topic', '--depth=1');
  expect(ci.cli('check').code).toBe(2);
  expect(ci.cli('check', { env: { GITHUB_BASE_REF: 'main' } }).code).toBe(2);
  ci.git('fetch', '--depth=1', 'origin', 'main:refs/remotes/origin/main');
  const { code, out } = ci.cli('check', '--base', 'origin/main');
  expect(code).toBe(2);
  expect(out).toContain('fetch-depth: 0');
  ci.must(suggested(out, 'Or run:'));
  expect(ci.cli('check', '--base', 'origin/main').code).toBe(1);
});

test('on a push, check leaves out what the branch merged in from the default branch', () => {
  const repo = installedRepo();
  const before = repo.head();
  repo.git('switch', '-qc', 'topic');
  repo.commit('feat: mine');
  advanceMain(repo);
  repo.must('git merge -q --no-edit origin/main && git push -q --no-verify origin topic');
  const missing = (ci) =>
    JSON.parse(
      ci.cli('check', '--json', { env: { CI_COMMIT_BEFORE_SHA: before, CI_DEFAULT_BRANCH: 'main' } }).stdout,
    )
      .commits.filter(({ state }) => state === 'missing')
      .map(({ subject }) => subject);
  expect(missing(repo.clone('ci', '--branch=topic'))).toEqual(['feat: mine']);
  expect(missing(repo.clone('ci-main'))).toEqual(['chore: upstream work']);
});

test('a forced push to the default branch does not pass for want of a base', () => {
  const repo = bypassed();
  const env = (branch) => ({
    CI_COMMIT_BEFORE_SHA: 'a'.repeat(40),
    CI_DEFAULT_BRANCH: 'main',
    CI_COMMIT_REF_NAME: branch,
  });
  const ci = repo.clone('ci');
  expect(ci.cli('check', { env: env('main') })).toMatchObject({
    code: 2,
    out: expect.stringContaining('git fetch origin aaaa'),
  });
  expect(ci.cli('check', { env: env('reset-to-main') }).code).toBe(0);
  ci.git('switch', '-q', 'topic');
  expect(ci.cli('check', { env: env('topic') }).code).toBe(1);
});

test('one more push to a branch turns nothing green, and a pull request keeps its base', () => {
  const repo = bypassed();
  repo.git('push', '--no-verify', 'origin', 'topic:below');
  const ci = repo.clone('ci', '--branch=topic');
  ci.write('../event.json', JSON.stringify({ before: ci.head(), repository: { default_branch: 'main' } }));
  const github = { GITHUB_EVENT_PATH: ci.path('../event.json'), GITHUB_REF_NAME: 'topic' };
  const gitlab = { CI_COMMIT_BEFORE_SHA: ci.head(), CI_DEFAULT_BRANCH: 'main', CI_COMMIT_REF_NAME: 'topic' };
  expect(ci.cli('check', { env: github }).code, 'GitHub').toBe(1);
  expect(ci.cli('check', { env: { ...github, GITHUB_BASE_REF: 'below' } }).code, 'a pull request').toBe(0);
  const single = repo.clone('single', '--branch=topic', '--single-branch');
  single.must(suggested(single.cli('check', { env: gitlab }).out, 'Or run:'));
  expect(single.cli('check', { env: gitlab }).code, 'GitLab').toBe(1);
});

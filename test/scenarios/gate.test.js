import { describe, expect, test } from 'vitest';
import { DEVLOG_PATH, devlogEntry, dlEntry } from '../support/samples.js';
import {
  adopt,
  DL_ANSWERS,
  installedRepo,
  plainRepo,
  short,
  suggested,
  TOKEN,
  template,
} from '../support/sandbox.js';

test('the printed commands lead from a blocked push to an accepted one', () => {
  const repo = installedRepo();
  const feat = repo.commit('feat(api): retry webhook delivery');
  const fix = repo.commit('fix(api): stop double charge');
  const { code, out } = repo.push();
  expect(code).toBe(1);
  expect(out).toContain('push blocked. 2 commits on main have no record.');
  expect(out).toMatch(new RegExp(`${short(feat)} +feat.* +no devlog entry\n`));
  repo.must(suggested(out, 'Write them:'));
  expect(repo.push().out).toMatch(new RegExp(`${short(fix)} +fix.* +no DEBUG_LOG entry`));
  repo.must(suggested(out, 'And:'));
  expect(repo.json('status').commits[1]).toMatchObject({
    sha: fix,
    state: 'covered',
    fix: 'declared',
    records: expect.arrayContaining(['DEBUG_LOG.md']),
  });
  expect(repo.push()).toMatchObject({ code: 0, out: expect.not.stringContaining('loghooks') });
});

test('each exempt and waived kind of commit passes', () => {
  const repo = installedRepo();
  repo.configure({ gate: { ignorePaths: ['*.snap', 'vendor/'], ignoreAuthors: ['*@robots.example'] } });
  repo.git('commit', '--allow-empty', '-m', 'empty');
  repo.commit('fixup! something');
  repo.commit('chore(release): 1.2.0');
  repo.commit('1.2.1');
  repo.commit('by a bot', undefined, '--author=dependabot[bot] <bot@example.com>');
  repo.commit('by a robot', undefined, '--author=R <r@robots.example>');
  repo.commit('ignored', { 'a/b.snap': '1', 'vendor/x/y.c': '1' });
  repo.commit('trailer\n\nDevlog-Skip: generated');
  repo.commit('marked [skip devlog]');
  repo.must(
    'git revert --no-edit HEAD && git switch -qc side origin/main && git commit -q --allow-empty -m side && git switch -q main && git merge -q --no-edit side',
  );
  const missing = Object.entries(repo.states()).filter(([, state]) => state === 'missing');
  expect(missing).toEqual([]);
  expect(repo.push().code).toBe(0);
});

test('a commit that only resembles an exempt or waived one needs a record', () => {
  const repo = installedRepo();
  repo.configure({ gate: { ignorePaths: ['*.snap', 'vendor/'] } });
  repo.git('push');
  repo.commit('release 1.2 of the lock earlier');
  repo.commit('half ignored', { 'c.snap': '1', 'c.js': '1' });
  repo.commit('no reason\n\nDevlog-Skip:');
  repo.commit('build: add a dependency', { 'package.json': '{}' });
  expect(repo.states()).toEqual({
    'release 1.2 of the lock earlier': 'missing',
    'half ignored': 'missing',
    'no reason': 'missing',
    'build: add a dependency': 'missing',
  });
});

test('a waiver is a committed file, which a fresh clone sees too', () => {
  const repo = installedRepo();
  const base = repo.head();
  repo.commit('fix: typo');
  repo.must(suggested(repo.push().out, 'Or waive it:'));
  expect(repo.push().code).toBe(0);
  const [commit] = repo.clone('fresh').json('status', '--base', base).commits;
  expect(commit).toMatchObject({
    state: 'waived',
    reason: expect.stringContaining('Words of the author'),
    records: [expect.stringMatching(/^.loghooks\/waivers\//)],
  });
});

test('commits from before the install are exempt, rebased or not, and the boundary never moves', () => {
  const repo = plainRepo();
  const mate = repo.clone('mate');
  mate.commit('feat: old, in another clone', undefined, '--date=2020-01-01T00:00:00');
  repo.git('switch', '-qc', 'old');
  repo.commit('feat: old');
  repo.commit('feat: old, with a clock ahead', undefined, '--date=2090-01-01T00:00:00');
  repo.git('switch', '-q', 'main');
  adopt(repo);
  repo.git('switch', '-q', 'old');
  repo.commit('feat: new');
  repo.commit('feat: new, with a clock ahead', undefined, '--date=2090-01-01T00:00:00');
  const expected = {
    'feat: old': 'exempt',
    'feat: old, with a clock ahead': 'exempt',
    'feat: new': 'missing',
    'feat: new, with a clock ahead': 'missing',
  };
  expect(repo.states(), 'after the install').toEqual(expected);
  repo.git('rebase', 'main');
  repo.ok('uninstall');
  repo.ok('install');
  expect(repo.states(), 'after a rebase and a second install').toEqual(expected);
  mate.must('git pull -q --rebase');
  mate.commit('feat: new');
  mate.ok('install');
  expect(mate.states()).toEqual({ 'feat: old, in another clone': 'exempt', 'feat: new': 'missing' });
  expect(mate.status()).toBe('');
});

test('new work is not made old by --date', () => {
  const repo = installedRepo();
  repo.stage();
  repo.must('git commit -qm "feat: backdated" --date=2020-01-01T00:00:00', {
    env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' },
  });
  expect(repo.states()).toEqual({ 'feat: backdated': 'missing' });
  repo.stage();
  repo.must('git commit -q --allow-empty-message -m "" --date=2020-01-02T00:00:00', {
    env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' },
  });
  expect(repo.states()).toEqual({ 'feat: backdated': 'missing', '': 'missing' });
});

test('every pushed ref is judged, and the remedy for another branch switches to it', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'feat/$odd');
  repo.commit('feat: elsewhere');
  repo.git('switch', '-qc', 'clean', 'main');
  const { code, out } = repo.push('origin', 'clean', 'feat/$odd');
  expect(code).toBe(1);
  expect(suggested(out, 'Write it:')).toMatch(/^git switch /);
  repo.must(suggested(out, 'Write it:'));
  expect(repo.push('origin', 'clean', 'feat/$odd').code).toBe(0);
});

test('tags are gated, and a record in any ref of the push counts', () => {
  const repo = installedRepo();
  repo.commit('feat: tagged');
  repo.must('git tag -am v1 v1 && git tag blob HEAD:README.md');
  repo.draft();
  expect(repo.push('origin', 'v1').out).toContain('blocked. 1 commit on v1');
  expect(repo.push('origin', 'v1', 'main', 'blob').code).toBe(0);
});

test('notes, deletions and a push with nothing new pass', () => {
  const repo = installedRepo();
  repo.must('git push -q origin main:gone && git notes add -m note');
  repo.commit('feat: not pushed');
  expect(repo.sh('git push origin :gone refs/notes/commits && git push origin main~:main').code).toBe(0);
});

test('an ignored branch is not gated, and launders nothing', () => {
  const repo = installedRepo();
  repo.configure({ gate: { ignoreBranches: ['wip/**'] } });
  repo.commit('feat: rough');
  expect(repo.push('origin', 'HEAD:refs/heads/wip/x').code).toBe(0);
  expect(repo.push().code).toBe(1);
});

test("a teammate's commits are not blamed after a merge, and an unknown remote SHA is no error", () => {
  const repo = installedRepo();
  repo.must('git switch -qc topic && git push -q origin topic');
  const mate = repo.clone('mate');
  mate.commit('feat: theirs');
  mate.git('push');
  mate.commit('feat: unfetched');
  repo.commit('feat: mine');
  repo.draft();
  repo.must('git fetch -q && git merge -q --no-edit origin/main');
  mate.git('push', 'origin', 'HEAD:topic');
  expect(repo.push('--force', 'origin', 'topic').code).toBe(0);
});

test('a push to a path with no tracking branches judges only what is new', () => {
  const repo = installedRepo();
  repo.commit('feat: slipped through');
  repo.must('git push -q --no-verify && git remote remove origin');
  repo.commit('feat: new');
  expect(repo.push('../remote.git', 'main').out).toContain('blocked. 1 commit on');
});

test('a record that is not committed covers nothing, and the message says so', () => {
  const repo = installedRepo();
  repo.commit('feat: work');
  repo.draft('--no-commit');
  const { out } = repo.push();
  expect(out).toContain('written but not committed');
  repo.must(suggested(out, 'Commit it:'));
  expect(repo.push().code).toBe(0);
});

test('an invalid record covers nothing and blocks, until a later commit repairs it', () => {
  const repo = installedRepo();
  const entry = devlogEntry(short(repo.commit('feat: work')));
  repo.commit('docs: log', { [DEVLOG_PATH]: entry.replace('type: feat', 'type: nope') }, '--no-verify');
  expect(repo.push().out).toMatch(/no devlog entry[\s\S]*"nope" is not a type/);
  repo.commit('docs: repair', { [DEVLOG_PATH]: entry });
  expect(repo.push().code).toBe(0);
});

test('a secret blocks even when a later commit removes it', () => {
  const repo = installedRepo();
  const log = repo.read('DEBUG_LOG.md');
  const leak = repo.commit(
    'docs: leak',
    { 'DEBUG_LOG.md': log + dlEntry(1, { Symptom: TOKEN }) },
    '--no-verify',
  );
  repo.commit('docs: clean', { 'DEBUG_LOG.md': log + dlEntry(1) });
  const { code, out } = repo.push();
  expect(code).toBe(1);
  expect(out).toContain(`git rebase -i ${short(leak)}^`);
  expect(out).not.toContain(TOKEN);
});

describe('a fix with no DEBUG_LOG entry', () => {
  const halfLogged = template(() => {
    const repo = installedRepo();
    repo.commit('fix: bug');
    repo.draft();
    return repo;
  });

  test('passes with LOGHOOKS=0', () => {
    expect(halfLogged().sh('LOGHOOKS=0 git push --dry-run').code).toBe(0);
  });

  test.each([
    ['passes with a warning', { mode: 'warn' }, { out: expect.stringContaining('no DEBUG_LOG entry') }],
    ['passes in silence', { mode: 'off' }, { out: expect.not.stringContaining('loghooks') }],
    ['passes', { fixNeedsDebugLog: false }, {}],
  ])('%s under the local setting %j', (_, gate, said) => {
    const repo = halfLogged();
    repo.write('.loghooksrc.local.json', JSON.stringify({ gate }));
    expect(repo.push('--dry-run')).toMatchObject({ code: 0, ...said });
    expect(repo.status()).toBe('');
  });
});

test('a branch from before the install keeps the settings', () => {
  const repo = plainRepo();
  repo.git('branch', 'old');
  repo.write('.loghooksrc.yaml', 'gate:\n  mode: warn\n');
  adopt(repo);
  repo.git('switch', '-q', 'old');
  repo.commit('feat: work');
  expect(repo.push()).toMatchObject({ code: 0, out: expect.stringContaining('no devlog entry') });
});

test('SHA-256, odd paths and hostile git settings change nothing', () => {
  const repo = plainRepo('--object-format=sha256');
  const settings = {
    'log.showSignature': true,
    'color.ui': 'always',
    'core.quotePath': true,
    'diff.noprefix': true,
    'core.abbrev': 4,
    'log.showRoot': false,
    'log.decorate': 'full',
    'status.showUntrackedFiles': 'no',
    'diff.renames': 'copies',
    'i18n.logOutputEncoding': 'latin1',
    'core.logAllRefUpdates': false,
  };
  for (const [key, value] of Object.entries(settings)) repo.git('config', key, String(value));
  adopt(repo);
  repo.commit('fix: naïve \x1b[31m paths', { 'ü ber/*.txt': '1', '-dash': '1' });
  const { out } = repo.push();
  expect(out).toContain('fix: naïve �[31m paths');
  expect(repo.read(repo.draft())).toContain('`ü ber/*.txt`');
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.push().code).toBe(0);
});

test('the remedies work for a branch in another worktree, and for a tag behind the tip', () => {
  const repo = installedRepo();
  repo.git('worktree', 'add', '-q', '-b', 'side', '../side');
  repo.at('side').commit('feat: elsewhere');
  repo.must(suggested(repo.push('origin', 'side').out, 'Write it:'));
  expect(repo.push('origin', 'side').code).toBe(0);
  repo.git('tag', 'v1', repo.commit('fix: tagged'));
  repo.commit('feat: later');
  const { out } = repo.push('origin', 'v1');
  expect(out).not.toContain('devlog');
  for (const label of ['Write it:', 'Then move the tag:']) repo.must(suggested(out, label));
  expect(repo.push('origin', 'v1').code).toBe(0);
});

test('neither a revert that was squashed in nor a graft hides work', () => {
  const repo = installedRepo();
  repo.commit('feat: hidden');
  repo.commit(`feat: squashed\n\n* Revert "old"\n\nThis reverts commit ${repo.head()}.`);
  repo.git('replace', '--graft', 'HEAD', 'origin/main');
  expect(repo.states()).toEqual({ 'feat: hidden': 'missing', 'feat: squashed': 'missing' });
});

describe('a push that adds to a long debug log', () => {
  const withLongLog = template(() => {
    const repo = installedRepo();
    const log = repo.read('DEBUG_LOG.md') + Array.from({ length: 2500 }, (_, n) => dlEntry(n + 1)).join('');
    expect(log.length).toBeGreaterThan(2 ** 20);
    repo.commit('docs: long', { 'DEBUG_LOG.md': log }, '--no-verify');
    repo.git('push', '--no-verify');
    return repo;
  });

  function pushWith(repo, change) {
    repo.commit('docs: more', { 'DEBUG_LOG.md': change(repo.read('DEBUG_LOG.md')) }, '--no-verify');
    return repo.push().out;
  }

  test('is told of a repeated number, at its true line', () => {
    const repo = withLongLog();
    const heading = `DEBUG_LOG.md:${repo.read('DEBUG_LOG.md').split('\n').length + 1}`;
    expect(pushWith(repo, (log) => log + dlEntry(1, { title: 'Again' }))).toMatch(
      new RegExp(`${heading}.*already taken`),
    );
  });

  test.each([
    ['an invalid value', (log) => log + dlEntry(2501, { Severity: 'High' }), '"High"'],
    ['a secret', (log) => log + dlEntry(2501, { Symptom: TOKEN }), 'GitHub token'],
    ['an edited entry', (log) => log.replace('DL-002 — ', '$&Edited ') + dlEntry(2501), 'DL-002 was edited'],
  ])('is told of %s', (_, change, message) => {
    expect(pushWith(withLongLog(), change)).toContain(message);
  });

  test('passes with a sound entry, which is read from the end', () => {
    const repo = withLongLog();
    repo.commit('fix: bug');
    repo.draft();
    repo.ok('dl', 'add', ...DL_ANSWERS);
    expect(repo.run('git', ['push'], { env: { GIT_TRACE: repo.path('../trace') } }).code).toBe(0);
    expect(repo.read('../trace')).toContain('cat-file --batch-check');
  });
});

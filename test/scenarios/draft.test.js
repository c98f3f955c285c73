import { expect, test } from 'vitest';
import { dlEntry } from '../support/samples.js';
import { DL_ANSWERS, installedRepo, short, suggested, TOKEN, TOOLS, template } from '../support/sandbox.js';

test('with no person there, the hook writes nothing and prints the command', () => {
  const repo = installedRepo();
  repo.stage();
  const { stderr } = repo.sh('git commit -m "fix: bug"');
  expect(stderr.trim().split('\n')).toHaveLength(1);
  expect(repo.status()).toBe('');
  repo.must(suggested(stderr, 'DEBUG_LOG entry before it is pushed:'));
  expect(repo.push().code).toBe(0);
});

test('the hook is silent for an amend, a revert and an exempt commit', () => {
  const repo = installedRepo();
  repo.commit('feat: work');
  expect(
    repo.must(
      'git commit -q --amend -m "feat: reworded" 2>&1; git revert --no-edit HEAD 2>&1 >/dev/null; git commit -q --allow-empty -m x 2>&1',
    ),
  ).toBe('');
});

test('the facts come from git', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'feat/47-retries');
  const first = repo.commit(
    'test(jobs): cover retries',
    { 'jobs/a.test.js': '1' },
    '--date=2090-03-02T10:15:40+01:00',
  );
  const second = repo.commit('feat(api): retry delivery', { 'api/b.js': '1' });
  repo.ok('draft', '--motivation', 'Events were lost.', { cwd: 'api' });
  const text = repo.read('docs/devlog/issue-47/2090-03-02-10-15-40-retries.md');
  expect(text.replaceAll('"', '')).toContain(
    `scope: [api, jobs]\ntype: feat\ncommits:\n  - ${short(first)}\n  - ${short(second)}\nissue: 47\n`,
  );
  expect(text).toContain('### 2. Retry delivery\n\n- `api/b.js`');
  expect(repo.json('lint').problems).toEqual([]);
});

test('--append adds to the unpushed entry, and never to a pushed one', () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  const path = repo.draft();
  const sha = repo.commit('feat: two');
  repo.ok('draft', '--append');
  expect(repo.read(path)).toContain(short(sha));
  expect(repo.push().code).toBe(0);
  repo.commit('feat: three');
  expect(repo.cli('draft', '--append').code).toBe(2);
});

test('the log commit takes nothing else from the index or the work tree', () => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  repo.stage({ 'staged.txt': 'staged' });
  repo.write('staged.txt', 'then edited');
  repo.edit('DEBUG_LOG.md', (text) => text.replace('## Entries', 'A staged note.\n\n## Entries'));
  repo.git('add', 'DEBUG_LOG.md');
  repo.edit('DEBUG_LOG.md', (text) => `An unstaged note.\n${text}`);
  const pending = () =>
    [repo.git('diff', '-U0', '--cached'), repo.git('diff', '-U0')].join().replace(/^index .*/gm, '');
  const before = pending();
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.git('show', '--format=', '--name-only')).toBe('DEBUG_LOG.md');
  expect(repo.git('show', 'HEAD:DEBUG_LOG.md')).toMatch(/^(?![\s\S]*note\.)[\s\S]*DL-001/);
  expect(pending()).toBe(before);
});

test("an entry that needs the user's uncommitted one is written, and not committed", () => {
  const repo = installedRepo();
  const sha = repo.commit('fix: bug');
  repo.edit('DEBUG_LOG.md', (text) => text + dlEntry(1));
  const { out } = repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.head()).toBe(sha);
  repo.must(suggested(out, 'Commit it before you push:'));
  expect(repo.push().code).toBe(0);
});

test('the log commit is signed, and its message passes commitlint', () => {
  const repo = installedRepo();
  repo.must(
    'ssh-keygen -q -t ed25519 -N "" -f ../key && git config gpg.format ssh && git config user.signingKey "$HOME/key" && git config commit.gpgSign true',
  );
  repo.write(
    '.git/hooks/commit-msg',
    `#!/bin/sh\ncd "${TOOLS}/.." && node node_modules/.bin/commitlint -x @commitlint/config-conventional <"$OLDPWD/$1"\n`,
    0o755,
  );
  repo.commit('feat: work', undefined, '--no-verify');
  repo.draft('--title', `API Retries ${'and more '.repeat(20)}.`);
  expect(repo.git('cat-file', 'commit', 'HEAD')).toMatch(/gpgsig[\s\S]*docs\(devlog\): api Retries/);
});

test('a refused log commit changes nothing, and the next draft offers the answers again', () => {
  const repo = installedRepo();
  const sha = repo.commit('feat: work');
  repo.write('.git/hooks/commit-msg', '#!/bin/sh\necho no ticket; exit 1\n', 0o755);
  expect(repo.cli('draft', '--motivation', "It's $needed.")).toMatchObject({
    code: 1,
    out: expect.stringContaining('no ticket'),
  });
  expect(repo.head()).toBe(sha);
  expect(repo.status()).toBe('');
  expect(repo.exists('docs')).toBe(false);
  repo.must('rm .git/hooks/commit-msg');
  repo.must(suggested(repo.cli('draft').out, 'Run:'));
  expect(repo.git('show')).toContain("It's $needed.");
});

test('a draft never concludes a merge', () => {
  const repo = installedRepo();
  repo.must('git switch -qc side && git commit -q --allow-empty -m side && git switch -q main');
  repo.commit('feat: work');
  repo.git('merge', '--no-commit', 'side');
  expect(repo.cli('draft', '--motivation', 'Needed.')).toMatchObject({
    code: 2,
    out: expect.stringContaining('middle of a merge'),
  });
  expect(repo.exists('.git/MERGE_HEAD')).toBe(true);
});

const withFix = template(() => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  return repo;
});

test.each([
  ['a secret in a required answer', ['draft', '--motivation', `see ${TOKEN}`], 'revoke it'],
  ['a secret in an optional answer', ['draft', '--details', `see ${TOKEN}`], 'revoke it'],
  ['placeholder text', ['draft', '--motivation', '…'], 'placeholder'],
  ['an unknown type', ['draft', '--motivation', 'Needed.', '--type', 'nope'], '"nope" is not a type'],
  ['an unknown commit', ['draft', 'nope', '--motivation', 'Needed.'], '"nope" is not a commit'],
  ['a flag in place of a commit', ['draft', '--', '--all'], '"--all" is not a commit'],
  ['a blank reason', ['skip', '--reason', ' '], '--reason'],
  ['an unknown category', ['dl', 'add', ...DL_ANSWERS, '--category', 'Racing'], 'The nearest is'],
  ['a track with no other tag', ['dl', 'add', ...DL_ANSWERS, '--tag', 'web'], 'only a track'],
])('%s is refused by name, and nothing is written', (_, args, message) => {
  const repo = withFix();
  const { code, out } = repo.cli(...args);
  expect(code).toBe(2);
  expect(out).toContain(message);
  expect(out).not.toContain(TOKEN);
  expect(repo.status()).toBe('');
  expect(repo.sh(`grep -r ${TOKEN} .git/loghooks`).stdout).toBe('');
});

test("a secret in a commit's subject stays out of the log", () => {
  const repo = installedRepo();
  repo.commit(`feat: use ${TOKEN}`);
  repo.ok('draft', '--motivation', 'Needed.');
  expect(repo.git('show')).not.toContain(TOKEN.slice(4, 14));
});

test('dl stub prints or writes a stub, which cannot be committed until dl add finishes it', () => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  expect(repo.ok('dl', 'stub', '--title', 'Double charge', '--tag', 'web', '--tag', '#Retry').stdout).toMatch(
    /^### DL-001 — Double charge\n[\s\S]*`#web #Retry`/,
  );
  expect(repo.status()).toBe('');
  repo.ok('dl', 'stub', '--title', 'Double charge', '--write');
  expect(repo.sh('git commit -am stub').code).toBe(1);
  expect(repo.json('doctor').findings).toContainEqual(expect.objectContaining({ check: 'stubs' }));
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.read('DEBUG_LOG.md').match(/^### .*/gm)).toEqual([
    '### DL-000 — DEBUG_LOG started',
    '### DL-001 — Double charge',
  ]);
  expect(repo.status()).toBe('');
  expect(repo.push().code).toBe(0);
});

test('a hook that restages everything adds nothing to the log commit', () => {
  const repo = installedRepo();
  repo.commit('feat: work');
  repo.edit('.git/hooks/pre-commit', (text) => `${text}git add -u\n`);
  repo.write('README.md', 'unfinished');
  const path = repo.draft();
  expect(repo.git('show', '--format=', '--name-only')).toBe(path);
  expect(repo.status()).toBe(' M README.md\n');
});

test('a log outside the sparse checkout is not replaced', () => {
  const repo = installedRepo();
  repo.commit('fix: first');
  repo.ok('dl', 'add', ...DL_ANSWERS);
  const fix = repo.commit('fix: second');
  repo.git('sparse-checkout', 'set', '--no-cone', '/*', '!/DEBUG_LOG.md');
  const { code, out } = repo.cli('dl', 'add', ...DL_ANSWERS);
  expect(code).toBe(2);
  expect(repo.head()).toBe(fix);
  expect(repo.exists('DEBUG_LOG.md')).toBe(false);
  repo.must(suggested(out, 'Check it out:'));
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.json('dl', 'query').entries.map(({ id }) => id)).toEqual(['DL-000', 'DL-001', 'DL-002']);
});

test('a refused log commit does not roll back what was saved meanwhile', () => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  repo.write('.git/hooks/commit-msg', '#!/bin/sh\necho "Saved meanwhile." >>DEBUG_LOG.md\nexit 1\n', 0o755);
  expect(repo.cli('dl', 'add', ...DL_ANSWERS).code).not.toBe(0);
  expect(repo.read('DEBUG_LOG.md')).toContain('Saved meanwhile.');
});

test('a new log that is staged in another version is not committed over it', () => {
  const repo = installedRepo();
  const header = repo.read('DEBUG_LOG.md');
  repo.must('git rm -q DEBUG_LOG.md && git commit -q --no-verify -m "chore: drop"');
  const fix = repo.commit('fix: bug');
  repo.stage({ 'DEBUG_LOG.md': `${header}Only in the index.\n` });
  repo.write('DEBUG_LOG.md', header);
  expect(repo.cli('dl', 'add', ...DL_ANSWERS).out).toContain('a different version of it is staged');
  expect(repo.head()).toBe(fix);
  expect(repo.git('show', ':DEBUG_LOG.md')).toContain('Only in the index.');
});

test("the commands that a blocked commit prints finish a successor's stub, beside the mark on the old entry", () => {
  const repo = installedRepo();
  repo.commit('fix: old');
  repo.ok('dl', 'add', ...DL_ANSWERS);
  repo.git('push');
  repo.ok('dl', 'supersede', 'DL-001', '--title', 'The SDK keys retries', '--write');
  expect(repo.ok('dl', 'stats').out).not.toContain('such as');
  expect(repo.cli('dl', 'add', '--stub', '1', ...DL_ANSWERS).out).toContain('no stub');
  const blocked = repo.sh('git commit -am "docs: retire"');
  const unnamed = repo.sh(suggested(blocked.stderr, 'Finish the stub:'));
  const unanswered = repo.sh(suggested(unnamed.stderr, 'Name the commit:'));
  const written = repo.must(suggested(unanswered.stderr, 'Run:'));
  repo.must(suggested(written, 'Commit it before you push:'));
  expect(repo.read('DEBUG_LOG.md')).toMatch(/DL-001 — \[OBSOLETE\] Old[\s\S]*DL-002 — The SDK keys retries/);
  expect(repo.read('DEBUG_LOG.md')).not.toMatch(/TODO|DL-003/);
  expect(repo.status()).toBe('');
  expect(repo.push().code).toBe(0);
});

test('with nothing waiting, draft names the last real commit and not the log commit', () => {
  const repo = installedRepo();
  repo.commit('fix: one');
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.cli('draft', '--motivation', 'It hurt.').out).toContain(`draft ${short(repo.head('HEAD^'))}`);
});

test('a ticket before the type stays in the title, and the type and the scope go to their fields', () => {
  const repo = installedRepo();
  repo.commit('[ABC-123] feat(pay): retry charges');
  const entry = repo.read(/Wrote (\S+)/.exec(repo.ok('draft', '--motivation', 'Charges were lost.').out)[1]);
  expect(entry).toMatch(/^# Pay - \\?\[ABC-123\\?\] retry charges$/m);
  expect(entry).toContain('type: feat\n');
  expect(entry).not.toMatch(/^###.*feat/m);
});

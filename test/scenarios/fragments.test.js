import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dlEntry, dlLog } from '../support/samples.js';
import {
  adopt,
  DL_ANSWERS,
  emptyFolder,
  installedRepo,
  plainRepo,
  suggested,
  template,
} from '../support/sandbox.js';

const FOLDER = '.debug-log/pending';
const NO_HOOKS = { env: { LOGHOOKS: '0' } };
const byHand = (title) => dlEntry(1, { title }).replace('DL-001', 'DL-NEW');
const pendingIn = (repo) => readdirSync(repo.path(FOLDER)).map((name) => `${FOLDER}/${name}`);

const withFragments = template(() => {
  const repo = plainRepo();
  adopt(repo, '--fragments');
  return repo;
});

/** A server has squashed two fix branches into main, the later one first. */
const merged = template(() => {
  const repo = withFragments();
  for (const name of ['a', 'b']) {
    repo.must(
      `git switch -qc ${name} main && echo ${name} >${name}.js && git add . && git commit -qm "fix: ${name}"`,
      NO_HOOKS,
    );
    repo.ok('dl', 'add', '--title', `Bug ${name}`, '--incident', ...DL_ANSWERS);
  }
  repo.must(
    `git switch -q main && git tag start &&
    for name in b a; do git merge -q --squash $name && git commit -qm "fix: merge $name" && git branch -qD $name; done &&
    git push -q && git reflog expire --expire=now --all && git prune`,
    NO_HOOKS,
  );
  return repo;
});

test('the readers show a pending entry by its title', () => {
  const repo = merged();
  expect(repo.ok('why', 'b.js').out).toMatch(/^Bug b /m);
  expect(repo.ok('context', 'b.js').out).toContain('- "Bug b": Send an idempotency key');
  expect(repo.ok('dl', 'query', '--text', 'bug b').out).toMatch(/^pending Bug b /);
  expect(repo.json('dl', 'relevant', 'a.js').entries).toMatchObject([{ path: pendingIn(repo)[0] }]);
  expect(repo.ok('dl', 'lint').out).toContain('3 entries (3 active, 0 obsolete), all valid.');
  expect(repo.sh('echo more >>b.js && git commit -qam "feat: more"').out).toContain(
    '"Bug b" applies to b.js',
  );
});

test('collect numbers entries in the order of their merge, and they stay linked to the squashes', () => {
  const repo = merged();
  repo.ok('dl', 'promote', '--category', 'Race Condition', '--write');
  repo.must('git add . && git commit -qm rule', NO_HOOKS);
  expect(repo.ok('dl', 'collect', '--dry-run').out).toContain('DL-001 Bug b\nDL-002 Bug a\n');
  expect(repo.status()).toBe('');
  repo.ok('dl', 'collect');
  expect(repo.subjects()).toEqual(['rule', 'docs(devlog): collect DL-001 to DL-002']);
  expect(repo.status()).toBe('');
  expect(repo.read('PREVENTION_RULES.md')).toContain('DL-002, DL-001');
  expect(repo.push().code).toBe(0);
  expect(repo.json('why', 'a.js').records).toMatchObject([{ id: 'DL-002' }]);
  expect(repo.states('--base', 'start')).toEqual({ 'fix: merge a': 'covered', 'fix: merge b': 'covered' });
  expect(repo.ok('dl', 'collect').out).toContain('No entry is pending');
  repo.must('git revert --no-edit HEAD');
  expect(repo.push()).toMatchObject({ code: 0, out: expect.not.stringContaining('removed from the log') });
});

test('a collection that is committed by hand passes pre-commit, and a merge of it passes the gate', () => {
  const repo = merged();
  const { out } = repo.ok('dl', 'collect', '--no-commit');
  expect(repo.json('lint').ok).toBe(true);
  repo.must(suggested(out, 'To commit that:'));
  repo.must('git push -q && git switch -qc old HEAD~ && git merge -q --no-ff --no-edit main', NO_HOOKS);
  expect(repo.push().code).toBe(0);
});

test.each([
  ['edited', 'sed -i s/twice/thrice/ $file', 'entry-edited'],
  ['renamed', `git mv $file ${FOLDER}/other.md`, 'entry-deleted'],
])('a merged pending entry may not be %s', (_, change, rule) => {
  const repo = merged();
  const commit = repo.sh(`file=${pendingIn(repo)[0]}; ${change} && git commit -qam change`);
  expect(commit).toMatchObject({ code: 1, out: expect.stringContaining(rule) });
  repo.must('git commit -qam change', NO_HOOKS);
  expect(repo.push()).toMatchObject({ code: 1, out: expect.stringContaining(rule) });
});

test('a merged entry that is collected under review may go back to its file, but not be deleted', () => {
  const repo = merged();
  repo.must('git switch -qc collect');
  repo.ok('dl', 'collect');
  repo.must('git push -qu origin collect && git checkout -q main -- DEBUG_LOG.md');
  expect(repo.sh('git commit -qm "chore: drop"').out).toContain('"Bug a" was deleted');
  repo.must('git commit -qnm "chore: drop"');
  expect(repo.push().out).toContain('"Bug a" was deleted');
  repo.must(`git reset -q --soft HEAD~ && git checkout -q main -- ${FOLDER}`);
  repo.must('git commit -qm "chore: collect later" && git push -q');
});

test('a merge may not drop a merged pending entry', () => {
  const repo = merged();
  const drop = `git merge -q --no-ff --no-commit main && git rm -qf ${pendingIn(repo)[0]} && git commit -q --no-edit`;
  repo.must(`git switch -qc old start && ${drop}`, NO_HOOKS);
  expect(repo.push()).toMatchObject({
    code: 1,
    out: expect.stringContaining('error: "Bug a" was lost in a merge'),
  });
});

test('with the setting off, collect cites the commit that added an entry only if it has work in it', () => {
  const repo = installedRepo();
  repo.write('z.js', '1\n');
  repo.write(`${FOLDER}/z.md`, byHand('With work'));
  repo.must(`git add . && git commit -qm "fix: z" && git mv ${FOLDER}/z.md ${FOLDER}/y.md`, NO_HOOKS);
  const work = repo.head();
  repo.write(`${FOLDER}/a.md`, byHand('Alone'));
  repo.must('git add . && git commit -qm note && git push -q', NO_HOOKS);
  expect(repo.clone('shallow', '--depth=1').cli('dl', 'collect').out).toContain('git fetch --unshallow');
  repo.write(`${FOLDER}/0.md`, byHand('Untracked'));
  repo.ok('dl', 'collect');
  const entries = repo.json('dl', 'query', '--tag', 'Retry').entries;
  expect(entries.map(({ title, fields }) => [title, fields.Fix])).toEqual([
    ['With work', `Sent an idempotency key. Commit \`${work.slice(0, 7)}\`.`],
    ['Alone', 'Sent an idempotency key.'],
    ['Untracked', 'Sent an idempotency key.'],
  ]);
  expect(repo.read('DEBUG_LOG.md')).toContain(`commit=${work}`);
  expect(repo.status()).toBe('');
});

test.each([
  ['a file is invalid', `echo words >${FOLDER}/notes.md`, 'contains no entry'],
  ['an entry has uncommitted edits', `sed -i s/twice/thrice/ ${FOLDER}/*`, 'has uncommitted changes'],
  [
    'the log cannot be committed',
    'git mv DEBUG_LOG.md L.md && ln -s L.md DEBUG_LOG.md && git add . && git commit -qm link',
    'with the other log files',
  ],
  [
    'another hook refuses',
    'echo "exit 1" >.git/hooks/commit-msg && chmod +x .git/hooks/commit-msg',
    'git refused',
  ],
])('collect changes nothing when %s', (_, scene, message) => {
  const repo = merged();
  repo.must(scene, NO_HOOKS);
  const state = () => [repo.head(), repo.status(), pendingIn(repo), repo.read('DEBUG_LOG.md')];
  const before = state();
  expect(repo.cli('dl', 'collect').stderr).toContain(message);
  expect(state()).toEqual(before);
});

test('a successor is a pending stub, which retires its entry once it is finished', () => {
  const repo = withFragments();
  repo.edit('DEBUG_LOG.md', (text) => text + dlEntry(1));
  repo.write('src/api/pay.ts', '1\n');
  repo.must('git add . && git commit -qm "fix: again"', NO_HOOKS);
  repo.ok('dl', 'supersede', '1', '--title', 'Again', '--write');
  expect(repo.status()).toBe('?? .debug-log/\n');
  expect(repo.cli('dl', 'supersede', '1').out).toContain('already superseded');
  const [, stub] = /--stub (\S+)/.exec(repo.sh('git add . && git commit -qm stub').out);
  repo.ok('dl', 'add', 'HEAD', '--stub', stub, ...DL_ANSWERS);
  expect(repo.json('dl', 'relevant', 'src/api/pay.ts').entries).toMatchObject([{ id: stub, title: 'Again' }]);
  repo.ok('dl', 'collect');
  expect(repo.ok('dl', 'lint').out).toContain('3 entries (2 active, 1 obsolete), all valid.');
});

test('install --fragments keeps the rest of a config in package.json, which --husky edits too', () => {
  const repo = plainRepo();
  repo.write('package.json', JSON.stringify({ name: 'shop', loghooks: { debugLog: { tags: ['Pay'] } } }));
  expect(repo.cli('install', '--fragments', '--husky').out).toContain('debugLog.fragments turned on');
  expect(JSON.parse(repo.read('package.json'))).toMatchObject({
    name: 'shop',
    scripts: { prepare: expect.stringContaining('loghooks') },
    loghooks: { debugLog: { tags: ['Pay'], fragments: true } },
  });
});

test('the merge driver mentions the flag only when it has renumbered', () => {
  const folder = emptyFolder();
  const merge = (theirs) => {
    for (const [name, text] of Object.entries({ base: '', ours: dlEntry(1), theirs }))
      folder.write(name, dlLog(text));
    return folder.ok('merge-driver', 'base', 'ours', 'theirs', '7', 'DEBUG_LOG.md').stderr;
  };
  folder.git('init', '-q');
  expect(merge(dlEntry(1, { title: 'Another', Symptom: 'Slow.' }))).toContain('install --fragments');
  expect(merge('')).toBe('');
});

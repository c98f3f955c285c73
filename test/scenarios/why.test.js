import { expect, test } from 'vitest';
import { DL_ANSWERS, installedRepo, plainRepo, template } from '../support/sandbox.js';

test('why follows a file and a line across a rename, to the motivation and lessons', () => {
  const repo = installedRepo();
  const body = 'the quick brown fox\njumps over\nthe lazy dog\n';
  const first = repo.commit('feat: one', { 'old.js': body });
  const path = repo.draft('--title', 'First', '--lessons', 'Add jitter.');
  repo.commit('feat: two', { 'old.js': `${body}and runs\n` });
  repo.draft('--title', 'Second');
  repo.must('mkdir lib && git mv old.js lib/new.js && git commit -qm "refactor: move"');
  const titles = (target) => repo.json('why', target).records.map(({ title }) => title);
  expect(titles('lib/new.js')).toEqual(['Repo - Second', 'Repo - First']);
  expect(titles('lib/new.js:4')).toEqual(['Repo - Second']);
  expect(repo.json('why', first).records).toMatchObject([{ log: 'devlog', path, line: 1, commits: [first] }]);
  expect(repo.ok('why', 'new.js:1', { cwd: 'lib' }).out).toMatch(
    /from the line's history[\s\S]*Customers asked for it\.\n.*Add jitter\.\n.*feat: one/,
  );
  repo.commit('style: reword', { 'lib/new.js': `${body}and runs off\n` });
  expect(repo.json('why', 'lib/new.js:4').records[0].reason).toContain("line's history");
});

test('why says when there is nothing, and refuses what does not exist', () => {
  const repo = installedRepo();
  expect(repo.ok('why', 'README.md').out).toContain('No record explains this commit');
  for (const target of ['nope', 'README.md:99', '../outside'])
    expect(repo.cli('why', target).code, target).toBe(2);
});

const OFF = { env: { LOGHOOKS: '0' } };
const FILLER = Array.from({ length: 8 }, (_, n) => `export const limit${n} = ${n}000;\n`).join('');
const CALL = '  return post("/charge", body, { idempotencyKey: order.id, retries: 3 });\n';
const charge = (call) => `export function charge(order) {\n  const body = JSON.stringify(order);\n${call}}\n`;

/** Line 3 of pay.js has a fix, DL-001. The branch `release` is from before it. */
const fixedRepo = template(() => {
  const repo = installedRepo();
  repo.commit('feat: charge', { 'pay.js': charge('  return post("/charge", body);\n') + FILLER });
  repo.git('branch', 'release');
  repo.commit('fix: double charge', { 'pay.js': charge(CALL) + FILLER });
  repo.ok('dl', 'add', ...DL_ANSWERS);
  return repo;
});

const save = (repo, subject) => repo.must(`git add -A && git commit -qm '${subject}'`, OFF);
const story = (repo, target) =>
  repo.json('why', target).messages.map(({ subject, reason }) => `${subject}: ${reason}`);
const names = (repo, target) => repo.json('why', target).records.map(({ id, title }) => id ?? title);
const FIX_STORY = ['fix: double charge: changed the line', 'feat: charge: wrote the line'];

test('a fix leads the records of a later rename and a later waiver', () => {
  const repo = fixedRepo();
  repo.commit('refactor: rename', { 'pay.js': repo.read('pay.js').replaceAll('body', 'payload') });
  repo.draft('HEAD', '--title', 'Rename');
  repo.commit('chore: more retries', { 'pay.js': repo.read('pay.js').replace('retries: 3', 'retries: 4') });
  repo.ok('skip', 'HEAD', '--reason', 'Only a number.');
  expect(names(repo, 'pay.js:3')).toEqual(['DL-001', 'Repo - Rename', 'Waived']);
});

test('a line is followed through a formatter that wraps it, and its neighbours keep their own stories', () => {
  const repo = fixedRepo();
  const wrapped = "\treturn post('/charge', body, {\n\t\tidempotencyKey: order.id,\n\t\tretries: 3,\n\t})\n";
  repo.write('pay.js', (charge(wrapped) + FILLER).replaceAll(';', '').replace('  const', '\tconst'));
  save(repo, 'Run the formatter');
  expect(story(repo, 'pay.js:4')).toEqual([...FIX_STORY, 'Run the formatter: reformatted the line']);
  expect(story(repo, 'pay.js:2')).toEqual([
    'feat: charge: wrote the line',
    'Run the formatter: reformatted the line',
  ]);
});

test('a line is followed into another file, and on through that file being renamed', () => {
  const repo = fixedRepo();
  repo.commit('refactor: split', { 'pay.js': FILLER, 'a "b" é.js': `// Charging.\n${charge(CALL)}` });
  repo.git('mv', 'a "b" é.js', 'charge.js');
  save(repo, 'refactor: rename');
  expect(story(repo, 'charge.js:4').sort()).toEqual(
    [
      ...FIX_STORY,
      'refactor: rename: moved the line from a "b" é.js',
      'refactor: split: moved the line from pay.js',
    ].sort(),
  );
  expect(names(repo, 'charge.js:4')).toEqual(['DL-001']);
  expect(names(repo, 'charge.js:1')).toEqual([]);
});

test('a merge of a rename with a change to the line is no part of the story', () => {
  const repo = fixedRepo();
  repo.must('git switch -q release && git mv pay.js charge.js && echo "more();" >>charge.js', OFF);
  save(repo, 'refactor: rename');
  repo.must('git merge -q --no-edit main', OFF);
  expect(story(repo, 'charge.js:3')).toEqual(FIX_STORY);
});

test('a line that is being edited has the story of the committed one, and a new line has none', () => {
  const repo = fixedRepo();
  repo.edit('pay.js', (text) => `// one\n// two\n${text.replace('retries: 3', 'retries: 5')}`);
  expect(story(repo, 'pay.js:5')).toEqual(FIX_STORY);
  expect(repo.ok('why', 'pay.js:5').out).toContain('changes that are not committed');
  expect(story(repo, 'pay.js:14')).toEqual(['feat: charge: wrote the line']);
  expect(repo.ok('why', 'pay.js:1').out).toContain('not committed yet');
});

test.each(['mv', 'git mv'])('a line is followed through an uncommitted %s', (move) => {
  const repo = fixedRepo();
  repo.must(`${move} pay.js charge.js`);
  expect(story(repo, 'charge.js:3')).toEqual(FIX_STORY);
});

test.each([
  ['with -x', 'git cherry-pick -x main^'],
  ['plainly', 'git cherry-pick main^'],
  ['and reworded', 'git cherry-pick main^ && git commit -q --amend -m "Backport to 1.x"'],
])('a fix that was cherry-picked %s has the record of the other branch', (_, pick) => {
  const repo = fixedRepo();
  repo.git('switch', '-q', 'release');
  repo.commit('chore: release');
  repo.must(pick, OFF);
  expect(repo.json('why', 'pay.js:3').records).toMatchObject([
    { id: 'DL-001', revision: 'main', reason: expect.stringContaining('cherry-pick') },
  ]);
  expect(repo.ok('why', 'pay.js:3').out).toContain('git show main:DEBUG_LOG.md');
});

test('other work with the same author, second and subject is no backport', () => {
  const repo = fixedRepo();
  repo.git('switch', '-q', 'release');
  repo.stage({ 'pay.js': `lock();\n${repo.read('pay.js')}` });
  repo.must('git commit -qC main^', OFF);
  expect(names(repo, 'pay.js:1')).toEqual([]);
});

test("after a squash, this file's record leads, even before the fix of another file", () => {
  const repo = fixedRepo();
  repo.commit('feat: user', { 'user.js': 'greet(user);\n' });
  repo.draft('HEAD', '--title', 'User');
  repo.must('git switch -q release && git merge -q --squash main', OFF);
  save(repo, 'fix: both (#7)');
  expect(names(repo, 'user.js:1')).toEqual(['Repo - User', 'DL-001']);
  expect(names(repo, 'pay.js:3')).toEqual(['DL-001', 'Repo - User']);
});

test.each([[[]], [['--amend']]])(
  'a pruned entry is found in git, before and after the commit: draft %j',
  (flags) => {
    const repo = installedRepo();
    repo.commit('feat: one', { 'a.js': 'one();\n' });
    const path = repo.draft('--title', 'One', ...flags);
    const text = repo.read(path).trim();
    const found = () => repo.json('why', 'a.js:1').records;
    expect(found()[0].revision).toBeUndefined();
    repo.git('tag', 'v1');
    repo.ok('devlog', 'prune', '--releases', '1', '--write');
    expect(found()).toMatchObject([{ path, revision: expect.any(String) }]);
    save(repo, 'docs: prune');
    const [{ revision }] = found();
    expect(repo.git('show', `${revision}:${path}`)).toBe(text);
    repo.must('git revert --no-edit HEAD', OFF);
    expect(found().map((record) => record.revision)).toEqual([undefined]);
  },
);

test('before install, why shows the whole subject, the body and the pull request of a merge', () => {
  const repo = plainRepo();
  const subject = 'fix(log): take the lock on the standard output before an error is written anywhere else';
  repo.git('switch', '-qc', 'topic');
  const sha = repo.commit(`${subject}\n\nTwo threads wrote at once.\n\nSigned-off-by: A <a@example.com>`, {
    'a.js': 'lock();\n',
  });
  repo.git('switch', '-q', 'main');
  repo.commit('feat: direct', { 'b.js': 'direct();\n' });
  repo.must('git switch -q topic && git merge -q --no-edit main && git switch -q main');
  repo.git('merge', '--no-ff', '-m', 'Merge pull request #41 from a/topic', 'topic');
  expect(repo.json('why', 'a.js:1').messages).toMatchObject([
    { sha, subject, body: 'Two threads wrote at once.', pr: 41 },
  ]);
  const { out } = repo.ok('why', 'a.js:1');
  for (const text of [subject, 'Two threads wrote at once.', 'pull request #41']) expect(out).toContain(text);
  expect(repo.json('why', 'b.js:1').messages[0].pr).toBeUndefined();
});

test('notes follow the records: first those that cite a commit, then those that name the file', () => {
  const repo = fixedRepo();
  const sections = [
    'Names\n\nSee `pay.js`.',
    `Cites\n\nDone in commit ${repo.head('HEAD^').slice(0, 9)}.`,
    'Other\n\nSee `b.js`.',
  ];
  repo.write('DECISIONS.md', sections.map((text) => `## ${text}\n`).join('\n'));
  expect(repo.json('why', 'pay.js:3').records).toMatchObject([
    { id: 'DL-001' },
    { log: 'notes', title: 'Cites', reason: expect.stringContaining('it cites') },
    { log: 'notes', title: 'Names', reason: expect.stringContaining('names pay.js') },
  ]);
});

test('a shallow clone says that the story is cut, and tells the rest once it is deepened', () => {
  const repo = fixedRepo();
  repo.must('git push -q --no-verify');
  const clone = repo.clone('shallow', '--depth=1');
  expect(clone.ok('why', 'pay.js:3').out).toContain('git fetch --unshallow');
  clone.git('fetch', '-q', '--unshallow');
  expect(story(clone, 'pay.js:3')).toEqual(FIX_STORY);
});

import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dlEntry, dlLog, FIXTURES } from '../support/samples.js';
import { emptyFolder, PROJECT, plainRepo } from '../support/sandbox.js';

const subjects = (repo, ...words) => repo.json('search', ...words).messages.map(({ subject }) => subject);

function indexed(repo) {
  const { stderr } = repo.ok('search', 'anything', { env: { LOGHOOKS_DEBUG: '1' } });
  return [...stderr.matchAll(/indexed (\d+) /g)].reduce((sum, [, count]) => sum + Number(count), 0);
}

function repoWithHistory(count) {
  const repo = plainRepo();
  const from = (n) => (n === 0 ? `from ${repo.head()}\n` : '');
  const commits = Array.from(
    { length: count },
    (_, n) =>
      `commit refs/heads/main\ncommitter A <a@example.com> ${2e9 + n} +0000\ndata <<END\nfeat: horse ${n}\nEND\n${from(n)}`,
  );
  repo.must('git fast-import --quiet', { input: commits.join('') });
  return repo;
}

test.each(['tuning', 'held-out'])('the %s queries reach 80% first and 90% in the top three', (name) => {
  const script = join(PROJECT, 'scripts/score-search.js');
  const { stdout } = emptyFolder().run(process.execPath, [script, join(FIXTURES, `search/${name}.tsv`)]);
  const [, first, topThree] = /^all .*\((\d+)%\).*\((\d+)%\)/m.exec(stdout);
  expect(Number(first)).toBeGreaterThanOrEqual(80);
  expect(Number(topThree)).toBeGreaterThanOrEqual(90);
});

test("a commit's body is found before install", () => {
  const repo = plainRepo();
  repo.commit(
    'fix: take the lock (#412)\n\nLines from two threads\nwere interleaved.\n\nSigned-off-by: Zebra <z@example.com>',
  );
  expect(repo.json('search', 'interleave').messages).toEqual([
    {
      sha: repo.head(),
      subject: 'fix: take the lock (#412)',
      body: 'Lines from two threads\nwere interleaved.',
      date: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
      pr: 412,
      reason: 'matches interleave',
      matches: ['interleaved'],
      excerpt: 'Lines from two threads were interleaved.',
    },
  ]);
  expect(subjects(repo, 'zebra'), 'a trailer').toEqual([]);
});

test('the matching words are named, and coloured where there is colour', () => {
  const repo = plainRepo();
  repo.write('DEBUG_LOG.md', dlLog(dlEntry(1, { Symptom: 'Two zebras.' })));
  expect(repo.ok('search', 'zebra').out).toMatch(
    /Symptom: Two zebras\.\n {2}DEBUG_LOG.md:\d+ {2}matches zebras/,
  );
  expect(repo.ok('search', 'zebra', { env: { FORCE_COLOR: '1', NO_COLOR: '' } }).out).toContain(
    'Two \x1b[33mzebras\x1b[39m.',
  );
});

test.each([
  ['a typo', 'interleavd'],
  ['swapped first letters', 'niterleaved'],
  ['one Chinese letter', '锁'],
  ['a one-letter word', 'x'],
  ['a version', '20.11'],
])('a message is found by %s', (_, query) => {
  const repo = plainRepo();
  repo.commit('fix: lines\n\nInterleaved at x on Node 20.11, 出现死锁.');
  expect(subjects(repo, query)).toEqual(['fix: lines']);
});

test('log commits are left out, and take no place under the limit', () => {
  const repo = plainRepo();
  repo.commit('feat: a stable for the zebra and the horse');
  for (const n of [1, 2, 3]) repo.commit('docs: zebra', { 'DEBUG_LOG.md': dlLog(dlEntry(n)) });
  expect(subjects(repo, 'zebra', '--limit', '1')).toEqual(['feat: a stable for the zebra and the horse']);
});

test("a merge is found by its author's words, and not by its branch's name", () => {
  const repo = plainRepo();
  repo.must(
    'git switch -qc zebra && git commit -q --allow-empty -m one && git switch -q main && git merge -q --no-ff --no-edit zebra',
  );
  expect(subjects(repo, 'zebra')).toEqual([]);
  repo.must('git commit -q --amend -m "Merge branch \'zebra\'" -m "Stripes are ready."');
  expect(subjects(repo, 'stripes')).toEqual(["Merge branch 'zebra'"]);
});

test('a new or amended commit does not have the history indexed again', () => {
  const repo = repoWithHistory(1000);
  const counts = { cold: indexed(repo), warm: indexed(repo) };
  repo.must('git commit -q --amend --allow-empty -m "feat: tapir"');
  counts.amended = indexed(repo);
  repo.commit('feat: zebra');
  counts.committed = indexed(repo);
  expect(counts).toEqual({ cold: 1001, warm: 0, amended: 200, committed: 1 });
  expect(subjects(repo, 'zebra', 'tapir', '17', '999').sort()).toEqual([
    'feat: horse 17',
    'feat: tapir',
    'feat: zebra',
  ]);
});

test.each([
  ['an amend', 'git commit -q --amend -m "feat: tapir"'],
  ['a reset', 'git reset -q --hard HEAD~'],
  ['another branch', 'git switch -qc other HEAD~'],
  [
    'garbage collection',
    'git reset -q --hard HEAD~ && git reflog expire --expire=now --all && git gc -q --prune=now',
  ],
])('a commit is gone from the results after %s', (_, script) => {
  const repo = plainRepo();
  repo.commit('feat: old zebra');
  repo.commit('feat: new zebra');
  expect(subjects(repo, 'zebra')).toHaveLength(2);
  repo.must(script);
  expect(subjects(repo, 'zebra')).toEqual(['feat: old zebra']);
});

test('a shallow clone finds older commits once it is deepened', () => {
  const repo = plainRepo();
  repo.commit('feat: old zebra');
  repo.commit('feat: new zebra');
  repo.must('git clone -q --depth 1 "file://$PWD" ../shallow');
  const clone = repo.at('shallow');
  expect(subjects(clone, 'zebra')).toEqual(['feat: new zebra']);
  clone.git('fetch', '-q', '--unshallow');
  expect(subjects(clone, 'zebra')).toHaveLength(2);
});

test('a damaged index of messages only costs time', () => {
  const repo = repoWithHistory(500);
  subjects(repo, 'horse');
  const folder = repo.path('.git/loghooks/cache/messages');
  for (const name of readdirSync(folder))
    if (!name.startsWith('manifest')) writeFileSync(join(folder, name), 'damaged');
  expect(subjects(repo, '17')).toEqual(['feat: horse 17']);
  expect(indexed(repo)).toBe(0);
});

test('messages are found where no cache can be written', () => {
  const repo = plainRepo();
  repo.commit('feat: zebra');
  repo.write('.git/loghooks', '');
  expect(subjects(repo, 'zebra')).toEqual(['feat: zebra']);
});

test('a repository with no commit has no messages', () => {
  const folder = emptyFolder();
  folder.must('git init -q');
  expect(folder.json('search', 'zebra')).toEqual({ version: 1, records: [], messages: [] });
});

test("a project's own notes are found by their sections", () => {
  const repo = plainRepo();
  repo.commit('docs: stripes', {
    'DEVLOG.md': '# Log\n\n## Horses\n\nThey run.\n\n## Stripes\n\nZebras have them.\n',
  });
  expect(repo.json('search', 'zebra').records).toMatchObject([
    { log: 'notes', title: 'Stripes', matches: ['Zebras'] },
  ]);
});

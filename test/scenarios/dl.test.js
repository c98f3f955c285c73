import { expect, test } from 'vitest';
import { fixture } from '../support/samples.js';
import { DL_ANSWERS, emptyFolder, installedRepo, suggested } from '../support/sandbox.js';
import { atTerminal, DOWN, ENTER, MENU } from '../support/terminal.js';

function folderWith(name) {
  const folder = emptyFolder();
  folder.write('DEBUG_LOG.md', fixture(`debug-log/${name}.md`));
  return folder;
}

function repoWith(name, files) {
  const repo = installedRepo();
  repo.stage({ 'DEBUG_LOG.md': fixture(`debug-log/${name}.md`), ...files });
  repo.must('git commit -qm old && git push -q', { env: { LOGHOOKS: '0' } });
  return repo;
}

const ids = (repo, ...args) => repo.json('dl', ...args).entries.map(({ id }) => Number(id.slice(3)));

test('the reading commands need no repository, and search upward or take --log', () => {
  const folder = folderWith('shop');
  folder.write('deep/er/empty.md', '# DEBUG_LOG\n');
  expect(folder.ok('dl', 'lint', '--strict', { cwd: 'deep/er' }).out).toBe(
    '5 entries (4 active, 1 obsolete), all valid.\n',
  );
  expect(folder.ok('dl', '--log', 'deep/er/empty.md', 'lint').out).toContain('no entries yet');
  expect(folder.cli('dl', 'lint', '--log', 'absent.md').code).toBe(2);
});

test('query: AND between flags, OR within one', () => {
  const folder = folderWith('shop');
  expect(ids(folder, 'query', '--tag', 'retry', '--tag', '#RSC')).toEqual([2, 3, 4, 5]);
  expect(
    ids(folder, 'query', '--tag', 'web', '--severity', 'Incident', '--category', 'race condition'),
  ).toEqual([2]);
  expect(ids(folder, 'query', '--text', 'CLOCK', '--include-obsolete')).toEqual([1, 5]);
  expect(ids(folder, 'query', '--file', 'Sync', '--id', '3', '--id', 'DL-004')).toEqual([3]);
  expect(folder.ok('dl', 'query', '--id', '2', '--full').out).toContain('| **Environment** | React 18.3');
});

test('stats counts, draws bars and finds clusters', () => {
  const folder = folderWith('shop');
  expect(folder.json('dl', 'stats')).toMatchObject({
    active: 4,
    tags: { Retry: 3 },
    tracks: { web: 2 },
    iterations: { 2: 3, 6: 1 },
    manyIterations: ['DL-003'],
  });
  const { out } = folder.ok('dl', 'stats', '--top', '1');
  expect(out).toMatch(/Race Condition +3 █+\n/);
  expect(out).not.toContain('API Change');
  expect(folder.json('dl', 'stats', '--promote-threshold', '4').clusters).toEqual([]);
});

test('dl doctor warns, and fails only on a dead Artifact', () => {
  const folder = folderWith('shop');
  const checks = (...flags) =>
    folder
      .json('dl', 'doctor', ...flags)
      .findings.map(({ check, message }) => `${check} ${message.slice(0, 6)}`);
  expect(checks()).toEqual(
    expect.arrayContaining(['dl-stale DL-003', 'dl-reflection DL-003', 'dl-cluster Race C']),
  );
  expect(checks('--stale-days', '0', '--promote-threshold', '9')).toEqual(['dl-reflection DL-003']);
  folder.ok('dl', 'doctor');
  folder.write('DEBUG_LOG.md', fixture('debug-log/errors/dead-link.md'));
  expect(folder.cli('dl', 'doctor').code).toBe(1);
});

test('supersede is a dry run unless --write, and then both halves agree', () => {
  const folder = folderWith('shop');
  expect(folder.ok('dl', 'supersede', 'DL-002', '--title', 'Keys are automatic').out).toContain(
    '### DL-006 — Keys are automatic',
  );
  expect(folder.read('DEBUG_LOG.md')).toBe(fixture('debug-log/shop.md'));
  folder.ok(
    'dl',
    'supersede',
    '2',
    '--title',
    'Keys are automatic',
    '--severity',
    'informational',
    '--write',
  );
  expect(folder.read('DEBUG_LOG.md')).toMatch(
    /DL-002 — \[OBSOLETE\] Double charge[\s\S]*\|\n\n> Supersedes DL-002.\n$/,
  );
  expect(new Set(folder.json('dl', 'lint').problems.map(({ rule }) => rule))).toEqual(
    new Set(['placeholder']),
  );
  for (const id of ['DL-002', 'DL-099']) expect(folder.cli('dl', 'supersede', id).code, id).toBe(2);
});

test("promote turns a cluster into a rule in the authors' own words, once", () => {
  const folder = folderWith('shop');
  expect(folder.ok('dl', 'promote').out).toContain('### R-001 — Claim a job before you run it.');
  expect(folder.exists('PREVENTION_RULES.md')).toBe(false);
  folder.ok('dl', 'promote', '--tag', 'Retry', '--rule', 'Make retries safe', '--write');
  folder.ok('dl', 'promote', '--write');
  folder.ok('dl', 'promote', 'DL-005', '--write');
  expect(folder.read('PREVENTION_RULES.md').match(/^### .*|DL refs.*/gm)).toEqual([
    '### R-001 — Make retries safe',
    'DL refs:** DL-002, DL-003, DL-004',
    '### R-002 — Format times in client components only.',
    'DL refs:** DL-005',
  ]);
});

test('a drifted log is reported by line, stays findable, and blocks no new work', () => {
  const repo = repoWith('drifted');
  const { out, code } = repo.cli('dl', 'lint');
  expect(code).toBe(1);
  for (const text of [
    'version 1 entry',
    'The nearest is Runtime Crash',
    'The nearest is Root Cause Context',
    'a bare |',
    '"### DL-003 — Double charge"',
    'DL-UI-3:',
  ])
    expect(out).toContain(text);
  expect(repo.json('dl', 'query', '--text', 'zebra', '--text', 'hover').entries.map(({ id }) => id)).toEqual([
    'DL-003',
    'DL-UI-3',
  ]);
  expect(repo.json('dl', 'query', '--id', '2').entries[0].fields.Symptom).toBe('`a | b` failed.');
  repo.commit('fix: bug');
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.read('DEBUG_LOG.md')).toContain('### DL-004 — Bug');
  expect(repo.push().code).toBe(0);
});

test('relevant ranks, explains, follows renames and successors, and marks other versions', () => {
  const repo = repoWith('shop', {
    'src/api/pay.ts': 'export const pay = 1;\n',
    'package.json': '{ "dependencies": { "react": "^19.0.0" } }',
  });
  repo.must('git mv src/api/pay.ts src/api/charge.ts && git commit -qm "refactor: rename"', {
    env: { LOGHOOKS: '0' },
  });
  expect(repo.json('dl', 'relevant', 'src/api/charge.ts', 'jobs/a.js').entries).toMatchObject([
    {
      id: 'DL-002',
      reason: expect.stringContaining('renamed'),
      otherVersion: expect.stringContaining('react 18'),
    },
    { id: 'DL-004', reason: 'names the folder jobs/', otherVersion: null },
  ]);
  expect(repo.ok('dl', 'relevant', 'app/Clock.tsx').out).toMatch(/^DL-005[\s\S]*supersedes DL-001/);
  expect(ids(repo, 'relevant', 'app/Clock.tsx', '--include-obsolete')).toEqual([5, 1]);
  expect(ids(repo, 'relevant', 'src/other/index.ts')).toEqual([]);
  expect(ids(repo, 'relevant', '--diff', 'HEAD~..HEAD')).toEqual([2]);
  repo.stage({ 'app/src/main/SyncService.kt': '' });
  expect(ids(repo, 'relevant', '--staged')).toEqual([3]);
  expect(
    repo.ok('dl', 'relevant', '--trace', '-', { input: '  File "/srv/worker/tasks.py", line 3, in run\n' })
      .out,
  ).toMatch(/^DL-004/);
  const messages = repo
    .json('doctor')
    .findings.filter(({ check }) => check === 'dl-files')
    .map(({ message }) => message);
  expect(messages).toContain('DL-002 names "src/api/pay.ts", which was renamed to src/api/charge.ts.');
  expect(messages.join()).not.toContain('SyncService');
});

test('after a commit, the hook shows up to three rules within its one Node start', () => {
  const repo = repoWith('shop');
  const starts = repo.countStarts('node');
  repo.stage({
    'src/api/pay.ts': '1',
    'jobs/a.js': '1',
    'app/Time.tsx': '1',
    'app/src/x/SyncService.kt': '1',
  });
  const { out } = repo.sh('git commit -qm "feat: work"');
  expect(out).toContain(
    'DL-002 applies to src/api/pay.ts: Send an idempotency key with every retried POST.\n',
  );
  expect(out.match(/applies to/g).length).toBe(3);
  expect(starts()).toBe(1);
  repo.must('git mv src/api/pay.ts src/charge.ts && git commit -qm "refactor: move"');
  expect(
    repo.sh('git switch -qc next && echo 2 >src/charge.ts && git commit -qam "feat: more"').out,
  ).toContain('DL-002 applies to src/charge.ts');
});

test('a likely fix gets the offer and never blocks, and teams add their own patterns', () => {
  const repo = installedRepo();
  repo.configure({ fixDetection: { include: ['^BUG-\\d+'], exclude: ['^chore '] } });
  repo.stage();
  const { out } = repo.sh('git commit -qm "Fix crash on empty cart"');
  for (const message of ['BUG-12 cart', 'chore fix crash', 'feat: fix crash']) repo.commit(message);
  const commits = repo.json('status').commits.slice(1);
  expect(Object.fromEntries(commits.map(({ subject, fix }) => [subject, fix]))).toEqual({
    'Fix crash on empty cart': 'likely',
    'BUG-12 cart': 'likely',
    'chore fix crash': 'no',
    'feat: fix crash': 'no',
  });
  repo.draft();
  expect(repo.push('--dry-run').code).toBe(0);
  repo.must(suggested(out, 'entry too:'));
});

test('drafting asks whether it is an old bug, for a reflection, and about an incident file', async () => {
  const repo = repoWith('shop');
  repo.stage({ 'src/api/pay.ts': '1' });
  const terminal = atTerminal(repo, 'git commit -qm "Fix the crash on retry"');
  await terminal.on('Is this DL-002 again?');
  await terminal.on(MENU, `f${ENTER}`);
  const answers = [
    ['Symptom', 'A crash.'],
    ['why did it happen', 'A null.'],
    ['Prevention rule', 'Check the cart before any retry.'],
    ['matter?', 'It may be gone.'],
    ['Logic Bug', ''],
    ['Other', ''],
    ['Title', ''],
    ['Fix:', ''],
    ['Iterations', '5'],
    ['assumption', 'That it was set.'],
    ['Environment', ''],
    ['#Retry', ''],
    ['File(s)', ''],
    ['incident file', DOWN],
  ];
  for (const [question, answer] of answers) await terminal.on(question, answer + ENTER);
  await terminal.exit();
  expect(repo.json('dl', 'query', '--id', '6').entries[0].fields).toMatchObject({
    'Root Cause Context': 'A null. Reflection: That it was set.',
    Artifact: '`.debug-log/incidents/DL-006.md`',
  });
  expect(repo.read('.debug-log/incidents/DL-006.md')).toContain('A crash.');
  expect(repo.status()).toBe('');
  expect(repo.push().code).toBe(0);
});

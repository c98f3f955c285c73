import { expect, test } from 'vitest';
import { shaOf } from '../support/history.js';
import { openFixture } from './fixture.js';

const RECORDS = {
  devlog: { word: 'apples', path: 'docs/devlog/main/2025-06-02-09-20-00-apples.md' },
  journal: { word: 'bananas', path: 'docs/devlog.md' },
  devday: { word: 'cherries', path: 'docs/days/devday_20250602.md' },
  simplelog: { word: 'damsons', path: 'docs/simple/2025-06-02.md' },
  memory: { word: 'figs', path: 'easy-memory/2025-06-02.log' },
};

test('every log, the waiver and the config pass lint and doctor', () => {
  const repo = openFixture('logs');
  expect(repo.json('lint')).toMatchObject({ ok: true, problems: [] });
  expect(repo.json('dl', 'lint', '--strict')).toMatchObject({ ok: true, problems: [] });
  expect(repo.json('doctor').ok).toBe(true);
  // A later release may write other hook scripts, which doctor then offers to update.
  repo.ok('doctor', '--fix');
  // The entries are as old as the fixture.
  expect(repo.json('doctor').findings.filter(({ check }) => check !== 'dl-stale')).toEqual([]);
});

test('the gate honours every log, the waiver, the config and the baseline, in a fresh clone too', () => {
  const repo = openFixture('logs');
  const states = {
    'feat(shop): before the install': 'exempt',
    'feat(shop): work in devlog': 'covered',
    'feat(shop): work in journal': 'covered',
    'feat(shop): work in devday': 'covered',
    'feat(shop): work in simplelog': 'covered',
    'feat(shop): work in memory': 'covered',
    'fix(shop): charge once': 'covered',
    'fix(shop): refund once': 'covered',
    'feat(shop): generated client': 'waived',
    'test(shop): ignored path': 'exempt',
    'feat(shop): ignored author': 'exempt',
  };
  const base = repo.head('origin/main');
  expect(repo.states('--base', base)).toMatchObject(states);
  expect(repo.push().code).toBe(0);
  expect(repo.clone('fresh').states('--base', base)).toMatchObject(states);
});

test("on a branch from before the install, this clone's copy of the baseline exempts a commit that it lists", () => {
  const repo = openFixture('logs');
  repo.git('switch', '-q', 'early');
  repo.commit('feat(shop): new work');
  expect(repo.states()).toMatchObject({
    'feat(shop): dated after the install': 'exempt',
    'feat(shop): new work': 'missing',
  });
});

test('gate.ignoreBranches lets a commit with no record through', () => {
  const repo = openFixture('logs');
  expect(repo.push('origin', 'unfinished').code).toBe(1);
  expect(repo.push('origin', 'unfinished:refs/heads/wip/totals').code).toBe(0);
});

test('fingerprints cover rewritten commits, and relink cites those commits', () => {
  const repo = openFixture('logs');
  repo.git('switch', '-q', 'rewritten');
  const subjects = ['feat(shop): in other words', 'feat(shop): amended', 'feat(shop): redated'];
  expect(repo.states()).toMatchObject(Object.fromEntries(subjects.map((subject) => [subject, 'covered'])));
  repo.ok('relink');
  const entries = repo.must('cat docs/devlog/rewritten/*');
  for (const subject of subjects) expect(entries, subject).toContain(`commit=${shaOf(repo, subject)}`);
});

test.each(Object.keys(RECORDS))('why and search find the %s record', (log) => {
  const repo = openFixture('logs');
  const { word, path } = RECORDS[log];
  const record = expect.objectContaining({
    log,
    path,
    commits: expect.arrayContaining([shaOf(repo, `feat(shop): work in ${log}`)]),
  });
  expect(repo.json('why', `src/${log}.js:1`).records).toContainEqual(record);
  expect(repo.json('search', word).records).toContainEqual(record);
});

test('why, search and context find the DEBUG_LOG entry', () => {
  const repo = openFixture('logs');
  const record = expect.objectContaining({
    log: 'debugLog',
    path: 'DEBUG_LOG.md',
    id: 'DL-001',
    commits: [shaOf(repo, 'fix(shop): charge once')],
  });
  expect(repo.json('why', 'src/pay.js').records).toContainEqual(record);
  expect(repo.json('search', 'idempotency').records).toContainEqual(record);
  expect(repo.json('context', 'src/pay.js').text).toContain(
    'Send an idempotency key with every retried POST.',
  );
});

test('why finds the reason of a waiver', () => {
  expect(openFixture('logs').ok('why', 'src/client.js:1').stdout).toContain('Only regenerates the client.');
});

test('saved answers finish a devlog entry and a DEBUG_LOG entry, committed as the config says', () => {
  const repo = openFixture('logs');
  repo.git('switch', '-q', 'unfinished');
  const before = repo.head();
  for (const args of [['draft'], ['dl', 'add']]) {
    // With no terminal, 0.1.0 does not write them unasked: it prints a command that holds them.
    const { code, out } = repo.cli(...args);
    if (code !== 0) repo.must(out.slice(out.lastIndexOf('.git/loghooks/loghooks ')));
  }
  expect(repo.must('cat docs/devlog/unfinished/*')).toContain('Totals were a cent short.');
  expect(repo.read('DEBUG_LOG.md')).toContain('Invoices did not add up.');
  const subjects = repo.subjects(`${before}..`);
  expect(new Set(subjects.map((subject) => subject.split(' ')[0]))).toEqual(new Set(['docs(log):']));
  expect(repo.push().code).toBe(0);
});

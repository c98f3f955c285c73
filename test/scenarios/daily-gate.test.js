import { describe, expect, test } from 'vitest';
import { advanceMain, shortOf } from '../support/history.js';
import { DAILY } from '../support/samples.js';
import { adopt, CLI, emptyFolder, plainRepo, short, suggested, TOKEN, template } from '../support/sandbox.js';
import { atTerminal, ENTER, MENU } from '../support/terminal.js';

const QUESTIONS = {
  journal: 'Goal',
  devday: "What's happening",
  simplelog: 'Log entry',
  memory: 'remembered',
};

const adopting = (name) =>
  template(() => {
    const repo = plainRepo();
    repo.commit('docs: old log', { [DAILY[name].path]: DAILY[name].text });
    adopt(repo);
    return repo;
  });
const KEEPING = Object.fromEntries(Object.keys(DAILY).map((name) => [name, adopting(name)]));
const repoKeeping = (name) => KEEPING[name]();

describe.each(Object.keys(DAILY))('%s', (name) => {
  test('is adopted, and leads from a blocked push through a rebase to an accepted one', () => {
    const repo = repoKeeping(name);
    expect(JSON.parse(repo.read('.loghooksrc.json'))).toMatchObject({
      logs: [name, 'debugLog'],
      primary: name,
    });
    const old = repo.commit('feat: work', { 'work.js': '1' });
    repo.must(suggested(repo.push().out, 'Write it:'));
    advanceMain(repo);
    repo.git('rebase', 'origin/main');
    expect(repo.sh(`git grep ${short(old)}`).stdout).toBe('');
    expect(repo.json('why', 'work.js').records).toMatchObject([
      { log: name, reason: expect.stringContaining(`it cites ${shortOf(repo, 'feat: work')}`) },
    ]);
    expect(repo.status()).toBe('');
    expect(repo.push().code).toBe(0);
    repo.edit(DAILY[name].path, (text) => text.replace('4be91c0', `4be91c0 ${TOKEN}`));
    expect(repo.sh('git commit -am leak')).toMatchObject({
      code: 1,
      out: expect.stringContaining('revoke it'),
    });
  });

  test('is written by the prompt, which asks its own questions', async () => {
    const repo = repoKeeping(name);
    repo.stage();
    const terminal = atTerminal(repo, 'git commit -qm "feat: work"');
    await terminal.on(MENU, `w${ENTER}`);
    await terminal.on(QUESTIONS[name], `Some words.${ENTER}`);
    await terminal.exit();
    expect(repo.states()).toEqual({ 'feat: work': 'covered' });
  });
});

test('ignored memory that cites nothing covers the commits after it, until the next push', () => {
  const repo = plainRepo();
  repo.write('.gitignore', 'easy-memory/\n');
  repo.ok('memory', 'init');
  adopt(repo);
  const note = (minutesAgo) => {
    const time = new Date(Date.now() - minutesAgo * 60_000).toISOString().slice(0, 16).replace('T', ':');
    repo.write(
      `easy-memory/${time.slice(0, 10)}.log`,
      `[ID:a] [REF:low] [FACT:true] About to add retries. [TIME:${time}]\n`,
    );
  };
  note(3);
  repo.commit('feat: work');
  expect(repo.push().code).toBe(1);
  note(0);
  repo.stage();
  repo.must('git commit -qm "feat: far off" --date=2090-01-01T00:00:00', {
    env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' },
  });
  expect(repo.states()).toEqual({ 'feat: work': 'covered', 'feat: far off': 'missing' });
  expect(repo.cli('doctor').out).toContain('CI cannot see it');
});

test("a linked worktree uses the main one's memory, and a rebase relinks it on disk", () => {
  const repo = plainRepo();
  repo.write('.gitignore', 'easy-memory/\n');
  repo.ok('memory', 'init');
  adopt(repo);
  repo.git('worktree', 'add', '-q', '-b', 'side', '../side');
  const side = repo.at('side');
  side.commit('feat: work');
  side.draft();
  advanceMain(repo);
  side.git('rebase', 'origin/main');
  expect(repo.ok('memory', 'today').stdout).toContain(`commits=${short(side.head())}`);
  expect(side.exists('easy-memory')).toBe(false);
  expect(side.subjects()).toEqual(['feat: work']);
  expect(side.push().code).toBe(0);
});

test('twenty processes that append at once all land, once each', () => {
  const repo = plainRepo();
  repo.ok('memory', 'init');
  const writers = [
    'log',
    'day note',
    'journal add --goal g --next n --did',
    'memory write --factual true --ref-level low --content',
  ];
  for (const writer of writers)
    repo.must(`for n in $(seq 20); do node ${CLI} ${writer} "entry-$n." & done; wait`);
  for (const folder of ['docs/logs', 'docs/devlog.md', 'easy-memory', 'docs/devlogs']) {
    const found = repo.must(`grep -rh entry- ${folder} | grep -v '^##'`).match(/entry-\d+/g);
    expect(found.length, folder).toBe(20);
    expect(new Set(found).size, folder).toBe(20);
  }
  expect(repo.json('lint').problems).toEqual([]);
});

test("a killed writer's lock does not block the next", () => {
  const folder = emptyFolder();
  folder.must('mkdir .loghooks.lock');
  folder.ok('log', 'After the crash.');
  expect(folder.must('ls -A')).toBe('docs');
});

test('a journal title that repeats the commit makes one bullet', () => {
  const repo = repoKeeping('journal');
  repo.commit('feat: some work');
  repo.ok('draft', '--title', 'some work', '--motivation', 'Customers asked for it.');
  expect(repo.read(DAILY.journal.path).match(/^- some work$/gim)).toHaveLength(1);
});

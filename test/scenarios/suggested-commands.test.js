import { expect, test } from 'vitest';
import { dlEntry, dlLog } from '../support/samples.js';
import { installedRepo, plainRepo, suggested, TOKEN, template } from '../support/sandbox.js';

const repoWithFix = template(() => {
  const repo = installedRepo();
  repo.commit('fix: double charge');
  return repo;
});

test.each([
  ['skip', '--no-commit'],
  ['draft', 'HEAD', '--no-commit', '--scope', 'api', '--scope', 'jobs', '--title', "It's $5"],
  ['dl', 'add', '--no-commit', '--incident', '--iterations', '2'],
])('the remedy for %s %s does what was asked', (...args) => {
  const repo = repoWithFix();
  const head = repo.head();
  const remedy = suggested(repo.cli(...args).out, 'Run:');
  for (const flag of args.filter((arg) => arg.startsWith('--'))) expect(remedy).toContain(flag);
  repo.must(remedy);
  expect({ head: repo.head(), isChanged: repo.status() !== '' }).toEqual({ head, isChanged: true });
});

test('the remedy for a draft with nothing waiting keeps its words', () => {
  const repo = repoWithFix();
  repo.draft();
  repo.must(suggested(repo.cli('draft', '--motivation', 'A second thought.').out, 'name its commits:'));
  expect(repo.must('grep -rl "A second thought" docs/devlog')).not.toBe('');
});

test('the remedy for --append with no entry to add to writes a new entry', () => {
  const repo = repoWithFix();
  const { out } = repo.cli('draft', '--append', '--motivation', 'A first thought.');
  repo.must(suggested(out, 'To write a new one:'));
  expect(repo.must('grep -rl "A first thought" docs/devlog')).not.toBe('');
});

test.each(['collect', 'guard'])('the remedy for --log before dl %s runs without that flag', (name) => {
  const repo = installedRepo();
  const remedy = suggested(repo.cli('dl', '--log', 'DEBUG_LOG.md', name).out, 'Leave out --log:');
  expect(remedy).toMatch(new RegExp(` dl ${name}$`));
  repo.must(remedy);
});

test.each([
  ['supersede', 'DL-001'],
  ['guard', 'DL-001', '--require', 'key'],
])('the remedy for dl %s on a superseded entry lists the entry that replaced it', (...args) => {
  const repo = installedRepo();
  const successor = dlEntry(2, { title: 'Successor', note: '> Supersedes DL-001.' });
  repo.write('DEBUG_LOG.md', dlLog(dlEntry(1, { title: '[OBSOLETE] First' }), successor));
  expect(repo.must(suggested(repo.cli('dl', ...args).out, 'To find that:'))).toContain('Successor');
});

test('a remedy never repeats a secret', () => {
  const repo = installedRepo();
  for (const args of [
    ['draft', '--motivation'],
    ['dl', 'add', '--symptom'],
    ['day', 'note', 'x', '--why'],
  ]) {
    const { code, out } = repo.cli(...args, `It is ${TOKEN}`);
    expect({ code, shows: out.includes(TOKEN) }, args.join(' ')).toEqual({ code: 2, shows: false });
  }
});

test.each([
  ['after', ['dl', 'lint', '--log', 'other/LOG.md']],
  ['before', ['dl', '--log', 'other/LOG.md', 'lint']],
])('--log %s the command is kept for another dl command', (_, args) => {
  const repo = plainRepo();
  repo.write('other/LOG.md', dlLog(dlEntry(1), dlEntry(1, { title: 'Again' })));
  repo.must(suggested(repo.cli(...args).out, 'Run:').replace(/ \(repeated-number\)$/, ''));
  expect(repo.read('other/LOG.md')).toContain('DL-002 — Again');
});

test('a new journal entry is suggested with its date and bullets', () => {
  const repo = plainRepo();
  repo.must(suggested(repo.cli('journal', 'add', '--date', '2026-01-02', '--did', 'Retries').out, 'Run:'));
  expect(repo.read('docs/devlog.md')).toMatch(/## 2026-01-02[\s\S]*- Retries/);
});

test("draft's flags are not passed to the command of another log", () => {
  const repo = plainRepo();
  repo.write('.loghooksrc.json', '{ "logs": ["debugLog"] }');
  repo.must(suggested(repo.cli('draft', 'HEAD', '--motivation', 'Needed.', '--no-commit').out, 'Run:'));
  expect(repo.must('git status --short DEBUG_LOG.md')).toBe('?? DEBUG_LOG.md');
});

test('an argument that begins with a dash stays an argument', () => {
  const repo = plainRepo();
  repo.must(suggested(repo.cli('day', 'note', '--why', 'It was slow.', '--', '-5% latency').out, 'Run:'));
  expect(repo.must('grep -rl -e "-5% latency" docs')).toContain('devday_');
});

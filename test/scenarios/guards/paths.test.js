import { expect, test } from 'vitest';
import { DEVLOG_PATH, devlogEntry, dlEntry, dlLog } from '../../support/samples.js';
import { installedRepo, snapshot } from '../../support/sandbox.js';

/** Makes `path` a link to `target`, which counts from the repository's root. */
function link(repo, path, target) {
  repo.must(`mkdir -p "$(dirname ${path})" && ln -sfn "$PWD/${target}" ${path}`);
}

test.each([
  ['a devlog entry', DEVLOG_PATH, devlogEntry(), ['search', 'receivers']],
  ['the debug log', 'DEBUG_LOG.md', dlLog(dlEntry(1)), ['context', 'src/api/pay.ts']],
  ['the config', '.loghooksrc.json', '{}', ['status']],
  ['the local config', '.loghooksrc.local.json', '{}', ['status']],
  [
    'the baseline',
    '.loghooks/baseline.json',
    '{"version":1,"installedAt":"2090-01-01","commits":[]}',
    ['status'],
  ],
])('%s is not read through a link that leads outside', (_, path, text, args) => {
  const repo = installedRepo();
  repo.write('../outside/file', text);
  link(repo, path, '../outside/file');
  expect(repo.cli(...args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(path) });
});

test('one link to the outside among many entries is not read either', () => {
  const repo = installedRepo();
  // Above 50 files, a log is read in a faster way.
  for (let n = 0; n < 60; n++) repo.write(DEVLOG_PATH.replace('.md', `-${n}.md`), devlogEntry());
  repo.write('../outside/file', devlogEntry());
  link(repo, DEVLOG_PATH, '../outside/file');
  expect(repo.cli('search', 'receivers')).toMatchObject({ code: 2, stdout: '' });
});

test('a link to a file that does not exist yet makes none outside', () => {
  const repo = installedRepo();
  link(repo, 'docs/devlog.md', '../made.md');
  const { code } = repo.cli('journal', 'add', '--goal', 'Rest', '--did', 'Slept', '--next', 'More');
  expect({ code, made: repo.exists('../made.md') }).toEqual({ code: 2, made: false });
});

test('a link into .git is not written through', () => {
  const repo = installedRepo();
  link(repo, 'docs/logs', '.git/hooks');
  const before = snapshot(repo, '.git/hooks');
  expect(repo.cli('log', 'A note.').code).toBe(2);
  expect(snapshot(repo, '.git/hooks')).toBe(before);
});

test('a configured folder in .git is not written to', () => {
  const repo = installedRepo();
  repo.write('.loghooksrc.local.json', '{ "simplelog": { "root": ".git/notes" } }');
  const { code } = repo.cli('log', 'A note.');
  expect({ code, made: repo.exists('.git/notes') }).toEqual({ code: 2, made: false });
});

test.each([
  ['simplelog', { root: '../outside' }],
  ['devday', { logDir: '../outside' }],
])('a %s folder outside the repository is an error in the config', (log, settings) => {
  const repo = installedRepo();
  repo.write('.loghooksrc.local.json', JSON.stringify({ [log]: settings }));
  expect(repo.cli('status')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('.loghooksrc.local.json'),
  });
});

test('a log that is staged as a link to the outside is not committed', () => {
  const repo = installedRepo();
  repo.write('../outside/entry.md', devlogEntry());
  link(repo, DEVLOG_PATH, '../outside/entry.md');
  const before = repo.head();
  expect(repo.sh('git add -A && git commit -m "docs: link"').code).toBe(1);
  expect(repo.head()).toBe(before);
});

test.each(['AGENTS.md', 'CLAUDE.md', '.claude/settings.json'])(
  'install --agents does not write through %s when it leads outside',
  (path) => {
    const repo = installedRepo();
    repo.write('../outside/file', '{}\n');
    link(repo, path, '../outside/file');
    expect(repo.cli('install', '--agents').code).toBe(2);
    expect(repo.read('../outside/file')).toBe('{}\n');
  },
);

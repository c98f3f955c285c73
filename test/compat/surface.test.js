import { expect, test } from 'vitest';
import { emptyFolder } from '../support/sandbox.js';
import { answerTo, CALLS } from './calls.js';
import { openFixture, readFixture } from './fixture.js';

/** Each of these conflicts with another flag of its command, so it is tried by itself. */
const EXCLUSIVE = ['--incident', '--remove', '--move-to=did', '--position=1'];

test.each(Object.entries(readFixture('flags.json')))('"%s" takes its flags', (command, flags) => {
  const folder = emptyFolder();
  const alone = flags.filter((flag) => EXCLUSIVE.includes(flag)).map((flag) => [flag]);
  for (const group of [flags.filter((flag) => !EXCLUSIVE.includes(flag)), ...alone]) {
    // The first unknown flag is the one that is named, and the command does not run.
    expect(folder.cli(...command.split(' '), ...group, '--no-such-flag')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--no-such-flag'),
    });
  }
});

test.each(Object.entries(readFixture('answers.json')))(
  'exit codes and JSON keys hold for %s',
  (situation, answers) => {
    const repo = openFixture('logs');
    CALLS[situation].prepare?.(repo);
    for (const [call, recorded] of Object.entries(answers)) {
      const { code, keys } = answerTo(repo, call);
      const lostKeys = recorded.keys.filter((key) => !keys.includes(key));
      expect.soft({ code, lostKeys }, call).toEqual({ code: recorded.code, lostKeys: [] });
    }
  },
);

test('JSON has version 1', () => {
  expect(openFixture('logs').json('status').version).toBe(1);
});

test.each([
  ['.loghooksrc', '{ "commitMessage": "log: {title}" }'],
  ['.loghooksrc.yaml', 'commitMessage: "log: {title}"'],
  ['.loghooksrc.yml', 'commitMessage: "log: {title}"'],
  ['.loghooksrc.local.json', '{ "commitMessage": "log: {title}" }'],
  ['package.json', '{ "loghooks": { "commitMessage": "log: {title}" } }'],
])('settings are read from %s', (name, text) => {
  const repo = emptyFolder();
  repo.must('git init -q --template=');
  repo.commit('feat: work', { 'a.js': '1\n', [name]: text });
  repo.draft('HEAD');
  expect(repo.subjects('HEAD~..')).toEqual([expect.stringMatching(/^log: /)]);
});

test('every value of the settings with a fixed list is taken, and gate.mode decides the push', () => {
  const repo = openFixture('logs');
  const pushWith = (mode, relink, fileNamingScheme) => {
    repo.write(
      '.loghooksrc.local.json',
      JSON.stringify({ gate: { mode }, relink, devday: { fileNamingScheme } }),
    );
    return repo.push('--dry-run', 'origin', 'unfinished').code;
  };
  expect({
    block: pushWith('block', 'commit', 'flat'),
    warn: pushWith('warn', 'worktree', 'yearMonth'),
    off: pushWith('off', 'off', 'flat'),
  }).toEqual({ block: 1, warn: 0, off: 0 });
});

test("LOGHOOKS=0 turns our hooks off, and the user's own still run", () => {
  const repo = openFixture('plain');
  repo.must('echo 1 >a.js && git add -A && git commit -qm "feat: work" && git push -q', {
    env: { LOGHOOKS: '0' },
  });
  expect(repo.read('../seen')).toBe('ran\n');
});

test('FORCE_COLOR turns colour on, and NO_COLOR off', () => {
  const repo = openFixture('logs');
  expect(repo.ok('status', { env: { FORCE_COLOR: '1' } }).out).toContain('\x1b[');
  expect(repo.ok('status', { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).out).not.toContain('\x1b[');
});

test('LOGHOOKS_DEBUG=1 leaves the JSON on stdout as it is', () => {
  const repo = openFixture('logs');
  expect(repo.ok('status', '--json', { env: { LOGHOOKS_DEBUG: '1' } }).stdout).toBe(
    repo.ok('status', '--json').stdout,
  );
});

test.each(['CI_MERGE_REQUEST_DIFF_BASE_SHA', 'CI_COMMIT_BEFORE_SHA', 'GITHUB_EVENT_PATH'])(
  'check takes its base from %s',
  (name) => {
    const repo = openFixture('logs');
    const base = repo.head('HEAD~');
    repo.write('../event.json', JSON.stringify({ pull_request: { base: { sha: base } } }));
    const env = { [name]: name === 'GITHUB_EVENT_PATH' ? repo.path('../event.json') : base };
    const { commits } = JSON.parse(repo.cli('check', '--json', { env }).stdout);
    expect(commits.map(({ sha }) => sha)).toEqual([repo.head()]);
  },
);

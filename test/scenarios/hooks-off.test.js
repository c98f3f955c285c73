import { expect, test } from 'vitest';
import { adopt, installedRepo, plainRepo, snapshot } from '../support/sandbox.js';

const offBy = (value) => ({
  env: { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'core.hooksPath', GIT_CONFIG_VALUE_0: value },
});

test.each(['', '/dev/null'])(
  'doctor --fix changes nothing where the environment sets core.hooksPath to "%s"',
  (value) => {
    const repo = plainRepo();
    repo.write('.git/hooks/commit-msg', '#!/bin/sh\n', 0o755);
    adopt(repo);
    const before = snapshot(repo, '.git/hooks .git/config');
    expect(repo.ok('doctor', '--fix', offBy(value)).out).toMatch(/turns git's hooks off.*\n.*loghooks check/);
    expect(snapshot(repo, '.git/hooks .git/config')).toBe(before);
  },
);

test('an install from such a shell works in every other', () => {
  const repo = plainRepo();
  repo.ok('install', offBy(''));
  repo.commit('feat: work');
  expect(repo.push().out).toContain('push blocked');
});

test.each([offBy(''), { env: { LOGHOOKS: '0' } }])(
  'status says that the hooks are off, and names check: %j',
  (options) => {
    expect(installedRepo().ok('status', options).out).toMatch(/hooks off.*loghooks check/);
  },
);

test('status says nothing of a variable for a hook manager that is not in use', () => {
  expect(installedRepo().ok('status', { env: { HUSKY: '0' } }).out).not.toContain('hooks off');
});

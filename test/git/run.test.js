import { expect, onTestFinished, test, vi } from 'vitest';
import { git, gitBytes, tryGit } from '../../src/git/run.ts';
import { plainRepo } from '../support/sandbox.js';

function setEnv(name, value) {
  vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

test('a command that prints nothing ends without a wait', async () => {
  const { dir } = plainRepo();
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  expect(await git({ root: dir }, ['diff', '--quiet'])).toBe('');
  expect(timers.mock.calls.map(([, ms]) => ms)).not.toContain(50);
});

test('a failure gives its exit code and its message', async () => {
  const result = await tryGit({ root: plainRepo().dir }, ['cat-file', '-p', 'absent']);
  expect(result).toMatchObject({ code: 128, stderr: expect.stringContaining('absent') });
});

test('bytes that are not text come back unchanged', async () => {
  const [repo, bytes] = [plainRepo(), Buffer.of(0xff, 0, 0xfe, 10)];
  repo.commit('feat: data', { data: bytes });
  expect(await gitBytes({ root: repo.dir }, ['cat-file', 'blob', 'HEAD:data'])).toEqual(bytes);
});

test("the user's own -c settings reach git", async () => {
  setEnv('GIT_CONFIG_PARAMETERS', "'gpg.program=my-signer'");
  expect(await git({ root: plainRepo().dir }, ['config', 'gpg.program'])).toBe('my-signer\n');
});

test("an editor's pathspec setting is kept from git, and stays in the process", async () => {
  setEnv('GIT_LITERAL_PATHSPECS', '1');
  expect(await git({ root: plainRepo().dir }, ['ls-files', '*.md'])).toBe('README.md\n');
  expect(process.env.GIT_LITERAL_PATHSPECS).toBe('1');
});

import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { isObject } from '../base/collections.ts';
import { VERSION } from '../base/version.ts';
import { readCache } from '../files/read.ts';
import { remove } from '../files/write.ts';
import type { Repo } from '../git/repo.ts';
import type { Host } from './hosts/host.ts';
import type { HookName } from './shims.ts';

export type Probe = { version: string; program: string } | { fault: string };

const ARGUMENTS: Partial<Record<string, string[]>> = {
  'pre-push': ['origin', '.'],
  'post-rewrite': ['amend'],
};
const TIMEOUT_MS = 20_000;

/** Executes a hook as git would, and sees whether loghooks answers. The user's own hooks are not run. */
export async function probeHook(repo: Repo, host: Host, hook: HookName): Promise<Probe> {
  // A file that is known not to be ours is not executed: it could be anything.
  const fault = host.findFault(hook);
  if (fault) return { fault };
  const folder = mkdtempSync(join(tmpdir(), 'loghooks-'));
  try {
    const answerFile = join(folder, 'answer');
    const call = [host.entry(hook), ...(ARGUMENTS[hook] ?? [])];
    const [file = '', ...args] = process.platform === 'win32' ? ['sh', ...call] : call;
    const env = { LOGHOOKS_PROBE: answerFile, LOGHOOKS: '1' };
    const result = await execa(file, args, {
      cwd: repo.root,
      env,
      input: '',
      all: true,
      reject: false,
      timeout: TIMEOUT_MS,
    });
    const answer = readCache(answerFile);
    if (isObject(answer)) return { version: String(answer.version), program: String(answer.program) };
    const said = (result.all ?? '').split('\n').find((line) => line.trim() !== '');
    return {
      fault: `does not reach loghooks${said ? ` (${said.replace(/^loghooks: \S+ could not run: |\.$/g, '')})` : ''}`,
    };
  } finally {
    remove(folder);
  }
}

/** The hook's side of a probe. */
export function answerProbe(answerFile: string): void {
  writeFileSync(answerFile, JSON.stringify({ version: VERSION, program: process.argv[1] }), { flag: 'wx' });
}

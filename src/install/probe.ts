import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import type { Repo } from '../git/repo.ts';
import { isObject } from '../system/collections.ts';
import { readJsonIfValid } from '../system/read-files.ts';
import { VERSION } from '../system/version.ts';
import { remove } from '../system/write-files.ts';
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
    // The switches that turn hooks off in this shell are reported by themselves.
    const env = { LOGHOOKS_PROBE: answerFile, LOGHOOKS: '1', HUSKY: '1', LEFTHOOK: '1' };
    let output = '';
    for (const call of host.probes(hook, ARGUMENTS[hook] ?? [])) {
      if (output && !/unknown flag|flag provided but not defined/.test(output)) break;
      const [file = '', ...args] = process.platform === 'win32' && call[0] !== 'sh' ? ['sh', ...call] : call;
      const result = await execa(file, args, {
        cwd: repo.root,
        env,
        input: '',
        all: true,
        reject: false,
        timeout: TIMEOUT_MS,
      });
      const answer = readJsonIfValid(answerFile);
      if (isObject(answer)) return { version: String(answer.version), program: String(answer.program) };
      output = result.all || '\n';
    }
    const said = /could not run: (.*)/.exec(output)?.[1] ?? output.trim().split('\n')[0];
    return { fault: `does not reach loghooks${said ? ` (${said.replace(/\.$/, '')})` : ''}` };
  } finally {
    remove(folder);
  }
}

/** The hook's side of a probe. */
export function answerProbe(answerFile: string): void {
  writeFileSync(answerFile, JSON.stringify({ version: VERSION, program: process.argv[1] }), { flag: 'wx' });
}

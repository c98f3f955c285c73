import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { attempt } from '../system/errors.ts';
import type { Commit } from './commits.ts';

const MAX_ANCESTORS = 10;

/** Whether the commit that pre-commit runs for amends HEAD. Git does not tell the hook. */
export function isBeingAmended(head: Commit): boolean {
  const args = findCommitArguments();
  if (args) return args.some((arg) => arg.length > 3 && '--amend'.startsWith(arg));
  // An amend keeps the author date, which git exports to the hook.
  return process.env.GIT_AUTHOR_DATE?.startsWith(`@${head.authorTime} `) ?? false;
}

/** The arguments of the `git commit` that started this process, where /proc shows them. */
function findCommitArguments(): string[] | undefined {
  let pid: string | undefined = String(process.ppid);
  for (let depth = 0; pid && depth < MAX_ANCESTORS; depth++) {
    const read = (name: string) => attempt(() => readFileSync(`/proc/${pid}/${name}`, 'utf8'));
    const [program = '', ...args] = read('cmdline')?.split('\0') ?? [];
    if (basename(program) === 'git' && args.includes('commit')) return args;
    pid = read('status')?.match(/^PPid:\s*(\d+)/m)?.[1];
  }
  return undefined;
}

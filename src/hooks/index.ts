import { writeFileSync } from 'node:fs';
import { loadProject, type Project } from '../core/project.ts';
import { openHookRepo } from '../git/repo.ts';
import { type ExitCode, UserError } from '../system/errors.ts';
import { VERSION } from '../system/version.ts';
import { ignoringUnknownKeys } from './unknown-keys.ts';

type Hook = (project: Project, args: string[]) => Promise<ExitCode>;

// Each is loaded on demand: a hook runs on every commit, and pays only for its own code.
const HANDLERS: Record<string, () => Promise<Hook>> = {
  'pre-commit': async () => (await import('./pre-commit.ts')).preCommit,
  'post-commit': async () => (await import('./post-commit.ts')).postCommit,
  'post-rewrite': async () => (await import('./post-rewrite.ts')).postRewrite,
  agent: async () => (await import('./agent/index.ts')).agent,
  'pre-push': async () => (await import('./pre-push.ts')).prePush,
};

/** The entry for the shims: `loghooks hook <name> [arguments]`. */
export async function runHook([name = '', ...args]: string[]): Promise<ExitCode> {
  const names = Object.keys(HANDLERS);
  const handler = names.includes(name) && HANDLERS[name];
  if (!handler)
    throw new UserError(`there is no hook named "${name}".`, `The hooks are: ${names.join(', ')}.`);
  const { LOGHOOKS, LOGHOOKS_OWN_COMMIT, LOGHOOKS_PROBE } = process.env;
  if (LOGHOOKS_PROBE) {
    // `doctor` is testing the hook, and reads the answer from this file.
    const answer = JSON.stringify({ version: VERSION, program: process.argv[1] });
    writeFileSync(LOGHOOKS_PROBE, answer, { flag: 'wx' });
    return 1; // stops a hook manager before it reaches the user's own lines
  }
  if (LOGHOOKS === '0') return 0;
  // run.sh has this rule too, unless an earlier release wrote it.
  if (LOGHOOKS_OWN_COMMIT && name !== 'pre-push') return 0;
  process.env.LOGHOOKS_HOOK = name;
  return ignoringUnknownKeys(name, args, async () => {
    const project = loadProject(await openHookRepo());
    return (await handler())(project, args);
  });
}

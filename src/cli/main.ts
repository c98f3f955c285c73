import '../formats/index.ts';
import { debugStack } from '../system/debug.ts';
import { Cancelled, type ExitCode, errorMessage, explain } from '../system/errors.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { VERSION } from '../system/version.ts';

void main(process.argv.slice(2)).then((code) => process.exit(code));

async function main(args: string[]): Promise<ExitCode> {
  if (args[0] !== 'hook') return guard(async () => (await import('./program.ts')).runProgram(args));
  const code = await guard(async () => (await import('../hooks/index.ts')).runHook(args.slice(1)), args[1]);
  // Only a check may fail: never a hook after a commit, or one for an agent.
  return args[1]?.startsWith('pre-') || process.env.LOGHOOKS_PROBE ? code : 0;
}

/** Tells expected failures from bugs. */
async function guard(run: () => Promise<ExitCode>, hook?: string): Promise<ExitCode> {
  try {
    return await run();
  } catch (error) {
    if (error instanceof Cancelled) return 1;
    const known = explain(error);
    const blocking = hook?.startsWith('pre-');
    const lead = blocking ? `${BRAND}: ${hook} could not run:` : `${BRAND}:`;
    if (known) warn(`${lead} ${known.message}`, ...(known.remedy ? [known.remedy] : []));
    else {
      warn(
        `${lead} unexpected error: ${errorMessage(error)}`,
        `This is a bug in loghooks ${VERSION}. Set LOGHOOKS_DEBUG=1 to see where.`,
      );
    }
    await debugStack(error);
    if (blocking) warn('To go on without loghooks, put LOGHOOKS=0 before the git command.');
    return known?.exitCode ?? 2;
  }
}

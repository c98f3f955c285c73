/** 0: fine. 1: findings, or blocked. 2: bad usage, config or environment. */
export type ExitCode = 0 | 1 | 2;

/** A failure that we expect and can explain. Anything else that reaches the top is a bug. */
export class UserError extends Error {
  override readonly name = 'LoghooksError';
  readonly remedy: string | undefined;
  readonly exitCode: ExitCode;

  constructor(message: string, remedy?: string, exitCode: ExitCode = 2) {
    super(message);
    this.remedy = remedy;
    this.exitCode = exitCode;
  }
}

/** Awaits one step of a longer job. If it fails, the error also says where that leaves the job, and how to go on. */
export async function failingAs<T>(outcome: string, remedy: string, step: Promise<T>): Promise<T> {
  try {
    return await step;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`${outcome}: ${error.message}`, remedy, error.exitCode);
  }
}

/** The person pressed Ctrl-C at a prompt, or the terminal went away. */
export class Cancelled extends Error {}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const SYSTEM_ERRORS: Record<string, [cause: string, remedy: string]> = {
  EACCES: ['permission denied', 'Check its owner and permissions, then try again.'],
  EPERM: ['permission denied', 'Check its owner and permissions, then try again.'],
  EBUSY: ['another program has it open', 'Close that program, then try again.'],
  EROFS: ['the file system is read-only', 'Make it writable, then try again.'],
  ENOSPC: ['the disk is full', 'Free some space, then try again.'],
  EDQUOT: ['the disk quota is used up', 'Free some space, then try again.'],
  EFBIG: ['the file would pass the size limit', 'Raise the limit or free some space, then try again.'],
  EISDIR: ['it is a folder, not a file', 'Move the folder away, then try again.'],
  ENOTDIR: ['a part of the path is a file, not a folder', 'Move that file away, then try again.'],
  EEXIST: ['something else is in its place', 'Move it away, then try again.'],
  ENOENT: ['no such file', 'Check the path.'],
  ELOOP: ['its symbolic links form a loop', 'Remove the link, then try again.'],
  ENAMETOOLONG: ['the name is too long', 'Use a shorter name.'],
};

/** The error in the user's terms, or undefined if it is a bug. */
export function explain(error: unknown, path?: string): UserError | undefined {
  if (error instanceof UserError) return error;
  if (!(error instanceof Error) || !('syscall' in error)) return undefined;
  const [cause, remedy] = SYSTEM_ERRORS[errorCode(error) ?? ''] ?? [error.message, undefined];
  const where = path ?? ('path' in error ? String(error.path) : undefined);
  return new UserError(where ? `${where}: ${cause}.` : `${cause}.`, remedy);
}

/** The result of some work, or undefined if it throws. For a failure that needs no report. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

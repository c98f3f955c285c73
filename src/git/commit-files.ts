import { copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { must } from '../system/collections.ts';
import { Cancelled, UserError } from '../system/errors.ts';
import { wasStopped } from '../system/signals.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { personIsPresent } from '../system/terminal/presence.ts';
import { quoted } from '../system/text.ts';
import { userIdentity } from './config.ts';
import { writeBlob } from './objects.ts';
import { headSha } from './refs.ts';
import type { Repo } from './repo.ts';
import { readGitFile } from './repo.ts';
import { git, gitLines, tryGit } from './run.ts';
import type { HookedResult, HookRun } from './run-hooks.ts';
import { passesAgain, runWithHooks } from './run-hooks.ts';

/** Our messages are UTF-8, whatever the user writes theirs in. */
export const UTF8_MESSAGE = ['-c', 'i18n.commitEncoding=UTF-8'];
const MESSAGE_FILE = 'COMMIT_EDITMSG';
const RESET = ['--literal-pathspecs', 'reset', '--quiet'];

type IndexEnv = { GIT_INDEX_FILE: string };

export interface FileToCommit {
  path: string;
  /** What to commit, when the work tree holds other edits too. Default: the file on disk. */
  committed?: Buffer;
  /** What the index holds afterwards, when the user had staged other edits. Default: what is committed. */
  staged?: Buffer | undefined;
}

/** One way to make a commit. */
export interface CommitForm {
  /** Without one, an amend keeps the tip's. */
  message?: string;
  amend?: boolean;
  signOff?: boolean;
  /** How the reflog names it, in place of "commit". */
  action?: string;
}

export class CommitRefused extends UserError {
  /** Undefined when something else failed, such as signing. */
  readonly hook: string | undefined;

  constructor({ code, output, hooks }: HookedResult) {
    const hook = hooks.findLast(({ failed }) => failed)?.name;
    const cause = output || (hook ? `The ${hook} hook failed.` : `exit code ${code}`);
    super(`git refused the log commit:\n${cause.replace(/^/gm, '  ')}`, undefined, 1);
    this.hook = hook;
  }
}

/**
 * Commits these files and nothing else, through `git commit`, so signing and the repo's other hooks apply.
 * The commit is made from a scratch index. The real one is updated first: if the process dies in between,
 * the files are merely staged, where the other order would leave their removal staged.
 * It has the first form, unless a commit-msg hook refuses that one and accepts another.
 */
export async function commitFiles(repo: Repo, files: FileToCommit[], forms: CommitForm[]): Promise<void> {
  const paths = files.map((file) => file.path);
  const entries = await gitLines(repo, ['--literal-pathspecs', 'ls-files', '-z', '--stage', '--', ...paths]);
  await withScratchIndex(repo, async (env) => {
    const gitPath = await git(repo, ['rev-parse', '--git-path', 'index']);
    const index = resolve(repo.root, gitPath.replace(/\n$/, ''));
    // Starting from the real index keeps its file stats, so git need not read the whole work tree.
    if (existsSync(index)) copyFileSync(index, env.GIT_INDEX_FILE);
    const parent = await headSha(repo);
    await git(repo, parent ? ['read-tree', '--reset', '-i', parent] : ['read-tree', '--empty'], { env });
    await stage(repo, files, (file) => file.committed, env);
    await stage(repo, files, (file) => file.staged ?? file.committed);
    try {
      await commitInSomeForm(repo, forms, env);
    } catch (error) {
      await restoreEntries(repo, paths, entries);
      throw error;
    }
    if (parent) await removeUnrelatedFiles(repo, files, parent, env);
  });
  // Another hook may have reformatted the files on their way into the commit.
  const toReset = files.filter((file) => !file.staged).map((file) => file.path);
  if (toReset.length > 0) await tryGit(repo, [...RESET, 'HEAD', '--', ...toReset]);
}

/** Runs `work` with an environment that points git at a temporary index. */
export async function withScratchIndex<T>(repo: Repo, work: (env: IndexEnv) => Promise<T>): Promise<T> {
  const path = join(repo.gitDir, `loghooks-index-${process.pid}`);
  try {
    return await work({ GIT_INDEX_FILE: path });
  } finally {
    rmSync(path, { force: true });
  }
}

/** The environment for a commit of loghooks' own: our hooks but the gate are off, and nothing is inherited from the user's commit. */
function ownCommitEnv(): Record<string, string | undefined> {
  const env = {
    // LOGHOOKS=0 would also let through a push that another hook makes.
    LOGHOOKS_OWN_COMMIT: '1',
    // The pre-commit tool and prek set these while they run our hook, and would take our commit for a loop:
    // https://github.com/pre-commit/pre-commit/blob/072fac794ff086e5f55600a4217433b301e19f54/pre_commit/commands/hook_impl.py
    PRE_COMMIT_RUNNING_LEGACY: undefined,
    PREK_RUNNING_LEGACY: undefined,
  };
  // Inside a hook, these variables hold the `--author` and `--date` of the commit that fired it.
  if (!process.env.LOGHOOKS_HOOK) return env;
  const { GIT_COMMITTER_NAME, GIT_COMMITTER_EMAIL } = process.env;
  return {
    ...env,
    GIT_AUTHOR_NAME: GIT_COMMITTER_NAME,
    GIT_AUTHOR_EMAIL: GIT_COMMITTER_EMAIL,
    GIT_AUTHOR_DATE: undefined,
  };
}

async function commitInSomeForm(repo: Repo, [first, ...others]: CommitForm[], env: IndexEnv): Promise<void> {
  const commitUnlessStopped = async (form: CommitForm) => {
    if (await wasStopped()) throw new Cancelled();
    return runCommit(repo, form, env);
  };
  let result = await commitUnlessStopped(must(first));
  const hook = result.hooks.findLast(({ failed }) => failed);
  const accepted = hook?.name === 'commit-msg' && (await findAccepted(repo, hook, must(first), others, env));
  if (accepted) {
    // Only a person has seen the refusal.
    if (personIsPresent()) warn(`${BRAND}: trying again as ${quoted(accepted.message)}.`);
    result = await commitUnlessStopped(accepted);
  }
  if (result.code !== 0) throw new CommitRefused(result);
}

/** Asks the commit-msg hook alone about each form, so that the other hooks do not run, or ask, once for each. */
async function findAccepted(
  repo: Repo,
  hook: HookRun,
  refused: CommitForm,
  forms: CommitForm[],
  env: IndexEnv,
) {
  // The hook read our message with the sign-off and whatever prepare-commit-msg added. One that a wizard wrote is not ours to change.
  const [seen, ours] = [readGitFile(repo, MESSAGE_FILE), refused.message?.trim()];
  if (!ours || !seen?.includes(ours)) return undefined;
  for (const { message, ...form } of forms) {
    if (!message) continue;
    const added = form.signOff && !refused.signOff ? `\n\nSigned-off-by: ${await userIdentity(repo)}` : '';
    writeFileSync(join(repo.gitDir, MESSAGE_FILE), `${seen.replace(ours, () => message.trim())}${added}\n`);
    if (await passesAgain(repo, hook, { ...ownCommitEnv(), ...env })) return { message, ...form };
  }
  return undefined;
}

function runCommit(repo: Repo, form: CommitForm, env: IndexEnv, ...flags: string[]): Promise<HookedResult> {
  const { message, amend, signOff, action } = form;
  const args = [...UTF8_MESSAGE, 'commit', '--quiet', ...flags];
  args.push(...(message === undefined ? ['--no-edit'] : ['--cleanup=whitespace', '--file=-']));
  if (amend) args.push('--amend', '--allow-empty');
  if (signOff) args.push('--signoff');
  return runWithHooks(repo, args, {
    input: message ?? '',
    env: { ...ownCommitEnv(), GIT_REFLOG_ACTION: action, ...env },
    atTerminal: personIsPresent(),
  });
}

/** A hook that runs `git add -u` adds the user's unfinished work to our commit. This takes it out again. */
async function removeUnrelatedFiles(repo: Repo, files: FileToCommit[], parent: string, env: IndexEnv) {
  const diff = ['diff-tree', '-r', '-z', '--name-only', '--no-renames', parent, 'HEAD'];
  const unrelated = (await gitLines(repo, diff)).filter((path) => !files.some((file) => file.path === path));
  const partial = files.filter((file) => file.committed);
  if (unrelated.length + partial.length === 0) return;
  const input = unrelated.map((path) => `${path}\0`).join('');
  if (input)
    await git(repo, [...RESET, '--pathspec-from-file=-', '--pathspec-file-nul', parent], { env, input });
  await stage(repo, partial, (file) => file.committed, env);
  if ((await tryGit(repo, ['diff-index', '--cached', '--quiet', 'HEAD', '--'], { env })).code === 0) return;
  const result = await runCommit(repo, { amend: true }, env, '--no-verify');
  if (result.code !== 0) throw new CommitRefused(result);
}

async function stage(
  repo: Repo,
  files: FileToCommit[],
  contentOf: (file: FileToCommit) => Buffer | undefined,
  env: Record<string, string> = {},
): Promise<void> {
  const given: string[] = [];
  const fromDisk: string[] = [];
  for (const file of files) {
    const bytes = contentOf(file);
    if (bytes) given.push('--cacheinfo', `100644,${await writeBlob(repo, bytes)},${file.path}`);
    else fromDisk.push(file.path);
  }
  await git(repo, ['update-index', '--add', '--remove', ...given, '--', ...fromDisk], { env });
}

async function restoreEntries(repo: Repo, paths: string[], entries: string[]): Promise<void> {
  await tryGit(repo, ['update-index', '--force-remove', '--', ...paths]);
  if (entries.length === 0) return;
  await tryGit(repo, ['update-index', '-z', '--index-info'], { input: `${entries.join('\0')}\0` });
}

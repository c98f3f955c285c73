import { closeSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { askGit, inGitShell } from '../git/run.ts';
import { shellQuote } from '../system/command.ts';
import { decode } from '../system/encoding.ts';
import { attempt, UserError } from '../system/errors.ts';
import { withSlashes } from '../system/read-files.ts';
import { TERMINAL_IN } from '../system/terminal/presence.ts';
import { remove } from '../system/write-files.ts';

/** Lets the person edit a text in the editor that git would use, and returns the result. */
export async function editText(initial: string): Promise<string> {
  const editor = await chooseEditor();
  const folder = mkdtempSync(join(tmpdir(), 'loghooks-'));
  const path = join(folder, 'ENTRY.md');
  const terminal = process.platform === 'win32' ? undefined : attempt(() => openSync(TERMINAL_IN, 'r+'));
  try {
    writeFileSync(path, initial);
    const stream = terminal === undefined ? 'inherit' : (terminal as 0 & 1);
    const stdio = [stream, stream, 'inherit'] as const;
    // Git's editor setting is written for sh, on Windows too.
    const result = await execa('git', inGitShell(`${editor} ${shellQuote(withSlashes(path))}`), {
      stdio,
      reject: false,
    });
    const remedy = 'To choose another editor, run: git config --global core.editor <program>';
    if (result.failed) throw new UserError(`the editor (${editor}) failed.`, remedy);
    return decode(path, readFileSync(path)).text;
  } finally {
    if (terminal !== undefined) closeSync(terminal);
    attempt(() => remove(folder));
  }
}

async function chooseEditor(): Promise<string> {
  // Git sets GIT_EDITOR to ":" in commit hooks when it opened no editor itself:
  // https://git-scm.com/docs/githooks#_pre_commit
  const env = process.env.GIT_EDITOR === ':' ? { GIT_EDITOR: undefined } : {};
  return (await askGit({ root: process.cwd() }, ['var', 'GIT_EDITOR'], { env })) ?? 'vi';
}

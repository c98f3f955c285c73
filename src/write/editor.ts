import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { askGit } from '../git/run.ts';
import { shellQuote } from '../system/command.ts';
import { decode } from '../system/encoding.ts';
import { attempt, UserError } from '../system/errors.ts';
import { TERMINAL_IN } from '../system/terminal/presence.ts';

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
    const result = await execa(`${editor} ${shellQuote(path)}`, { shell: true, stdio, reject: false });
    const remedy = 'Choose another: git config --global core.editor <program>';
    if (result.failed) throw new UserError(`the editor (${editor}) failed.`, remedy);
    return decode(path, readFileSync(path)).text;
  } finally {
    if (terminal !== undefined) closeSync(terminal);
    rmSync(folder, { recursive: true, force: true });
  }
}

async function chooseEditor(): Promise<string> {
  // Git sets GIT_EDITOR to ":" in commit hooks when it opened no editor itself:
  // https://git-scm.com/docs/githooks#_pre_commit
  const env = process.env.GIT_EDITOR === ':' ? { GIT_EDITOR: undefined } : {};
  return (await askGit({ root: process.cwd() }, ['var', 'GIT_EDITOR'], { env })) ?? 'vi';
}

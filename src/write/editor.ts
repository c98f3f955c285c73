import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { askGit } from '../git/run.ts';
import { shellQuote } from '../system/command.ts';
import { decode } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { TERMINAL_IN } from '../system/terminal/presence.ts';

/** Lets the person edit a text in the editor that git would use, and returns the result. */
export async function editText(initial: string): Promise<string> {
  const editor = await chooseEditor();
  const folder = mkdtempSync(join(tmpdir(), 'loghooks-'));
  const path = join(folder, 'ENTRY.md');
  const terminal = openTerminal();
  try {
    writeFileSync(path, initial);
    const stream = terminal === undefined ? 'inherit' : (terminal as 0 & 1);
    const stdio = [stream, stream, 'inherit'] as const;
    const result = await execa(`${editor} ${shellQuote(path)}`, { shell: true, stdio, reject: false });
    if (result.failed) {
      throw new UserError(
        `the editor (${editor}) failed.`,
        'Choose another: git config --global core.editor <program>',
      );
    }
    return decode(path, readFileSync(path)).text;
  } finally {
    if (terminal !== undefined) closeSync(terminal);
    rmSync(folder, { recursive: true, force: true });
  }
}

async function chooseEditor(): Promise<string> {
  // Git sets GIT_EDITOR to ":" in commit hooks when it opened no editor itself.
  const env = process.env.GIT_EDITOR === ':' ? { GIT_EDITOR: undefined } : {};
  return (await askGit({ root: process.cwd() }, ['var', 'GIT_EDITOR'], { env })) ?? 'vi';
}

function openTerminal(): number | undefined {
  try {
    return process.platform === 'win32' ? undefined : openSync(TERMINAL_IN, 'r+');
  } catch {
    return undefined;
  }
}

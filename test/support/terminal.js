import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { spawn } from '@lydell/node-pty';
import { onTestFinished } from 'vitest';
import { TOOLS } from './sandbox.js';

export const ENTER = '\r';
/** The end of every menu, and the prompt below it. Keys that are sent sooner would be echoed twice. */
export const MENU = '\n> ';
export const DOWN = '\x1b[B';
export const CTRL_C = '\x03';

const NODE_24 = join(TOOLS, 'node-linux-x64/bin');
export const hasNode24 = existsSync(NODE_24);

export function onNode24(repo) {
  repo.env.PATH = NODE_24 + delimiter + repo.env.PATH;
}

/** Runs a shell script on a real pty. */
export function atTerminal(repo, script, env = {}) {
  const pty = spawn('sh', ['-c', script], {
    cwd: repo.dir,
    cols: 160,
    rows: 50,
    env: { ...repo.env, TERM: 'xterm', ...env },
  });
  let raw = '';
  let seen = 0;
  let code;
  pty.onData((data) => {
    raw += data;
  });
  // node-pty gives 0 as the code of a process that a signal ended. This gives a shell's number.
  pty.onExit(({ exitCode, signal }) => {
    code = signal ? 128 + signal : exitCode;
  });
  onTestFinished(() => code === undefined && pty.kill('SIGKILL'));
  const screen = () => stripVTControlCharacters(raw).replaceAll('\r', '');
  const until = async (done, what) => {
    for (const deadline = Date.now() + 30_000; !done(); ) {
      if (Date.now() > deadline) throw new Error(`waited in vain for ${what}:\n${screen()}`);
      await new Promise((resume) => setTimeout(resume, 10));
    }
  };
  return {
    screen,
    raw: () => raw,
    resize: (columns) => pty.resize(columns, 50),
    type: (keys) => pty.write(keys),
    /** Waits for a text that comes after the last one waited for, then types. */
    async on(text, keys = '') {
      await until(() => screen().includes(text, seen), JSON.stringify(text));
      seen = screen().indexOf(text, seen) + text.length;
      if (keys) pty.write(keys);
    },
    async exit() {
      await until(() => code !== undefined, 'the end');
      return code;
    },
  };
}

import { openSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { ReadStream } from 'node:tty';
import { once } from '../collections.ts';
import { TERMINAL_IN } from './presence.ts';

/**
 * Hands what is typed to `onKeys`, until the returned function is called. `onEnd` runs if the terminal goes away.
 * A hook's stdin is not the terminal, so this opens it. Each prompt closes its own stream: a paused one still reads
 * once, and would take what is typed for another hook.
 */
export function listenToKeyboard(onKeys: (typed: string) => void, onEnd: () => void): () => void {
  const keyboard = new ReadStream(openSync(TERMINAL_IN, 'r+')).on('error', () => undefined);
  // Ctrl-Z would stop the hook and leave git waiting for it.
  const onData = (typed: string) => onKeys(typed.replaceAll('\x1a', ''));
  keyboard.setEncoding('utf8').setRawMode(true).on('data', onData).on('close', onEnd).on('end', onEnd);
  return () => {
    keyboard.off('data', onData).off('close', onEnd).off('end', onEnd).pause();
    if (!keyboard.destroyed) keyboard.setRawMode(false).destroy();
  };
}

/** A prompt library reads its keys from such a stream, so that each one can be filtered first. */
export function createKeyStream(): PassThrough {
  return Object.assign(new PassThrough(), { isTTY: true, setRawMode() {} });
}

/** Where prompts are drawn. Only Node's own stream follows the size of the window. */
export const screen = once(() => process.stderr.on('error', () => undefined));

import { runContext } from '../run-context.ts';
import { drawTransient, isTerminal } from './output.ts';

const QUIET_MS = 1000;
const FRAME_MS = 120;
const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

let current: { label: string; startedAt: number; nextAt: number } | undefined;

/** Shows on a terminal that work is going on, once it has taken a second. Work that prompts does not belong in here. */
export async function withProgress<T>(label: string, work: () => Promise<T> | T): Promise<T> {
  if (current || runContext().isLibrary) return work();
  current = { label, startedAt: Date.now(), nextAt: Date.now() + QUIET_MS };
  const timer = setInterval(tick, FRAME_MS).unref();
  try {
    return await work();
  } finally {
    clearInterval(timer);
    current = undefined;
    drawTransient('');
  }
}

/** For long loops, during which no timer fires. */
export function tick(): void {
  const now = Date.now();
  if (!current || now < current.nextAt) return;
  current.nextAt = now + FRAME_MS;
  if (!isTerminal(2) || process.env.TERM === 'dumb') return;
  const elapsed = now - current.startedAt;
  drawTransient(
    `${FRAMES[Math.floor(elapsed / FRAME_MS) % FRAMES.length]} loghooks: ${current.label}… ${Math.floor(elapsed / 1000)} s`,
  );
}

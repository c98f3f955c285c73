const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The calls of `surviveStop` that are under way. */
const surviving = new Set<{ isStopped: boolean }>();

/** Calls `listener` on a signal that would have ended the process. Returns a function that stops listening. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of STOP_SIGNALS) process.off(signal, listener);
  };
}

/**
 * Runs work that must be finished or undone. A signal does not end the process meanwhile: `work` asks `wasStopped`
 * where it can still turn back.
 */
export async function surviveStop<T>(work: () => Promise<T>): Promise<T> {
  const state = { isStopped: false };
  const stopListening = onStopSignal(() => {
    state.isStopped = true;
  });
  surviving.add(state);
  try {
    return await work();
  } finally {
    surviving.delete(state);
    stopListening();
  }
}

/** Whether a signal has come during `surviveStop`. */
export async function wasStopped(): Promise<boolean> {
  if (surviving.size === 0) return false;
  // Node may report that a child has ended just before it reports the signal that ended it.
  await new Promise((resume) => setImmediate(resume));
  return [...surviving].some(({ isStopped }) => isStopped);
}

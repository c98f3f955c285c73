export const DAY_SECONDS = 86_400;

export function pad(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}

/** YYYY-MM-DD in the system's time zone. */
export function localDate(now = new Date()): string {
  return `${now.getFullYear()}-${pad(now.getMonth() + 1)}-${pad(now.getDate())}`;
}

/** True for a YYYY-MM-DD that is on the calendar. */
export function isDate(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  const month = Number(text.slice(5, 7)) - 1;
  return new Date(Date.UTC(Number(text.slice(0, 4)), month, Number(text.slice(8)))).getUTCMonth() === month;
}

/** HH:MM in the system's time zone. */
export function localTime(now: Date): string {
  return `${pad(now.getHours())}:${pad(now.getMinutes())}`;
}

export function isTime(text: string): boolean {
  return /^(?:[01]\d|2[0-3]):[0-5]\d$/.test(text);
}

export function daysBetween(earlier: string, later: string): number {
  return Math.round((Date.parse(later) - Date.parse(earlier)) / 1000 / DAY_SECONDS);
}

/** A local YYYY-MM-DDTHH:MM in seconds. In the hour that a change of the clocks repeats, the later of the two. */
export function localSeconds(time: string): number {
  const first = new Date(time).getTime();
  const repeats = [3_600_000, 1_800_000].map((shift) => new Date(first + shift));
  return (
    (repeats.find((later) => `${localDate(later)}T${localTime(later)}` === time)?.getTime() ?? first) / 1000
  );
}

/** Blocks the whole process, for code that cannot wait for a promise. */
export function sleepSync(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

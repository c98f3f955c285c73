import { UserError } from '../../system/errors.ts';
import { quoted } from '../../system/text.ts';
import { pad } from '../../system/time.ts';

/** A moment as the clocks of one time zone show it. */
export interface WallTime {
  date: string;
  /** HH:MM. */
  time: string;
  /** ISO 8601 with the zone's offset. */
  iso: string;
}

const formatters = new Map<string, Intl.DateTimeFormat | undefined>();

export function wallTime(moment: Date, zone: string): WallTime {
  const parts = formatterFor(zone)?.formatToParts(moment);
  if (!parts)
    throw new UserError(`${quoted(zone)} is not a time zone.`, 'Use an IANA name, such as Europe/Berlin.');
  const part = (type: string) => parts.find((each) => each.type === type)?.value ?? '';
  const date = `${part('year')}-${part('month')}-${part('day')}`;
  const time = `${part('hour')}:${part('minute')}`;
  const local = `${date}T${time}:${part('second')}`;
  const minutes = Math.round((Date.parse(`${local}Z`) - moment.getTime()) / 60_000);
  const offset = `${minutes < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(minutes) / 60))}:${pad(Math.abs(minutes) % 60)}`;
  return { date, time, iso: local + offset };
}

export function isZone(zone: string): boolean {
  // Newer Nodes also take a bare offset, which is no IANA name.
  return /^[A-Za-z]/.test(zone) && formatterFor(zone) !== undefined;
}

export function systemZone(): string {
  const zone = new Intl.DateTimeFormat().resolvedOptions().timeZone as string | undefined;
  if (zone && isZone(zone)) return zone;
  if (!process.env.TZ) return 'UTC';
  throw new UserError(
    `TZ is ${quoted(process.env.TZ)}, which is not a time zone.`,
    'Use an IANA name, such as Europe/Berlin.',
  );
}

/** Whether the clocks go back on a date, so that its times are not in order. */
export function fallsBack(date: string, zone: string): boolean {
  const offsetAt = (hours: number) => {
    const moment = new Date(Date.parse(date) + hours * 3_600_000);
    return Date.parse(`${wallTime(moment, zone).iso.slice(0, 19)}Z`) - moment.getTime();
  };
  return offsetAt(-14) > offsetAt(38);
}

function formatterFor(timeZone: string): Intl.DateTimeFormat | undefined {
  if (!formatters.has(timeZone)) {
    const two = '2-digit';
    const fields = { year: 'numeric', month: two, day: two, hour: two, minute: two, second: two } as const;
    try {
      formatters.set(timeZone, new Intl.DateTimeFormat('en-US', { timeZone, hourCycle: 'h23', ...fields }));
    } catch {
      formatters.set(timeZone, undefined);
    }
  }
  return formatters.get(timeZone);
}

import type { Draft, LogEdit } from '../../core/format.ts';
import { appendBlock, cannotWrite, refuseUnreadable, splice } from '../../core/markdown/edit.ts';
import { scalarOf, setField, yamlText } from '../../core/markdown/frontmatter.ts';
import { headingOf, hidesNextHeading, scanLines } from '../../core/markdown/lines.ts';
import { escapeProse } from '../../core/markdown/prose.ts';
import { quoted, splitLines } from '../../system/text.ts';
import { isTime } from '../../system/time.ts';
import { isZone, systemZone, type WallTime, wallTime } from '../../system/zones.ts';
import { isTimestamp } from './check.ts';
import { type DailyLog, parseDailyLog } from './parse.ts';
import type { SimplelogSettings } from './settings.ts';

export interface Addition {
  /** Ready to be stored. */
  block: string;
  now: Date;
  /** `Name <email>`, from git. */
  author: string;
}

/** An entry as it was typed. Only what would change the file's structure is escaped. */
export function asTyped(text: string): string {
  const lines = splitLines(text.replace(/^\s*\n/, '').trimEnd());
  const scan = scanLines(lines.join('\n'));
  const typed = lines
    .map((line, index) =>
      scan.lines[index] && headingOf(scan.lines[index]) ? line.replace('#', '\\#') : line,
    )
    .join('\n');
  // An escaped heading can change what the lines below it are, and an indented entry can join a list above it.
  const isSafe = ['', '- a\n\n', '1. a\n\n', '10. a\n\n']
    .map((above) => `${above}${typed}\n\n`)
    .every((placed) => !hidesNextHeading(placed) && !scanLines(placed).lines.some(headingOf));
  return isSafe && !scan.conflict ? typed : escapeProse(text);
}

/** Appends an entry to the file of the day that it is in that file's own time zone. */
export function addEntry(
  settings: SimplelogSettings,
  addition: Addition,
  read: Draft['read'],
): Omit<LogEdit, 'title'> {
  const locate = (zone: string) => {
    const { date } = wallTime(addition.now, zone);
    const folders = ['', `${date.slice(0, 4)}/`, `${date.slice(0, 4)}/${date.slice(5, 7)}/`];
    const paths = folders.map((folder) => `${settings.root && `${settings.root}/`}${folder}${date}.md`);
    const path = paths.find((each) => read(each) !== undefined) ?? paths[0] ?? '';
    return { path, zone: zoneOfFile(open(path, read(path))) ?? zone };
  };
  // The day's file may be in another zone, where it is another day already, or still.
  const first = locate(settings.timezone ?? systemZone());
  const second = locate(first.zone);
  const zone = locate(second.zone).path === second.path ? second.zone : first.zone;
  return { path: second.path, apply: (text) => append(open(second.path, text), settings, addition, zone) };
}

function open(path: string, text = ''): DailyLog {
  const log = parseDailyLog({ path, text });
  const fault = log.frontmatter?.error;
  if (fault) throw cannotWrite(path, fault.line, fault.message);
  refuseUnreadable(path, log);
  return log;
}

function zoneOfFile({ path, frontmatter }: DailyLog): string | undefined {
  const zone = scalarOf(frontmatter, 'tz');
  if (zone && !isZone(zone))
    throw cannotWrite(path, frontmatter?.fields.get('tz')?.line ?? 1, `${quoted(zone)} is not a time zone`);
  return zone || undefined;
}

function append(
  log: DailyLog,
  settings: SimplelogSettings,
  { block, now, author }: Addition,
  zone: string,
): string {
  const wall = wallTime(now, zone);
  const opens = opensSection(log, wall, now, settings.thresholdMinutes);
  const plain = (text: string) =>
    /^\p{L}[\p{L}\p{N} .<>@+_-]* \S*[\w>]$/u.test(text) ? text : yamlText(text);
  const defaults = {
    title: plain(`${settings.titlePrefix} ${wall.date}`.trim()),
    author: plain(settings.author ?? author),
    date: wall.date,
    tz: yamlText(zone),
    created: wall.iso,
    ...(settings.tags.length > 0 ? { tags: `[${settings.tags.map(yamlText).join(', ')}]` } : {}),
  };
  const absent = Object.entries(defaults).filter(
    ([key]) =>
      !log.frontmatter?.fields.get(key)?.values.length &&
      (key !== 'tags' || !log.frontmatter?.fields.has(key)),
  );
  const fields = [
    ...absent,
    ...(opens ? [['last_section', wall.iso] as const] : []),
    ['updated', wall.iso] as const,
  ];
  const text = fields.reduce((current, [key, value]) => setField(current, key, value), log.text);
  return splice(text, [appendBlock(text, opens ? `## ${wall.time}\n\n${block}` : block)]);
}

function opensSection(
  { sections, frontmatter }: DailyLog,
  wall: WallTime,
  now: Date,
  thresholdMinutes: number,
): boolean {
  const last = sections.findLast(({ time }) => isTime(time))?.time;
  if (last === undefined) return true;
  // When the clocks have gone back, a new section would be out of order.
  if (thresholdMinutes === 0 || wall.time <= last) return false;
  const noted = scalarOf(frontmatter, 'last_section');
  const opened = Date.parse(isTimestamp(noted) ? noted : `${wall.date}T${last}:00${wall.iso.slice(19)}`);
  return now.getTime() - opened > thresholdMinutes * 60_000;
}

import type { Draft, LogEdit } from '../../core/format.ts';
import { appendBlock, cannotWrite, refuseUnreadable } from '../../core/markdown/edit.ts';
import { lineOfField, scalarOf, setField, yamlList, yamlText } from '../../core/markdown/frontmatter.ts';
import { must } from '../../system/collections.ts';
import { quoted } from '../../system/text.ts';
import { isTime } from '../../system/time.ts';
import { isTimestamp } from './check.ts';
import { type DailyLog, parseDailyLog } from './parse.ts';
import type { SimplelogSettings } from './settings.ts';
import { isZone, systemZone, type WallTime, wallTime } from './zones.ts';

export interface Addition {
  /** Ready to be stored. */
  block: string;
  now: Date;
  /** `Name <email>`, from git. */
  author: string;
}

/** Appends an entry to the file of the day that it is in that file's own time zone. */
export function addEntry(settings: SimplelogSettings, addition: Addition, read: Draft['read']): LogEdit {
  const locate = (zone: string) => {
    const { date } = wallTime(addition.now, zone);
    const folders = ['', `${date.slice(0, 4)}/`, `${date.slice(0, 4)}/${date.slice(5, 7)}/`];
    const paths = folders.map((folder) => `${settings.root && `${settings.root}/`}${folder}${date}.md`);
    const path = paths.find((each) => read(each) !== undefined) ?? must(paths[0]);
    return { path, zone: zoneOfFile(parseForWriting(path, read(path))) ?? zone };
  };
  // Today's file may name another zone, where the date differs. The entry then goes into that date's file.
  const first = locate(settings.timezone ?? systemZone());
  const second = locate(first.zone);
  const zone = locate(second.zone).path === second.path ? second.zone : first.zone;
  const apply = (text?: string) => append(parseForWriting(second.path, text), settings, addition, zone);
  return { path: second.path, apply };
}

function parseForWriting(path: string, text = ''): DailyLog {
  const log = parseDailyLog({ path, text });
  const fault = log.frontmatter?.error;
  if (fault) throw cannotWrite(path, fault.line, fault.message);
  refuseUnreadable(path, log);
  return log;
}

function zoneOfFile({ path, frontmatter }: DailyLog): string | undefined {
  const zone = scalarOf(frontmatter, 'tz');
  if (zone && !isZone(zone))
    throw cannotWrite(path, lineOfField(frontmatter, 'tz'), `${quoted(zone)} is not a time zone`);
  return zone || undefined;
}

function append(log: DailyLog, settings: SimplelogSettings, addition: Addition, zone: string): string {
  const { block, now, author } = addition;
  const wall = wallTime(now, zone);
  const needsSection = needsNewSection(log, wall, now, settings.thresholdMinutes);
  const toYaml = (text: string) =>
    /^\p{L}[\p{L}\p{N} .<>@+_-]* \S*[\w>]$/u.test(text) ? text : yamlText(text);
  const defaults = {
    title: toYaml(`${settings.titlePrefix} ${wall.date}`.trim()),
    author: toYaml(settings.author ?? author),
    date: wall.date,
    tz: yamlText(zone),
    created: wall.iso,
  };
  const fields = log.frontmatter?.fields;
  let { text } = log;
  for (const [key, value] of Object.entries(defaults)) {
    if (!fields?.get(key)?.values.length) text = setField(text, key, value);
  }
  if (settings.tags.length > 0 && !fields?.has('tags'))
    text = setField(text, 'tags', yamlList('tags', settings.tags.map(yamlText)).replace(/^ /, ''));
  if (needsSection) text = setField(text, 'last_section', wall.iso);
  text = setField(text, 'updated', wall.iso);
  return appendBlock(text, needsSection ? `## ${wall.time}\n\n${block}` : block);
}

function needsNewSection(log: DailyLog, wall: WallTime, now: Date, thresholdMinutes: number): boolean {
  const last = log.sections.findLast(({ time }) => isTime(time))?.time;
  if (last === undefined) return true;
  // When the clocks have gone back, a new section would be out of order.
  if (thresholdMinutes === 0 || wall.time <= last) return false;
  const noted = scalarOf(log.frontmatter, 'last_section');
  const opened = Date.parse(isTimestamp(noted) ? noted : `${wall.date}T${last}:00${wall.iso.slice(19)}`);
  return now.getTime() - opened > thresholdMinutes * 60_000;
}

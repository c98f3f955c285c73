import type { NameRule } from '../../core/format.ts';
import type { Problem } from '../../core/lint/problems.ts';
import { collect, quoting, type Report, reportUnreadable } from '../../core/lint/problems.ts';
import {
  checkFrontmatter,
  type Frontmatter,
  lineOfField,
  scalarOf,
} from '../../core/markdown/frontmatter.ts';
import { must } from '../../system/collections.ts';
import { globMatcher } from '../../system/paths.ts';
import { lineAt } from '../../system/text.ts';
import { isDate, isTime } from '../../system/time.ts';
import { type DailyLog, zoneOf } from './parse.ts';
import { fallsBack, isZone } from './zones.ts';

const REQUIRED = ['title', 'author', 'date', 'tz', 'created'] as const;

export function checkDailyLog(log: DailyLog): Problem[] {
  return collect(log.path, (report, warning) => {
    const { frontmatter, text, encoding } = log;
    // An entry is free text, so no error makes one invalid.
    const error: Report = (line, rule, message, extra) =>
      report(line, rule, message, { ...extra, fileLevel: true });
    if (!isDate(log.date)) error(1, 'file-name', `${log.date} is not a date. Name the file YYYY-MM-DD.md.`);
    if (checkFrontmatter(frontmatter, REQUIRED, error)) checkFields(log.date, frontmatter, error);
    checkSections(log, error);
    for (const block of log.blocks) {
      const zone = zoneOf(block);
      if (zone && !isZone(zone))
        warning(must(block[0]).number, 'time-zone', quoting(zone, 'is not a time zone. Use an IANA name.'));
    }
    // The format forbids these forms, but they read the same, so they block nothing.
    if (encoding?.startsWith('utf-') && encoding !== 'utf-8')
      warning(1, 'encoding', `This file is ${encoding.toUpperCase()}, but SimpleLog asks for UTF-8.`);
    const warnAt = (offset: number, rule: string, message: string) =>
      warning(lineAt(text, offset), rule, message);
    const cr = text.indexOf('\r');
    if (cr !== -1) warnAt(cr, 'line-ends', 'This file has CR or CRLF line ends, but SimpleLog asks for LF.');
    if (!/[\r\n]$/.test(text))
      warnAt(text.length, 'final-newline', 'SimpleLog asks for a newline at the end of the file.');
    reportUnreadable(log, error);
  });
}

export function isTimestamp(text: string): boolean {
  return (
    /^.{10}T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)$/.test(text) &&
    isDate(text.slice(0, 10)) &&
    !Number.isNaN(Date.parse(text))
  );
}

/** SimpleDoc's rule for the names of documents: https://github.com/osolmaz/SimpleDoc */
export function documentNames({ root, ignore }: { root: string; ignore: string[] }): NameRule {
  const isIgnored = globMatcher(ignore);
  return {
    root,
    check(path) {
      const name = path.slice(path.lastIndexOf('/') + 1).normalize('NFC');
      const isDated =
        /^.{10}(?:-[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+)*\.md$/u.test(name) && isDate(name.slice(0, 10));
      const isInCapitals = /^[\p{Lu}\p{N}]+(?:_[\p{Lu}\p{N}]+)*\.md$/u.test(name);
      if (!/\.md$/i.test(name) || isDated || isInCapitals || isIgnored(path)) return undefined;
      const message =
        'Name it YYYY-MM-DD-kebab-case.md with no capitals, or CAPITALS_WITH_UNDERSCORES.md, or add it to check.ignore.';
      return { file: path, line: 1, rule: 'document-name', severity: 'error', message };
    },
  };
}

function checkFields(date: string, frontmatter: Frontmatter, error: Report): void {
  const check = (key: string, rule: string, isFine: (value: string) => boolean, fault: string) => {
    const value = scalarOf(frontmatter, key);
    if (value && !isFine(value))
      error(lineOfField(frontmatter, key), rule, quoting(value, fault, `${key}: `), { field: key });
  };
  for (const key of REQUIRED.filter((each) => !scalarOf(frontmatter, each)))
    error(1, 'missing-field', `The frontmatter has no ${key}. Add it.`, { field: key });
  check('date', 'date', (value) => value === date, `is not the date in the file's name. Use ${date}.`);
  check('tz', 'time-zone', isZone, 'is not a time zone. Use an IANA name, such as Europe/Berlin.');
  const notATimestamp = 'is not an ISO time with an offset, such as 2026-02-04T20:35:26+01:00.';
  for (const key of ['created', 'updated', 'last_section'])
    check(key, 'timestamp', isTimestamp, notATimestamp);
}

function checkSections({ sections, date, frontmatter }: DailyLog, error: Report): void {
  const zone = scalarOf(frontmatter, 'tz');
  const clocksGoBack = () => isDate(date) && isZone(zone) && fallsBack(date, zone);
  let previous = '';
  for (const { time, line } of sections) {
    if (!isTime(time)) {
      error(line.number, 'time', quoting(time, 'is not a section. Use ## HH:MM, on the 24-hour clock.'));
      continue;
    }
    const message = `${time} is below a later section. Put the sections in order of time.`;
    if (time < previous && !clocksGoBack()) error(line.number, 'section-order', message, { about: time });
    previous = time;
  }
}

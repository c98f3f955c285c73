import type { NameRule } from '../../core/format.ts';
import type { Problem } from '../../core/lint/problems.ts';
import { collect, type Report, reportUnreadable } from '../../core/lint/problems.ts';
import { type Frontmatter, scalarOf } from '../../core/markdown/frontmatter.ts';
import { pathMatcher } from '../../system/paths.ts';
import { lineAt, quoted } from '../../system/text.ts';
import { isDate, isTime } from '../../system/time.ts';
import { fallsBack, isZone } from '../../system/zones.ts';
import { type DailyLog, zoneOf } from './parse.ts';

export const REQUIRED = ['title', 'author', 'date', 'tz', 'created'] as const;
const WHOLE_FILE = { fileLevel: true };

export function checkDailyLog(log: DailyLog): Problem[] {
  return collect(log.path, (error, warning) => {
    const { frontmatter, text } = log;
    if (!isDate(log.date))
      error(1, 'file-name', `${log.date} is not a date. Name the file YYYY-MM-DD.md.`, WHOLE_FILE);
    if (!frontmatter)
      error(
        1,
        'frontmatter',
        `There is no frontmatter. Open the file with ${REQUIRED.join(', ')} between --- lines.`,
        WHOLE_FILE,
      );
    else if (frontmatter.error)
      error(
        frontmatter.error.line,
        'frontmatter',
        `This log cannot be read: ${frontmatter.error.message}. Correct it.`,
        WHOLE_FILE,
      );
    else checkFields(log.date, frontmatter, error);
    checkSections(log, error);
    for (const block of log.blocks) {
      const zone = zoneOf(block);
      if (zone && !isZone(zone))
        warning(block[0]?.number ?? 1, 'time-zone', `${quoted(zone)} is not a time zone. Use an IANA name.`);
    }
    // The format forbids these forms, but they read the same, so they block nothing.
    if (log.encoding?.startsWith('utf-') && log.encoding !== 'utf-8')
      warning(1, 'encoding', `This file is ${log.encoding.toUpperCase()}, but SimpleLog asks for UTF-8.`);
    if (text.includes('\r'))
      warning(
        lineAt(text, text.indexOf('\r')),
        'line-ends',
        'This file has CR or CRLF line ends, but SimpleLog asks for LF.',
      );
    if (!/[\r\n]$/.test(text))
      warning(
        lineAt(text, text.length),
        'final-newline',
        'The file does not end with a newline, which SimpleLog asks for.',
      );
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

/** SimpleDoc's rule for the names of documents. */
export function documentNames({ root, ignore }: { root: string; ignore: string[] }): NameRule {
  const isIgnored = pathMatcher(ignore);
  return {
    root,
    check(path) {
      const name = path.slice(path.lastIndexOf('/') + 1).normalize('NFC');
      const isDated =
        /^.{10}(?:-[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+)*\.md$/u.test(name) && isDate(name.slice(0, 10));
      if (
        !/\.md$/i.test(name) ||
        isDated ||
        /^[\p{Lu}\p{N}]+(?:_[\p{Lu}\p{N}]+)*\.md$/u.test(name) ||
        isIgnored(path)
      )
        return undefined;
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
      error(frontmatter.fields.get(key)?.line ?? 1, rule, `${key}: ${quoted(value)} ${fault}`, WHOLE_FILE);
  };
  for (const key of REQUIRED.filter((each) => !scalarOf(frontmatter, each)))
    error(1, 'missing-field', `The frontmatter has no ${key}. Add it.`, WHOLE_FILE);
  check('date', 'date', (value) => value === date, `is not the date in the file's name. Use ${date}.`);
  check('tz', 'time-zone', isZone, 'is not a time zone. Use an IANA name, such as Europe/Berlin.');
  for (const key of ['created', 'updated', 'last_section'])
    check(
      key,
      'timestamp',
      isTimestamp,
      'is not an ISO time with an offset, such as 2026-02-04T20:35:26+01:00.',
    );
}

function checkSections({ sections, date, frontmatter }: DailyLog, error: Report): void {
  const zone = scalarOf(frontmatter, 'tz');
  let previous = '';
  for (const { time, line } of sections) {
    const extra = { ...WHOLE_FILE, about: time };
    if (!isTime(time))
      error(
        line.number,
        'time',
        `${quoted(time)} is not a section. Use ## HH:MM, on the 24-hour clock.`,
        extra,
      );
    else {
      const mayRepeat = () => isDate(date) && isZone(zone) && fallsBack(date, zone);
      if (time < previous && !mayRepeat())
        error(
          line.number,
          'section-order',
          `${time} stands below a later section. Sections go in order.`,
          extra,
        );
      previous = time;
    }
  }
}

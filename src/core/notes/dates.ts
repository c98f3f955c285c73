import { once, unique } from '../../system/collections.ts';
import { isDate, pad } from '../../system/time.ts';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH =
  '(?<month>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\.?';
const DAY = '(?<day>\\d\\d?)(?:st|nd|rd|th)?';
const YEAR = '(?<year>(?:19|20)\\d\\d)';
const FORMS = [
  `${YEAR}[-/._](?<month>\\d\\d?)[-/._]${DAY}`,
  `${YEAR} ?[年년] ?(?<month>\\d\\d?) ?[月월] ?${DAY} ?[日일]?`,
  `${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)`,
  `\\b${MONTH} ${DAY},? ${YEAR}`,
  `${DAY}\\.?[ -](?:of )?${MONTH},?[ -]${YEAR}`,
  `${DAY}\\.(?<month>\\d\\d?)\\.${YEAR}`,
  `(?<either>\\d\\d?)[/-](?<other>\\d\\d?)[/-]${YEAR}`,
].map((form) => `(?<!\\d)${form}(?!\\d)`);
const patterns = once(() => FORMS.map((form) => new RegExp(form, 'i')));

const WEEKDAY = '(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?)';
const BEFORE = new RegExp(`^[\\s*_[(\\p{Extended_Pictographic}\\ufe0f]*(?:${WEEKDAY}[.,]* )?$`, 'iu');
const AFTER = new RegExp(
  `^(?:,? \\(${WEEKDAY}\\)|,? ${WEEKDAY}day\\b)?(?:[T, ]{1,2}\\d\\d?:\\d\\d(?::\\d\\d)?(?: ?[ap]m\\b|Z| UTC)?)?[*_\\])]*[\\s:：|,.—–-]*(?:\\*\\*\\s)?`,
  'i',
);

export interface WrittenDate {
  /** YYYY-MM-DD. It is empty for a date such as 03/04/2026, whose month could be either number. */
  date: string;
  start: number;
  end: number;
}

/** The first date in a short text. */
export function findDate(text: string): WrittenDate | undefined {
  if (!/(?:19|20)\d\d/.test(text)) return undefined;
  const found: WrittenDate[] = [];
  for (const pattern of patterns()) {
    const match = pattern.exec(text);
    const date = match?.groups && readDate(match.groups);
    if (match && date !== undefined)
      found.push({ date, start: match.index, end: match.index + match[0].length });
  }
  return found.sort((a, b) => a.start - b.start)[0];
}

/** For a text that opens with a date: that date, and the words after it. */
export function splitLeadingDate(text: string): { date: string; rest: string } | undefined {
  const found = findDate(text.slice(0, 60));
  if (!found || !BEFORE.test(text.slice(0, found.start))) return undefined;
  return { date: found.date, rest: text.slice(found.end).replace(AFTER, '') };
}

function readDate({ year, month = '', day, either, other }: Record<string, string>): string | undefined {
  const valid = (...numbers: number[]) =>
    [[year, ...numbers.map((each) => pad(each))].join('-')].filter(isDate);
  if (!either)
    return valid(Number(month) || MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1, Number(day))[0];
  const readings = unique([...valid(Number(either), Number(other)), ...valid(Number(other), Number(either))]);
  return readings.length > 1 ? '' : readings[0];
}

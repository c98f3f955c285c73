// The share of commits that were recorded and waived, over time.
import type { Judged, State } from '../../../gate/verdict.ts';
import { authorDay } from '../../../git/commits.ts';
import { must } from '../../../system/collections.ts';
import { DAY_SECONDS, isDate, pad } from '../../../system/time.ts';

type Counts = Record<Exclude<State, 'exempt'>, number>;

export interface Share {
  total: Counts;
  /** The length of a period, as in "Week". */
  unit: string;
  /** Oldest first, with the empty ones between. */
  periods: (Counts & { label: string })[];
}

const MAX_PERIODS = 36;
const DAY_MS = DAY_SECONDS * 1000;
/** The days from a Monday to 1970-01-01. */
const EPOCH_WEEKDAY = 3;

const dayOf = (date: Date) => Math.floor(date.getTime() / DAY_MS);
const dateOfDay = (day: number) => new Date(day * DAY_MS).toISOString().slice(0, 10);
const monthOf = (date: Date) => date.getUTCFullYear() * 12 + date.getUTCMonth();

/** Shortest first. Each numbers its periods in a row. */
const UNITS: { name: string; numberOf(date: Date): number; label(number: number): string }[] = [
  { name: 'Day', numberOf: dayOf, label: dateOfDay },
  {
    name: 'Week',
    numberOf: (date) => Math.floor((dayOf(date) + EPOCH_WEEKDAY) / 7),
    label: (week) => dateOfDay(week * 7 - EPOCH_WEEKDAY),
  },
  {
    name: 'Month',
    numberOf: monthOf,
    label: (month) => `${Math.floor(month / 12)}-${pad((month % 12) + 1)}`,
  },
  {
    name: 'Quarter',
    numberOf: (date) => Math.floor(monthOf(date) / 3),
    label: (quarter) => `${Math.floor(quarter / 4)} Q${(quarter % 4) + 1}`,
  },
  { name: 'Year', numberOf: (date) => date.getUTCFullYear(), label: String },
];

/** Exempt commits, such as those from before the install, are left out. A commit counts on its author's own day. */
export function shareOverTime(judged: readonly Judged[]): Share {
  const total = noCounts();
  const dated: { state: keyof Counts; date: Date }[] = [];
  for (const { state, commit } of judged) {
    if (state === 'exempt') continue;
    total[state]++;
    const day = authorDay(commit);
    if (isDate(day)) dated.push({ state, date: new Date(day) });
  }
  dated.sort((a, b) => a.date.getTime() - b.date.getTime());
  const [first, last] = [dated[0]?.date, dated.at(-1)?.date];
  if (!first || !last) return { total, unit: '', periods: [] };
  const unit =
    UNITS.find(({ numberOf }) => numberOf(last) - numberOf(first) < MAX_PERIODS) ?? must(UNITS.at(-1));
  const start = unit.numberOf(first);
  const periods = Array.from({ length: unit.numberOf(last) - start + 1 }, (_, index) => ({
    label: unit.label(start + index),
    ...noCounts(),
  }));
  for (const { state, date } of dated) must(periods[unit.numberOf(date) - start])[state]++;
  return { total, unit: unit.name, periods };
}

function noCounts(): Counts {
  return { covered: 0, waived: 0, missing: 0 };
}

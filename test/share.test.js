import { expect, test } from 'vitest';
import { shareOverTime } from '../src/read/report/page/share.ts';

const on = (day, state = 'covered') => ({ state, commit: { authorDate: `${day}T23:30:00-08:00` } });

test.each([
  ['2026-01-20', 'Day', '2026-01-01', '2026-01-20'],
  ['2026-03-01', 'Week', '2025-12-29', '2026-02-23'],
  ['2027-06-30', 'Month', '2026-01', '2027-06'],
  ['2030-12-31', 'Quarter', '2026 Q1', '2030 Q4'],
  ['2070-01-01', 'Year', '2026', '2070'],
])('a history from 2026-01-01 to %s is shown by the %s', (last, ...expected) => {
  const { unit, periods } = shareOverTime([on(last), on('2026-01-01')]);
  expect([unit, periods[0].label, periods.at(-1).label]).toEqual(expected);
});

test('exempt commits neither count nor widen the chart, and a day with no commit keeps its place', () => {
  const commits = [
    on('2001-01-01', 'exempt'),
    on('2026-01-01'),
    on('2026-01-01', 'waived'),
    on('2026-01-03', 'missing'),
  ];
  expect(shareOverTime(commits).periods).toEqual([
    { label: '2026-01-01', covered: 1, waived: 1, missing: 0 },
    { label: '2026-01-02', covered: 0, waived: 0, missing: 0 },
    { label: '2026-01-03', covered: 0, waived: 0, missing: 1 },
  ]);
});

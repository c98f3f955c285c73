import { expect, test } from 'vitest';
import { escapeProse } from '../../../src/core/markdown/prose.ts';
import { loadSimplelogSettings } from '../../../src/formats/simplelog/settings.ts';
import { addEntry } from '../../../src/formats/simplelog/write.ts';
import { formatWith, projectWith } from '../../support/samples.js';

/** Logs at each moment, and gives each file's sections. A moment may bring settings of its own. */
function logAt(moments) {
  const files = {};
  for (const [moment, own] of moments.map((each) => [each].flat())) {
    const project = projectWith({ simplelog: { timezone: 'Europe/Berlin', ...own } });
    const { path, apply } = addEntry(
      loadSimplelogSettings(project),
      { block: 'An entry.', now: new Date(moment), author: 'A <a@example.com>' },
      (each) => files[each],
    );
    files[path] = apply(files[path]);
    expect(formatWith('simplelog').parse({ path, text: files[path] }).problems()).toEqual([]);
  }
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path.slice(15, -3), text.match(/(?<=^## ).*/gm)]),
  );
}

test('a section opens only when the last is older than the threshold', () => {
  expect(logAt(['2026-03-02T09:00Z', '2026-03-02T09:04Z', '2026-03-02T09:06Z'])).toEqual({
    '03-02': ['10:00', '10:06'],
  });
  expect(logAt(['2026-03-02T09:00Z', ['2026-03-02T15:00Z', { thresholdMinutes: 0 }]])).toEqual({
    '03-02': ['10:00'],
  });
});

test("midnight is the zone's own", () => {
  expect(logAt(['2026-03-02T22:59Z', '2026-03-02T23:00Z'])).toEqual({
    '03-02': ['23:59'],
    '03-03': ['00:00'],
  });
});

test("a file's own zone wins over the config's, even across midnight", () => {
  const elsewhere = { timezone: 'America/New_York' };
  expect(
    logAt(['2026-03-02T12:00Z', ['2026-03-02T20:00Z', elsewhere], ['2026-03-02T23:30Z', elsewhere]]),
  ).toEqual({ '03-02': ['13:00', '21:00'], '03-03': ['00:30'] });
});

test('when the clocks go forward, the skipped hour does not count', () => {
  expect(logAt(['2026-03-29T00:58Z', '2026-03-29T01:01Z', '2026-03-29T01:10Z'])).toEqual({
    '03-29': ['01:58', '03:10'],
  });
});

test('when the clocks go back, the sections stay in order', () => {
  expect(logAt(['2026-10-25T00:50Z', '2026-10-25T01:10Z', '2026-10-25T01:52Z'])).toEqual({
    '10-25': ['02:50', '02:52'],
  });
});

test('an entry is stored as typed, but for what would be structure', () => {
  expect(escapeProse('\n  #tag a="b c"\n\n```\n## code\n```\n## 10:00\n')).toBe(
    '#tag a="b c"\n\n```\n## code\n```\n\n\\## 10:00',
  );
});

import { expect, test } from 'vitest';
import { dlEntry, dlLog, formatWith } from '../../support/samples.js';

const format = formatWith('debugLog');
const check = (before, after, extra) =>
  format
    .checkEdit({ path: 'DEBUG_LOG.md', before, after, published: [before], secretLines: [], ...extra })
    .map(({ severity, rule }) => `${severity} ${rule}`);
const log = dlLog(dlEntry(1, { Fix: 'Keyed it. Commit `b3d0f2a`.' }), dlEntry(2));

test.each([
  ['a new entry', log + dlEntry(3)],
  ['the obsolete mark', log.replace('Bug 1', '[OBSOLETE] Bug 1')],
  ['a relinked SHA', log.replace('b3d0f2a', '1234567')],
  ['re-padded tables', log.replaceAll(' |\n', '      |\n').replaceAll('|-------|-------|', '| --- | --- |')],
  ['other line ends', log.replaceAll('\n', '\r\n')],
  [
    'a renumbering after a collision',
    log.replace('\n### DL-002', `${dlEntry(2, { title: 'Theirs' })}\n### DL-003`),
  ],
])('%s is allowed', (_, after) => {
  expect(check(log, after)).toEqual([]);
});

test.each([
  ['deleting an entry', log.replace(dlEntry(2), ''), 'error entry-deleted'],
  ['editing only a sign', log.replace('charged twice', 'charged - twice'), 'error entry-edited'],
  ['editing a field', log.replace('twice', 'thrice'), 'error entry-edited'],
  ['editing the words of the Fix', log.replace('Keyed it', 'Locked it'), 'error entry-edited'],
  ['adding to the last entry', `${log}\nAn afterthought.\n`, 'error entry-edited'],
  ['renumbering with no collision', log.replace('DL-002', 'DL-003'), 'error entry-deleted'],
])('%s is refused', (_, after, expected) => {
  expect(check(log, after)).toEqual([expected]);
});

test('an entry that is not merged may be edited', () => {
  expect(check(log, log.replace('twice', 'thrice'), { published: [] })).toEqual([]);
});

test('an invalid entry may be repaired, and a secret removed', () => {
  expect(check(log.replace('Logic Bug', 'High'), log)).toEqual([]);
  expect(check(log, log.replace('twice', 'thrice'), { secretLines: [12] })).toEqual([]);
});

import { expect, test } from 'vitest';
import { parseDebugLog } from '../../../src/formats/debug-log/parse.ts';
import { collectionEdits, numberEntries } from '../../../src/formats/debug-log/pending/collect.ts';
import { turnOn } from '../../../src/install/settings.ts';
import { dlEntry, dlLog, factsWith, formatWith } from '../../support/samples.js';

const format = formatWith('debugLog', { debugLog: { fragments: true } });
const path = '.debug-log/pending/bug.md';
const pending = (fields) => dlEntry(7, fields).replace('DL-007', 'DL-NEW').trimStart();
const entry = pending();
const log = dlLog(dlEntry(1));
const rulesOf = (file, options) =>
  format
    .parse(file)
    .problems(options)
    .map(({ rule }) => rule);

test.each([
  ['as it is written', entry, []],
  ['with a bare heading and a subheading', `${entry.replace('DL-NEW — ', '')}\n### Notes\n`, []],
  ['that is empty', '', ['pending-file']],
  ['with two entries', `${entry}\n${entry}`, ['pending-file']],
  ['with text above the entry', `Note.\n\n${entry}`, ['pending-file']],
  ['with a section below the entry', `${entry}\n## Notes\n`, ['pending-file']],
  ['with a number', dlEntry(7), ['heading']],
  ['marked obsolete', entry.replace('Bug 7', '[OBSOLETE] Bug 7'), ['obsolete-alone']],
  ['with a bad field', pending({ Severity: 'High' }), ['severity']],
])('the errors of a pending file %s', (_, text, rules) => {
  expect(rulesOf({ path, text })).toEqual(rules);
});

test('the same answers for the same commit get two entry files and two incident files', () => {
  const draft = { facts: factsWith(), answers: { incident: 'yes' }, read: () => undefined };
  const paths = [...format.compose(draft), ...format.compose(draft)].map((edit) => edit.path);
  expect(new Set(paths).size).toBe(4);
  expect(paths[1]).toBe(paths[0].replace('pending', 'incidents'));
});

test('a new entry may not supersede one that does not exist', () => {
  const draft = { facts: factsWith(), answers: { context: 'Supersedes DL-009.' }, read: () => log };
  expect(() => format.compose(draft)).toThrow('DL-009, which does not exist');
});

const edited = entry.replace('twice', 'thrice');
const invalid = pending({ Severity: 'High' });
const arrived = log + dlEntry(2, { title: 'Bug 7', Fix: 'Sent an idempotency key. Commit `b3d0f2a`.' });

test.each([
  ['editing it', { after: edited }, ['entry-edited']],
  ['deleting it', { after: '' }, ['entry-deleted']],
  [
    'moving it with other words',
    { after: '', destinations: [arrived.replaceAll('twice', 'x')] },
    ['entry-deleted'],
  ],
  ['moving it at only one tip', { after: '', destinations: [arrived, log] }, ['entry-deleted']],
  ['moving it, with a citation', { after: '', destinations: [arrived] }, []],
  ['editing it before its merge', { after: edited, published: [] }, []],
  ['deleting it before its merge', { after: '', published: [] }, []],
  ['undoing an edit', { before: edited, after: entry, published: [entry] }, []],
  ['removing a secret', { after: edited, secretLines: [9] }, []],
  ['repairing it', { before: invalid, after: entry }, []],
  ['repairing and moving it', { before: invalid, after: '', destinations: [arrived] }, []],
  ['repairing what it supersedes', { before: `${entry}\n> Supersedes DL-009.\n`, after: entry }, []],
])('the errors in %s', (_, { before = entry, ...edit }, rules) => {
  const whole = { path, before, published: [before], secretLines: [], destinations: [log], ...edit };
  expect(format.checkEdit(whole).map(({ rule }) => rule)).toEqual(rules);
});

function collect(before, text, commit) {
  const file = parseDebugLog({ path, text });
  const collected = numberEntries(parseDebugLog({ path: 'DEBUG_LOG.md', text: before }), [
    { file, entry: file.entries[0], commit },
  ]);
  return collectionEdits(collected, false);
}

test('collecting keeps the notes, retires what is superseded, and leaves a valid log', () => {
  const notes = '\n> Supersedes DL-001.\n\n```\n### DL-NEW — quoted\n```\n';
  const [edit] = collect(log, (entry + notes).replaceAll('\n', '\r\n'), factsWith().commits[0]);
  const after = { path: edit.path, text: edit.apply(log) };
  expect(after.text).toContain(notes);
  expect(rulesOf(after)).toEqual([]);
  expect(format.parse(after).records).toMatchObject([
    { id: 'DL-001', obsolete: true },
    { id: 'DL-002', title: 'Bug 7', citations: [{ sha: 'a312f04' }], fingerprints: [{}] },
  ]);
});

test('an entry that the log has already is only deleted, but the same words for another commit are added', () => {
  const paths = (sha) =>
    collect(arrived, pending({ Fix: `Sent an idempotency key. Commit \`${sha}\`.` })).map(
      (edit) => edit.path,
    );
  expect(paths('b3d0f2a')).toEqual([path]);
  expect(paths('1234abc')).toEqual(['DEBUG_LOG.md', path]);
});

test('a file that changed since it was read is not deleted', () => {
  expect(() => collect(log, entry).at(-1).apply(edited)).toThrow('changed while this command was running');
});

const withFragments = (name, text) =>
  turnOn(name, Buffer.from(text), [{ log: 'debugLog', key: 'fragments' }]).toString();

test.each([
  [
    '# Ours\nlogs: [devlog] # two\n\n# End\n',
    '# Ours\nlogs: [devlog] # two\ndebugLog:\n  fragments: true\n\n# End\n',
  ],
  [
    'debugLog:\r\n    tags:\r\n    - a\r\nrelink: off',
    'debugLog:\r\n    tags:\r\n    - a\r\n    fragments: true\r\nrelink: off',
  ],
  ['debugLog:\n  fragments: false # why\n', 'debugLog:\n  fragments: true # why\n'],
  ['debugLog: { tags: [a] }\n', 'debugLog: { fragments: true, tags: [a] }\n'],
  ['{ relink: off }\n', '{ debugLog: { fragments: true }, relink: off }\n'],
  ['# Nothing yet\n', '# Nothing yet\ndebugLog:\n  fragments: true\n'],
  ['{\n  "debugLog": {\n    "fragments": false\n  }\n}', '{\n  "debugLog": {\n    "fragments": true\n  }\n}'],
])('the setting is turned on in %j', (before, after) => {
  expect(withFragments('.loghooksrc', before)).toBe(after);
});

test('a config in which the edit would change another setting is refused', () => {
  const text = 'debugLog:\n  fragments: &no false\ngate:\n  fixNeedsDebugLog: *no\n';
  expect(() => withFragments('.loghooksrc.yml', text)).toThrow('cannot be edited safely');
});

import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { citedShas } from '../../src/core/links/citations.ts';
import { relinkText } from '../../src/core/links/relink-text.ts';
import { decode, editBytes } from '../../src/system/encoding.ts';
import { UserError } from '../../src/system/errors.ts';
import {
  DAILY,
  DEVLOG_PATH,
  devlogEntry,
  dlEntry,
  dlLog,
  factsWith,
  formatWith,
} from '../support/samples.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const FILES = {
  ...DAILY,
  devlog: { path: DEVLOG_PATH, text: devlogEntry().replace('their deploys', 'the café’s deploys') },
  debugLog: {
    path: 'DEBUG_LOG.md',
    text: dlLog(dlEntry(1, { title: 'Café', Fix: 'Keyed it. Commit `4be91c0`.' }), dlEntry(2)),
  },
};
const PIECES = [
  '\n',
  '\r',
  '\0',
  '|',
  '`',
  '```',
  '<!--',
  '-->',
  '---\n',
  '## ',
  '### DL-',
  '**',
  ': ',
  '- ',
  '[',
  ']',
  '{',
  '"',
  '&a ',
  '*a',
  '\\',
  '\u00a0',
  '\ud800',
  '9'.repeat(30),
  '__proto__',
];
const FORMS = {
  'a BOM': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'mixed line ends': (text) => Buffer.from(text.replace(/(.*)\n(.*\n)/g, '$1\r\n$2')),
  'UTF-16': (text) => iconv.encode(`\ufeff${text}`, 'utf-16be'),
  'UTF-16 with no BOM': (text) => iconv.encode(text, 'utf-16le'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'no final newline': (text) => Buffer.from(text.trimEnd()),
  'trailing spaces': (text) => Buffer.from(text.replaceAll('\n', ' \u00a0\n')),
  'non-breaking spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0')),
  'decomposed accents': (text) => Buffer.from(text.normalize('NFD')),
};

describe.each(Object.entries(FILES))('%s', (name, { path, text }) => {
  const format = formatWith(name, { simplelog: { timezone: 'Europe/Berlin' } });
  const gist = (file) => {
    const log = format.parse(file);
    const plain = (value) => value.normalize('NFC').replaceAll('\u00a0', ' ');
    const records = log.records.map((record) => [
      plain(record.title),
      record.date,
      plain(record.reason),
      citedShas(record),
    ]);
    return { records, errors: log.problems().filter(({ severity }) => severity === 'error') };
  };

  test.each(Object.keys(FORMS))('reads the same with %s, and writes the same bytes back', (form) => {
    const bytes = FORMS[form](text);
    expect(gist(decode(path, bytes))).toEqual(gist({ path, text }));
    expect(editBytes(path, bytes, (same) => same)).toEqual(bytes);
  });

  test('no damage makes it crash, point outside the file, or relink anything but a SHA', () => {
    const edit = fc.tuple(fc.nat(text.length), fc.nat(20), fc.constantFrom(...PIECES));
    const facts = factsWith({ now: new Date(2026, 2, 2, 12) });
    const property = fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
      const file = {
        path,
        text: edits.reduce(
          (current, [at, length, piece]) => current.slice(0, at) + piece + current.slice(at + length),
          text,
        ),
      };
      const log = format.parse(file);
      const lines = file.text.split(/\r\n|\r|\n/).length;
      for (const { line } of [...log.problems(), ...log.records])
        expect(line >= 1 && line <= lines).toBe(true);
      const relinked = relinkText(log, (sha) => (sha === '4be91c0' ? facts.commits[0] : undefined));
      expect(relinked.replaceAll('a312f04', '4be91c0')).toBe(file.text);
      try {
        [
          format.compose({
            facts,
            answers: { motivation: 'Words.' },
            read: (each) => (each === path ? file.text : undefined),
          }),
        ]
          .flat()[0]
          .apply(file.text);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    });
    fc.assert(property, { seed: 8, numRuns: RUNS });
  });
});

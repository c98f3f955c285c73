import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findDate } from '../../src/core/notes/dates.ts';
import { filesNamedIn } from '../../src/core/notes/mentions.ts';
import { notesRecords, passageAbout } from '../../src/core/notes/records.ts';
import { splitLines } from '../../src/system/text.ts';

const read = (text, path = 'DEVLOG.md') => notesRecords({ path, text });
const outline = (...args) => read(...args).map(({ line, date, title }) => `${line} ${date} ${title}`);

describe('sections', () => {
  test("a decision's sections carry its title and date", () => {
    const text =
      '# 4. Use a queue\n\nDate: 2025-02-03\n\n## Context\n\nLoss.\n\n## Consequences\n\n### Good\n\nNone lost.\n';
    expect(outline(text, 'docs/adr/0004-queue.md')).toEqual([
      '5 2025-02-03 4. Use a queue: Context',
      '11 2025-02-03 4. Use a queue: Consequences: Good',
    ]);
  });

  test.each([
    ['a date and a title', '# Dev Log\n## [2026-03-01] - Cache\nGone.\n', ['2 2026-03-01 Cache']],
    ['only a date', '## Monday, March 2nd, 2026\n\n- Cut it. Then more.\n', ['1 2026-03-02 Cut it.']],
    ['a day with parts', '## 2026-03-01\n### Cache\nGone.\n', ['2 2026-03-01 Cache']],
    [
      'underlined headings',
      'Notes\n=====\n\nCache\n-----\nGone.\n\nQueue\n---\nNew.\n',
      ['4  Cache', '8  Queue'],
    ],
    [
      'dated bullets',
      '- 2026-03-01: Cut it.\n  More.\n- **2026-03-02** Added it.\n',
      ['1 2026-03-01 Cut it.', '3 2026-03-02 Added it.'],
    ],
    [
      'bold dates',
      '**1 March 2026**\nCut it.\n\n**2 March 2026**\nAdded it.\n',
      ['1 2026-03-01 Cut it.', '4 2026-03-02 Added it.'],
    ],
    [
      'dates with no blank line between',
      '2026-03-01\nCut it.\n2026-03-02\nAdded it.\n',
      ['1 2026-03-01 Cut it.', '3 2026-03-02 Added it.'],
    ],
    ['a date under a heading', '## Cache\n\n_2026-03-01_\n\nGone.\n', ['1 2026-03-01 Cache']],
    [
      'dated rows',
      '| 2026-03-01 | Cut it |\n| 2026-03-02 | Added it |\n',
      ['1 2026-03-01 Cut it', '2 2026-03-02 Added it'],
    ],
    ['no headings, and rules', 'Cut it.\n\n---\n\nAdded it.\n', ['1  Cut it.', '3  Added it.']],
    [
      'frontmatter',
      '---\ntitle: Cache\ndate: 2026-03-01\n---\n## Why\nStale.\n',
      ['1 2026-03-01 Cache: Why'],
    ],
    ['a rule on the first line', '---\n## Cache\nGone.\n\n---\n## Queue\nNew.\n', ['2  Cache', '6  Queue']],
    ['CRLF', '## Cache\r\nGone.\r\n\r\nQueue\r\n-----\r\nNew.\r\n', ['1  Cache', '4  Queue']],
    ['a heading in a fence', '## Cache\n```sh\n# comment\n2026-03-01 ERROR\n```\n', ['1  Cache']],
    ['a date in a wrapped sentence', '## Cache\nIt was cut on\n2026-03-01 at last.\n', ['1  Cache']],
    ['binary content', '## Cache\nGone\0.\n', []],
  ])('%s', (_, text, expected) => expect(outline(text)).toEqual(expected));

  test("a file's name gives the title and date that its text lacks", () => {
    expect(outline('It was stale.\n', 'devlog/2026-03-01-drop-cache.md')).toEqual([
      '1 2026-03-01 drop cache',
    ]);
  });

  test('a long text with no headings is cut between paragraphs', () => {
    const records = read('A paragraph of some length.\nIts second line.\n\n'.repeat(1000));
    expect(records.length).toBeGreaterThan(9);
    expect(records.filter(({ line }) => line % 3 !== 1)).toEqual([]);
  });

  test('every word of the story is in one record, on the lines that it gives', () => {
    const others = [
      '',
      '# A',
      '### B',
      '---',
      '===',
      '```',
      '- 2026-03-01 x',
      '2026-03-02',
      '**Rule:**',
      'a: b',
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom('zebra\nzebra', ...others), { maxLength: 25 }), (parts) => {
        const text = `\n## Top\n${parts.join('\n')}\n`;
        const records = read(text);
        const count = (each) => each.split('zebra').length;
        expect(count(records.map((record) => record.text).join())).toBe(count(text));
        for (const record of records)
          expect(record.text).toBe(
            `${splitLines(text)
              .slice(record.line - 1, record.endLine)
              .join('\n')}\n`,
          );
      }),
    );
  });
});

describe('what a section says', () => {
  test('labels give the reason and the lesson, but no rule', () => {
    const [record] = read(
      '## Crash\n- **Issue**: It fell.\n- **Root Cause**: No limit.\n- **Prevention**: Clamp it.\n',
    );
    expect(record).toMatchObject({ log: 'notes', reason: 'No limit.', lessons: 'Clamp it.' });
    expect(record.rule).toBeUndefined();
  });

  test.each([
    '# A\n## Status\nSuperseded by 7\n## Context\nLoss.\n',
    '### DL-001 — [OBSOLETE] A\nLoss.\n',
    '# A\n* Status: deprecated\n## Context\nLoss.\n',
    '---\nstatus: rejected\n---\n# A\n## Context\nLoss.\n',
  ])('a retired decision is obsolete: %j', (text) => expect(read(text).at(-1).obsolete).toBe(true));

  test('one retired decision leaves the others in its file alone', () => {
    const records = read('# Decisions\n## A\n**Status:** Superseded\n## B\n**Status:** Accepted\n');
    expect(records.map(({ obsolete }) => obsolete)).toEqual([true, undefined]);
  });

  test('only what is written as a commit is cited', () => {
    const text = [
      '## A',
      'Fixed in a1b2c3d, `abcdefa` and commit 1234567. See https://x.test/o/r/commit/9f8e7d6.',
      'Not 20260301, defaced, #a1b2c3d4, 123e4567-e89b-12d3-a456-426614174abc or app.0a1b2c3d.js.',
      '```\n0f0f0f1 pasted log\n```',
    ].join('\n');
    expect(read(text)[0].citations.map(({ sha }) => sha)).toEqual([
      'a1b2c3d',
      'abcdefa',
      '1234567',
      '9f8e7d6',
    ]);
  });

  test('a SHA with no letter is told from a number', () => {
    const [record] = read('## A\nFixed in 4815162. Slow in 1234567 rows, by 1000000.\n');
    expect(record.citations.map(({ sha }) => sha)).toEqual(['4815162']);
  });

  test('the passage about a file is found far down a list', () => {
    const [record] = read(
      `## Lessons\n${'- Something else entirely.\n'.repeat(80)}- Lock in src/a.js first.\n`,
    );
    expect(passageAbout(record, (file) => file === 'src/a.js')).toMatch(/^Lock in src\/a.js first/);
  });
});

test.each([
  ['In `src/a.js:12`, **lib/b.py** and ./c.go.', ['src/a.js', 'lib/b.py', 'c.go']],
  ['See [the cache](../../src/cache.js#L3) and [d.rs].', ['src/cache.js', 'd.rs']],
  [
    '`app/[id]/page.tsx`, src\\win.cs, Dockerfile, src/größe.js',
    ['app/[id]/page.tsx', 'src/win.cs', 'Dockerfile', 'src/größe.js'],
  ],
  ['All of src/api/ and `lib/db`, and/or more', ['src/api', 'lib/db']],
  ['Node.js 1.2.3, e.g. at example.com or https://x.test/a.js', []],
])('the files in %j', (text, files) => expect(filesNamedIn(text, 'docs/adr/1.md')).toEqual(files));

test("a package's notes name its own files", () => {
  expect(filesNamedIn('src/a.js, packages/web/b.js', 'packages/api/DEVLOG.md')).toEqual([
    'packages/api/src/a.js',
    'packages/web/b.js',
  ]);
});

test.each([
  ['2026/3/1', '2026-03-01'],
  ['Sept. 9, 2025', '2025-09-09'],
  ['2026年3月1日', '2026-03-01'],
  ['01.03.2026', '2026-03-01'],
  ['10-31-2025', '2025-10-31'],
  ['03/04/2026', ''],
  ['2026-02-30', undefined],
])('the date in %j', (text, date) => expect(findDate(text)?.date).toBe(date));

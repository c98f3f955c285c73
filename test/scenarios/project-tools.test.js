import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { relinkText } from '../../src/core/links/relink-text.ts';
import { escapeInline, escapeProse, unescapeProse } from '../../src/core/markdown/prose.ts';
import { addRule } from '../../src/formats/debug-log/rules.ts';
import { parseDevDay } from '../../src/formats/devday/parse.ts';
import { updateReport } from '../../src/formats/devday/report.ts';
import { appendToEntry } from '../../src/formats/devlog/compose.ts';
import { editJson } from '../../src/install/json-steps.ts';
import { oneLine } from '../../src/system/text.ts';
import { factsWith, formatWith } from '../support/samples.js';
import { TOOLS } from '../support/sandbox.js';
import { compile, format, remarkFrontmatter, remarkGfm } from '../tools/index.mjs';

const RUNS = Number(process.env.FUZZ_RUNS ?? 40);
const SEED = Number(process.env.FUZZ_SEED ?? 12);
const PIECES = [
  ...'\\`*_<>{}[]()&~$|#:!=+-."\'@%/ \t\n\n\n\u00a0',
  ...[
    'word',
    'a',
    ' ',
    ' ',
    ' b ',
    '  ',
    '\n\n',
    '日本',
    'é',
    '🎉',
    '**',
    '__',
    '``',
    '{{ a.b }}',
    '`{{ x }}`',
    '`a b`',
  ],
  ...[
    '\n- ',
    '\n* ',
    '\n+ ',
    '\n1. ',
    '\n2. ',
    '\n1) ',
    '\n  - ',
    '\n   1. ',
    '\n  ',
    '\n    ',
    '\n> ',
    '\n## ',
    '\n---',
  ],
  ...[
    '\n```\n',
    '\n```js\n',
    '\n~~~\n',
    '\n| a | b |\n|-|-|\n',
    '\nimport ',
    '\n:::',
    '[ ] ',
    '[X] ',
    '[a]: b',
    '[^1]',
  ],
  ...[
    '<T>',
    '<!--',
    '-->',
    '</div>',
    '&amp;',
    '&#32;',
    '**bold**',
    '_it_',
    '{.a}',
    '[a](./b)',
    '![a](b.png)',
    '[[toc]]',
  ],
  ...[
    'https://example.com/a_b_/c',
    'http://localhost:3000/a',
    '[a](https://example.com)',
    'www.example.com',
    '<<< ',
  ],
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(''));
const words = texts.map((text) => `${text} x`.trim());
const holds = (numRuns, ...args) => fc.assert(fc.asyncProperty(...args), { seed: SEED, numRuns });
/** All but the layout: white space, a list's bullet, and a fence's marker. */
const gist = (text) =>
  text.replace(/^\s*\*(?=\s)/gm, '-').replace(/^(?:`{3,}|~{3,}|\[\/\/\]: # "loghooks"$)|\s/gm, '');

async function expectAccepted(path, text) {
  expect(await format(text, { filepath: path }), path).toBe(text);
  if (!path.startsWith('docs/')) return;
  const page = text.replace(/^(# Dev Log\n\n)(?:<!--.*\n){3}/, '$1');
  // An expression or an import may compile, and fail only when the page is shown.
  const noCode = () => (tree) => {
    expect(JSON.stringify(tree)).not.toMatch(/"type":"mdx(?:\w+Expression|jsEsm)"/);
  };
  await compile(page, { remarkPlugins: [remarkFrontmatter, remarkGfm, noCode] });
}

function factsAbout(text, digit) {
  const facts = factsWith(
    { title: oneLine(text), scopes: [oneLine(text), 'b'.repeat(50)] },
    digit.repeat(40),
  );
  const [commit] = facts.commits;
  commit.subject = commit.summary = commit.fingerprint.subject = oneLine(text);
  commit.files.push(`src/${oneLine(text)}.ts`);
  return facts;
}

/** The files after two drafts. */
function written(name, first, second) {
  const log = formatWith(name);
  const files = new Map();
  for (const [text, other, digit] of [
    [first, second, 'a'],
    [second, first, 'b'],
  ]) {
    const answers = {
      motivation: text,
      reason: text,
      lessons: other,
      next: other,
      decision: other,
      why: text,
    };
    Object.assign(answers, { symptom: text, context: other, fix: text, rule: other, incident: 'yes' });
    const draft = { facts: factsAbout(other, digit), answers, read: (path) => files.get(path) };
    const [earlier] = name === 'devlog' ? files : [];
    const edits = earlier
      ? appendToEntry(draft, log.parse({ path: earlier[0], text: earlier[1] }).records[0])
      : log.compose(draft);
    for (const { path, apply } of [edits].flat()) files.set(path, apply(files.get(path)));
  }
  return { log, files };
}

describe('a text', () => {
  test('passes Prettier and MDX, and reads back', () =>
    holds(RUNS * 10, words, async (text) => {
      await expectAccepted('docs/a.md', `# ${escapeInline(text)}\n\n${escapeProse(text)}\n`);
      expect(unescapeProse(escapeInline(text))).toBe(oneLine(text));
      expect(gist(unescapeProse(escapeProse(text)))).toBe(gist(text));
    }));

  test.each([
    'Over $999, `parseFloat` and snake_case give 2 * 3 < 7 [WARN] #12 ~5 ms & more.',
    'See https://example.com/_a_/b, or [the notes](https://example.com/a). It is **not** _safe_.',
    'Wrapped at\nsome width.\n\n- one\n  goes on\n  - inner\n- two\n\n1. first\n2. second',
    'Run:\n\n```sh\nmake  *.o <in\n\n{{ x }}\n```',
  ])('is stored as it is typed: %s', (text) => expect(escapeProse(text)).toBe(text));

  test.each([
    'Promise<User> from {load}.  See __init__, *.js, C:\\*, &amp; and `{{ a }}`.',
    'Before:\n\n    if (a <b) {\n\n      c();\n    }\n\nimport maps help',
    '| a | b |\n|---|---|\n| 1 | 2 |\n\n+ added\n- removed\n\n1) a\n2) b\n\n1. a\n1. b',
    '```js\nfoo( 1 )\n```',
    '1. a\n2. b\n\n1. again',
  ])('reads back exactly from a record: %s', async (text) => {
    const { log, files } = written('waiver', text, text);
    const [[path, stored]] = files;
    await expectAccepted('docs/a.md', stored.replace(/<!--.*\n\n/, ''));
    expect(log.parse({ path, text: stored }).records[0].reason).toBe(text);
  });

  test('keeps a list as a list', () => {
    expect(escapeProse('Why:\n * one\n   more\n * two')).toBe('Why:\n\n- one\n  more\n- two');
  });
});

test.each(['devlog', 'debugLog', 'journal', 'devday', 'simplelog', 'waiver'])(
  '%s passes after two drafts, and after a squash of their commits is relinked',
  (name) =>
    holds(RUNS, words, words, async (first, second) => {
      const { log, files } = written(name, first, second);
      const subjects = [];
      for (const [path, text] of files) {
        if (!path.endsWith('.md')) continue;
        await expectAccepted(path, text);
        if (!log.owns(path)) continue;
        const parsed = log.parse({ path, text });
        const cited = parsed.records.filter(({ citations }) => citations.length > 0);
        expect(cited.every(({ reason }) => reason.includes('x'))).toBe(true);
        subjects.push(...cited.flatMap(({ fingerprints }) => fingerprints.map(({ subject }) => subject)));
        const relinked = relinkText(parsed, () => factsAbout(first, 'c').commits[0]);
        expect(relinked).not.toMatch(/a{7}|commit=b/);
        await expectAccepted(path, relinked);
      }
      expect(subjects.sort()).toEqual([first, second].map(oneLine).sort());
    }),
);

test("a day's report and a promoted rule pass", () =>
  holds(RUNS, words, words, async (first, second) => {
    let [path, text] = [...written('devday', first, second).files].find(([each]) => each.endsWith('.md'));
    const commits = [];
    for (const subject of [first, second, second]) {
      if (commits.length < 2)
        commits.push({ short: `abcdef${commits.length}`, subject, time: '10:00', files: [] });
      text = updateReport(parseDevDay({ path, text }), { commits, earlier: [], quality: { flow: first } });
      await expectAccepted(path, text);
    }
    const rule = { rule: first, why: second, where: first, refs: ['DL-001'] };
    await expectAccepted('PREVENTION_RULES.md', addRule('PREVENTION_RULES.md', undefined, rule));
  }));

test.each([
  '',
  '{ "a": 1 }\n',
  '{\n  "allow": ["a", "b"]\n}\n',
  '{\n  "a": { "b": [1] },\n  "hooks": { "start": [{ "c": ["d"] }] }\n}\n',
  '{\n  "hooks": {\n    "start": []\n  },\n  "files": ["a"]\n}\n',
])('a JSON file that passed Prettier still does after an edit: %s', async (text) => {
  const edits = () => [
    [['hooks', 'start', -1], { hooks: [{ type: 'command', command: 'x'.repeat(90) }] }],
    [['logs'], ['devlog', 'debugLog']],
  ];
  const edited = editJson('a.json', Buffer.from(text), edits).toString();
  await expectAccepted('a.json', edited);
  expect(JSON.parse(edited).logs).toEqual(['devlog', 'debugLog']);
});

test('VitePress builds the pages, and shows their text', () => {
  const site = mkdtempSync(join(tmpdir(), 'site-'));
  symlinkSync(TOOLS, join(site, 'node_modules'));
  mkdirSync(join(site, 'docs'));
  const known = 'A Promise<T> of {{ a.b }} and `{{ c.d }}` at http://localhost:3000/a, in [b](./b) {.e}';
  const samples = [known, ...fc.sample(words, { seed: SEED, numRuns: RUNS * 5 })];
  writeFileSync(
    join(site, 'docs/texts.md'),
    samples.map((text) => `## ${escapeInline(text)}\n\n${escapeProse(text)}\n`).join('\n'),
  );
  for (const name of ['devlog', 'journal', 'devday', 'simplelog']) {
    const [, text] = [...written(name, known, samples[1]).files].find(([path]) => path.endsWith('.md'));
    writeFileSync(join(site, `docs/${name}.md`), text);
  }
  execFileSync(process.execPath, [join(TOOLS, 'vitepress/bin/vitepress.js'), 'build', 'docs'], {
    cwd: site,
    stdio: 'pipe',
  });
  for (const name of ['texts', 'devlog', 'journal', 'devday', 'simplelog']) {
    const html = readFileSync(join(site, `docs/.vitepress/dist/${name}.html`), 'utf8');
    expect(html).toContain(
      'A Promise&lt;T&gt; of {{ a.b }} and <code>{{ c.d }}</code> at http://localhost:3000/a, in [b](./b) {.e}',
    );
    expect(html).not.toContain('loghooks commit');
  }
});

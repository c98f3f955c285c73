import { Parser } from 'commonmark';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { headingOf, scanLines } from '../../src/core/markdown/lines.ts';
import { escapeInline, escapeProse, unescapeProse } from '../../src/core/markdown/prose.ts';
import { parseJournal } from '../../src/formats/journal/parse.ts';
import { formatBullet } from '../../src/formats/journal/write.ts';

const numRuns = Number(process.env.FUZZ_RUNS ?? 3000);
const PREFIXES = ' |  |   |    |\t|> |>|- |-|* |+\t|1. |2. |10) |-     |-   '.split('|');
const CONTENTS = [
  ...[
    '',
    '',
    '',
    'text',
    'text',
    '| a |',
    '---',
    '===',
    '* * *',
    '-',
    '1.',
    '**Goal**',
    '- text',
    '- `a`',
    '** *',
  ],
  ...['```', '```', '```', '````', '```sh', '``` a`b', '~~~', '~~~~ a`b', '``'],
  ...['# a', '## a ##', '### a#', '#', '## #', '#a', '####### a', '#\ta\t#'],
  ...['<!--', '<!-- a -->', '<!-->', '-->', '--># a', '<div>', '</details>', '<b>', '<a b="c" d>', '<b> a'],
  ...['<pre>', '</pre>', '<?php', '?>', '<!DOCTYPE', '<![CDATA[', ']]>'],
];
const anyLine = fc
  .tuple(fc.array(fc.constantFrom(...PREFIXES), { maxLength: 2 }), fc.constantFrom(...CONTENTS))
  .map(([prefixes, content]) => prefixes.join('') + content);
const anyText = fc
  .array(fc.oneof(anyLine, fc.constantFrom(...CONTENTS)), { minLength: 1, maxLength: 12, size: 'max' })
  .map((lines) => lines.join('\n'));

function nodesOf(text) {
  const [nodes, walker] = [[], new Parser().parse(text).walker()];
  for (let step = walker.next(); step; step = walker.next()) if (step.entering) nodes.push(step.node);
  return nodes;
}

const spans = ({ sourcepos }, number) => sourcepos[0][0] <= number && number <= sourcepos[1][0];
const isFence = (node) => node.type === 'code_block' && node.info !== null;
const isComment = (node) => node.type === 'html_block' && /^\s*<!--/.test(node.literal);
const titles = (text) => scanLines(text).lines.flatMap((line) => headingOf(line)?.title ?? []);

test('fences, comments and headings are where the reference parser finds them', () => {
  const property = fc.property(anyText, (start) => {
    // With these, every HTML block has an end somewhere.
    const text = `${start}\n\nend </pre> ?> ]]>`;
    const [nodes, sources, scan] = [nodesOf(text), text.split('\n'), scanLines(text)];
    for (const line of scan.lines) {
      const source = sources[line.number - 1];
      const leaf = nodes.findLast((node) => node.sourcepos && spans(node, line.number));
      const isHiddenHeading = leaf?.type === 'html_block' && /^ {0,3}#{1,6}(\s|$)/.test(line.text);
      expect(line.fenced, `fenced: ${line.number}`).toBe(Boolean(leaf && isFence(leaf)) || isHiddenHeading);
      const isAtx = leaf?.type === 'heading' && /^ {0,3}#{1,6}(\s|$)/.test(source);
      const heading = isAtx ? { level: leaf.level, title: leaf.firstChild?.literal ?? '' } : undefined;
      expect(headingOf(line), `heading: ${line.number}`).toEqual(heading);
      if (leaf && isComment(leaf)) expect(line.text).toMatch(/^[\s\d>*+.)-]*(# a)?$/);
      else if (!/<!--( a --)?>/.test(source)) expect(line.text).toBe(source.trimEnd());
    }
    const last = nodesOf(`${text}\n\n# Next`)[0].lastChild;
    expect(scan.unclosed?.line).toBe(last.type === 'heading' ? undefined : last.sourcepos[0][0]);
  });
  fc.assert(property, { seed: 1, numRuns });
});

test('comments within a line are where the reference parser finds them', () => {
  const piece = fc.constantFrom('`', '``', '\\', ' ', 'a', '<!--', '-->', '<!-- b -->', '<!-->', '<!--->');
  const property = fc.property(fc.array(piece, { maxLength: 10, size: 'max' }), (pieces) => {
    const text = `x ${pieces.join('')} x`;
    const comments = nodesOf(text).filter(({ type }) => type === 'html_inline');
    const visible = scanLines(text).lines[0].text;
    expect(visible).toHaveLength(text.length);
    const blanked = [...text].filter((char, at) => char !== visible[at]).join('');
    expect(blanked).toBe(comments.map(({ literal }) => literal.replaceAll(' ', '')).join(''));
  });
  fc.assert(property, { seed: 2, numRuns });
});

test.each([
  ['a setext heading is text', 'Title\n=====\n', []],
  ['a heading behind a marker is text', '> # Quoted\n- # Listed\n', []],
  ['a non-breaking space is a space', '-\u00a0```\n\u00a0\u00a0# Code\n#\u00a0Title\n', ['Title']],
  ['a tag that is never closed hides nothing', '<script> tags ran twice.\n\n# Title\n', ['Title']],
])('unlike in CommonMark, %s', (_, text, expected) => {
  expect(titles(text)).toEqual(expected);
});

test('a comment is one at any indent, and never in a table row', () => {
  expect(scanLines('- a\n\n        <!-- b -->\n| <!-- c --> |').lines.slice(2)).toMatchObject([
    { text: '', comment: '        <!-- b -->' },
    { text: '| <!-- c --> |', comment: undefined },
  ]);
});

test.each([
  ['below a heading', (text) => `\n${escapeProse(text)}`],
  ['below a label', (text) => `**Label**\n${escapeProse(text)}`],
  ['as a daily entry below a list', (text) => `\n- item\n\n${escapeProse(text)}`],
])('typed text adds no heading and hides none %s', (_, store) => {
  const property = fc.property(anyText, (text) => {
    expect(titles(`# First\n${store(text)}\n\n# Last\n</pre> ?> ]]>`)).toEqual(['First', 'Last']);
  });
  fc.assert(property, { seed: 3, numRuns });
});

test('typed text stays one journal bullet, with the comment below it', () => {
  const property = fc.property(anyText, fc.constantFrom('', 'Note:'), (typed, prefix) => {
    const text = `## 2026-03-02\n\n**Goal**\n${formatBullet(typed, prefix)}\n  <!-- mine -->\n- Second\n`;
    const { days } = parseJournal({ path: 'devlog.md', text });
    const ends = days.map(({ sections }) =>
      sections.map(({ bullets }) => bullets.map((lines) => lines.at(-1).comment ?? lines.at(-1).text)),
    );
    expect(ends).toEqual([[['  <!-- mine -->', '- Second']]]);
  });
  fc.assert(property, { seed: 4, numRuns });
});

test('a journal bullet may open a fence on its own line', () => {
  const text = '## 2026-03-02\n\n**Goal**\n- ```sh\n  npm test\n  ```\n- Second\n';
  const { bullets } = parseJournal({ path: 'devlog.md', text }).days[0].sections[0];
  expect(bullets.map((lines) => lines.length)).toEqual([3, 1]);
});

test('a typed fence on a list line is kept', () => {
  const text = '1. ```sh\n   # not a heading\n   ```\n2. Read the output.';
  expect(escapeProse(text)).toContain(text);
  expect(unescapeProse(escapeProse(text))).toBe(text);
});

test('a title keeps the # at its end', () => {
  expect(titles(`# ${escapeInline('Allow a bare #')}`).map(unescapeProse)).toEqual(['Allow a bare #']);
});

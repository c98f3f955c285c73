import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFrontmatter } from '../../src/core/markdown/frontmatter.ts';

test('the shortcut for plain frontmatter agrees with the YAML library', () => {
  const item = fc.constantFrom(
    'a',
    '0192117',
    '"12e4567"',
    '""',
    'null',
    '2026-03-02T10:15:40+01:00',
    'a b',
    '@x',
    'a:',
    'x/y.z',
    "'q'",
    '~',
  );
  const key = fc.constantFrom('date', 'scope', 'commits');
  const line = fc.oneof(
    fc.tuple(key, item).map(([name, value]) => `${name}: ${value}`),
    fc
      .tuple(key, fc.array(item, { maxLength: 3 }))
      .map(([name, values]) => `${name}: [${values.join(', ')}]`),
    key.map((name) => `${name}:`),
    item.map((value) => `  - ${value}`),
  );
  const property = fc.property(
    fc.array(line, { maxLength: 5 }),
    fc.constantFrom('\n', '\r\n'),
    (lines, eol) => {
      const text = ['---', ...lines, '---', ''].join(eol);
      expect(parseFrontmatter(text)).toEqual(parseFrontmatter(text, false));
    },
  );
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

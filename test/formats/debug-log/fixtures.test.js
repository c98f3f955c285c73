import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linkedFileTest } from '../../../src/core/lint/lint-log.ts';
import { FIXTURES, fixture, formatWith } from '../../support/samples.js';

// A fixture's folder is the severity, and its name up to the first dot is the rule.
const cases = ['errors', 'warnings'].flatMap((folder) =>
  readdirSync(join(FIXTURES, 'debug-log', folder)).map((name) => [folder, name]),
);

test.each(cases)('%s/%s fails for that reason alone', (folder, name) => {
  const log = formatWith('debugLog').parse({
    path: 'DEBUG_LOG.md',
    text: fixture(`debug-log/${folder}/${name}`),
  });
  const problems = log.problems({ strict: true, hasFile: linkedFileTest(FIXTURES, log.path) });
  expect(problems).toMatchObject([{ severity: folder.slice(0, -1), rule: name.split('.')[0] }]);
});

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/sandbox.js';

const FETCHERS = String.raw`npx|pnpx|bunx|bun x|(?:pnpm|yarn) dlx|(?:npm|pnpm|yarn|bun) (?:i|install|add|update|up|upgrade)|npm (?:exec|x)`;
const DOWNLOAD = new RegExp(String.raw`\b(?:${FETCHERS})(?: (?!--no(?:-install)? )-[\w=-]*)* (?:--package=)?loghooks(?![\w/-])`);
/** The docs may give the line for a later day, in a line that says so. */
const FOR_LATER = /\bpublished\b/;

const filesIn = (folder) =>
  readdirSync(join(PROJECT, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => !path.endsWith('.png') && statSync(join(PROJECT, path)).isFile());

test.each(['npx loghooks draft', 'npx -y loghooks@latest', 'npm update loghooks', 'pnpm add -D loghooks', 'bunx loghooks'])(
  '%s counts as a download',
  (line) => expect(line).toMatch(DOWNLOAD),
);

test('no message, shim, template or page has a command that can download a package named loghooks', () => {
  const paths = ['README.md', ...['src', 'hooks', 'templates', 'docs'].flatMap(filesIn)];
  const found = paths.flatMap((path) =>
    readFileSync(join(PROJECT, path), 'utf8')
      .split('\n')
      .filter((line) => DOWNLOAD.test(line) && !(/^(?:README|docs)/.test(path) && FOR_LATER.test(line)))
      .map((line) => `${path}: ${line}`),
  );
  expect(found).toEqual([]);
});

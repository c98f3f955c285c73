import { expect, test } from 'vitest';
import { findSharedConfig } from '../../src/core/config/find.ts';
import { emptyFolder, plainRepo } from '../support/sandbox.js';

const REDIRECT = JSON.stringify({ cosmiconfig: { searchPlaces: ['other.json'] } });

test.each([
  ['package.json', REDIRECT],
  ['.config/config.json', REDIRECT],
  ['.config.json', REDIRECT],
  ['.config/config.cjs', 'process.exit(7)'],
  ['.config.cjs', 'process.exit(7)'],
])("cosmiconfig's own settings in %s are not read", (path, text) => {
  const repo = plainRepo();
  repo.write(path, text);
  repo.write('other.json', '{ "commitMessage": "other: {title}" }');
  repo.write('.loghooksrc.json', '{ "commitMessage": "ours: {title}" }');
  repo.draft('HEAD');
  expect(repo.subjects()).toEqual(['ours: some work']);
});

test('the config is found in a root that is not the current folder', () => {
  const folder = emptyFolder();
  folder.write('.loghooksrc.yml', 'logs: [journal]');
  expect(findSharedConfig(folder.dir).value).toEqual({ logs: ['journal'] });
});

test('a config above the root is not read', () => {
  const folder = emptyFolder();
  folder.write('.loghooksrc.json', '{ "logs": ["journal"] }');
  folder.write('inner/.loghooksrc.json', '');
  expect(findSharedConfig(folder.path('inner'))).toBeUndefined();
});

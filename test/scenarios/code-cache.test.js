import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { installedRepo } from '../support/sandbox.js';

const CACHE = '.git/loghooks/runtime/cache/hooks.hook-pre-push';
const rewrite = (change) => (path) => writeFileSync(path, change(readFileSync(path)));

function pushOnce(repo) {
  repo.git('commit', '-qm', 'chore: nothing', '--allow-empty');
  return repo.push();
}

/** A repository whose cache is no longer rewritten at each push. */
function warmRepo() {
  const repo = installedRepo();
  for (let run = 0; run < 3; run++) pushOnce(repo);
  return repo;
}

test('a whole cache is used as it is', () => {
  const repo = warmRepo();
  const { ino } = statSync(repo.path(CACHE));
  expect(pushOnce(repo).code).toBe(0);
  expect(statSync(repo.path(CACHE)).ino).toBe(ino);
});

test.each([
  ['a zeroed range', rewrite((bytes) => bytes.fill(0, 32_768, 98_304))],
  ['a flipped bit', rewrite((bytes) => bytes.with(50_000, bytes[50_000] ^ 1))],
  ['its end cut off', rewrite((bytes) => bytes.subarray(0, 50_000))],
  ['nothing in it', rewrite(() => '')],
  [
    'the mark of another Node release',
    rewrite((bytes) => {
      const other = process.version.replace(/\d$/, 'x');
      return Buffer.from(bytes.toString('latin1').replaceAll(`${process.version}\n`, `${other}\n`), 'latin1');
    }),
  ],
  [
    'a folder in its place',
    (path) => {
      rmSync(path);
      mkdirSync(`${path}/inner`, { recursive: true });
    },
  ],
  [
    'a file in place of its folder',
    (path) => {
      rmSync(dirname(path), { recursive: true });
      writeFileSync(dirname(path), '');
    },
  ],
])('a cache with %s lets a push through, and is written anew', (_, damage) => {
  const repo = warmRepo();
  damage(repo.path(CACHE));
  expect(pushOnce(repo).code).toBe(0);
  // The byte after the stamp counts the runs that have added to the cache.
  expect(readFileSync(repo.path(CACHE), 'latin1').slice(64, 100)).toContain(`${process.version}\n\x01`);
});

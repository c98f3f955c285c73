import { readdirSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installedRepo, PROJECT, plainRepo } from '../support/sandbox.js';

const env = { LOGHOOKS_DEBUG: '1' };

/** The line of source that the first frame of a stack names. */
function firstFrame(stderr) {
  const [, path, line] = /debug: at (src\/\S+\.ts):(\d+)$/m.exec(stderr);
  return readFileSync(join(PROJECT, path), 'utf8').split('\n')[line - 1];
}

test('every git call is printed on stderr with its time', () => {
  const repo = plainRepo();
  repo.commit('feat: work');
  const starts = repo.countStarts('git');
  const { stdout, stderr } = repo.ok(
    'draft',
    '--title',
    'Work',
    '--motivation',
    'Customers asked.',
    '--no-commit',
    { env },
  );
  expect(stderr.match(/^loghooks debug: git .* \(\d+ ms, exit \d+\)$/gm)).toHaveLength(starts());
  expect(stderr).toContain('git patch-id --stable');
  expect(stdout).not.toContain('debug:');
});

test.each(['0', ''])('LOGHOOKS_DEBUG=%j is off', (value) => {
  expect(plainRepo().ok('status', { env: { LOGHOOKS_DEBUG: value } }).stderr).toBe('');
});

test('an expected error in a hook names the line that made it', () => {
  const repo = installedRepo();
  repo.commit('feat: work');
  repo.write('.loghooksrc.json', '{');
  expect(firstFrame(repo.run('git', ['push'], { env }).stderr)).toContain('new UserError(');
});

test('an unexpected error names the line that it came from', () => {
  const repo = plainRepo();
  repo.write('../break.cjs', 'JSON.stringify = () => { throw new Error("broken") };');
  const { stderr } = repo.cli('status', '--json', {
    env: { ...env, NODE_OPTIONS: `-r "${repo.path('../break.cjs')}"` },
  });
  expect(stderr).toContain('unexpected error: broken');
  expect(firstFrame(stderr)).toContain('JSON.stringify(');
});

test('the source map is exact throughout the bundle', () => {
  const read = (path) => readFileSync(join(PROJECT, 'dist', path), 'utf8');
  const map = new SourceMap(JSON.parse(read('main.cjs.map')));
  const sources = read('main.cjs')
    .split('\n')
    .flatMap((text, line) =>
      [...text.matchAll(/Math\.max\(/g)].map(({ index }) => map.findEntry(line, index)),
    )
    .map((entry) => read(entry.originalSource).split('\n')[entry.originalLine]);
  expect(sources.length).toBeGreaterThan(10);
  expect(sources.filter((line) => !line.includes('Math.max('))).toEqual([]);
});

test('the build holds no path of the machine that made it', () => {
  const files = readdirSync(join(PROJECT, 'dist')).filter((name) => name !== 'cache');
  expect(files).toContain('main.cjs.map');
  expect(files.filter((name) => readFileSync(join(PROJECT, 'dist', name), 'utf8').includes(PROJECT))).toEqual(
    [],
  );
});

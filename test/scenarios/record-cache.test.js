import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { devlogEntry, dlEntry, dlLog } from '../support/samples.js';
import { CLI, installedRepo, plainRepo, template } from '../support/sandbox.js';

const CACHE = '.git/loghooks/cache';
const pathOf = (n) => `docs/devlog/issue-${n % 7}/2026-03-02-10-15-40-entry-${n}.md`;
const entry = (word) => devlogEntry().replace('Jitter', word);
const found = (repo, word) => repo.json('search', word).records.map(({ id, path }) => id ?? path);
/** The cache trusts a file's times only once they are two seconds old. */
const settle = () => setTimeout(3100);

function parsedRecords(repo) {
  const { stderr } = repo.ok('search', 'anything', { env: { LOGHOOKS_DEBUG: '1' } });
  return [...stderr.matchAll(/parsed (\d+) /g)].reduce((sum, [, count]) => sum + Number(count), 0);
}

const smallLogs = template(() => {
  const repo = plainRepo();
  repo.commit('docs: logs', {
    [pathOf(1)]: entry('Zebra'),
    'DEBUG_LOG.md': dlLog(dlEntry(1, { Symptom: 'A zebra.' }), dlEntry(2)),
  });
  return repo;
});

// Above a thousand files, the cache asks `find` whether anything changed.
describe.each([
  ['a few files', 3],
  ['many files', 1100],
])('with %s', (_, count) => {
  test('no change on disk is missed', async () => {
    const repo = plainRepo();
    for (let n = 0; n < count; n++) repo.write(pathOf(n), entry(n === 1 ? 'Zebra' : 'Horse'));
    repo.write('other/devlog/x/2026-03-02-10-15-40-moved.md', entry('Llama'));
    repo.must('git add -A && git commit -qm "docs: logs"');
    const warmUp = async () => {
      await settle();
      found(repo, 'zebra');
    };
    const editInPlace = (word) => {
      repo.must(`touch -r ${pathOf(1)} ../times`);
      repo.write(pathOf(1), entry(word));
      repo.must(`touch -r ../times ${pathOf(1)}`);
    };

    await warmUp();
    editInPlace('Tapir');
    expect(found(repo, 'tapir'), 'an edit that keeps size and mtime').toEqual([pathOf(1)]);
    editInPlace('Okapi');
    expect(found(repo, 'okapi'), 'a second one at once').toEqual([pathOf(1)]);
    expect(found(repo, 'tapir zebra'), 'the earlier texts').toEqual([]);
    repo.must(`rm ${pathOf(1)} && git checkout -q -- docs`);
    expect(found(repo, 'zebra'), 'a checkout').toEqual([pathOf(1)]);

    repo.write('../fast.cjs', 'const now = Date.now; Date.now = () => now() + 3_600_000;');
    repo.must(`node -r ../fast.cjs ${CLI} search zebra`);
    await setTimeout(20);
    editInPlace('Bison');
    expect(found(repo, 'bison'), 'an edit after the clock was set back').toEqual([pathOf(1)]);

    await warmUp();
    repo.must('mv docs ../old && mv other docs');
    expect(found(repo, 'llama bison'), 'a parent folder swapped').toEqual([expect.stringContaining('moved')]);
  });
});

test('only what changed is parsed again', () => {
  const repo = smallLogs();
  const entries = Array.from({ length: 1001 }, (_, n) => dlEntry(n + 1));
  repo.write('DEBUG_LOG.md', dlLog(...entries));
  const counts = { cold: parsedRecords(repo), warm: parsedRecords(repo) };
  repo.edit('DEBUG_LOG.md', (text) => text + dlEntry(1002));
  counts.appended = parsedRecords(repo);
  repo.write('DEBUG_LOG.md', dlLog(...entries));
  counts.restored = parsedRecords(repo);
  expect(counts).toEqual({ cold: 1002, warm: 0, appended: 3, restored: 0 });
});

test('a damaged cache only costs time', async () => {
  const repo = smallLogs();
  repo.must('mkdir -p src/api && echo "pay();" >src/api/pay.ts && git add -A && git commit -qm "feat: pay"');
  repo.must('git mv src/api/pay.ts src/charge.ts && git commit -qm "refactor: move"');
  const answers = () => [found(repo, 'zebra'), repo.json('context', 'src/charge.ts').text];
  await settle();
  const expected = answers();
  expect(expected).toEqual([
    expect.arrayContaining(['DL-001', pathOf(1)]),
    expect.stringContaining('DL-002'),
  ]);
  const rewrite = (change) => (path) => writeFileSync(path, change(readFileSync(path)));
  const damages = {
    'other words of the same length': rewrite((bytes) =>
      Buffer.from(
        bytes.toString('latin1').replace(/ebra|pay\.ts/g, (word) => word.toUpperCase().replace(/./, 'x')),
        'latin1',
      ),
    ),
    'a cut end': (path) => truncateSync(path, readFileSync(path).length - 5),
    zeros: rewrite((bytes) => bytes.fill(0)),
    'huge lengths': rewrite((bytes) => bytes.fill(255)),
    'no shards': (path) => /manifest/.test(path) || repo.must(`rm ${path}`),
    'folders in place of files': (path) => repo.must(`rm ${path} && mkdir ${path}`),
  };
  for (const [name, damage] of Object.entries(damages)) {
    const files = repo.must(`find "$PWD/${CACHE}" -type f`).split('\n');
    expect(files.length).toBeGreaterThan(4);
    for (const path of files) damage(path);
    expect(answers(), name).toEqual(expected);
  }
});

test('the readers work where no cache can be written', () => {
  const repo = smallLogs();
  // Permissions do not stop root, but a file in the folder's place does.
  repo.write('.git/loghooks', '');
  expect(found(repo, 'zebra')).toHaveLength(2);
  expect(repo.json('context', 'src/api/pay.ts').text).toContain('DL-002');
});

test('readers that fill the cache at the same time agree', async () => {
  const repo = smallLogs();
  const search = async () => {
    const child = spawn(process.execPath, [CLI, 'search', 'zebra', '--json'], {
      cwd: repo.dir,
      env: repo.env,
    });
    const [output] = await Promise.all([child.stdout.toArray(), once(child, 'exit')]);
    return JSON.parse(Buffer.concat(output)).records.length;
  };
  expect(await Promise.all(Array.from({ length: 6 }, search))).toEqual(Array(6).fill(2));
  expect(parsedRecords(repo)).toBe(0);
});

test('old shards are removed', () => {
  const repo = smallLogs();
  for (let n = 0; n < 60; n++) repo.write(`${CACHE}/records/debugLog/old-${n}`, '');
  found(repo, 'zebra');
  expect(repo.must(`ls ${CACHE}/records/debugLog`).split('\n')).toHaveLength(22);
});

describe('every reader matches a written path alike', () => {
  test.each(['src/pay*', 'src/…', './src/payment.ts:12', 'src\\payment.ts', 'src/'])('%s', (written) => {
    const repo = installedRepo();
    repo.edit('DEBUG_LOG.md', (text) => text + dlEntry(1, { 'File(s)': `\`${written}\`` }));
    repo.stage({ 'src/payment.ts': 'pay();\n' });
    const event = { hook_event_name: 'PreToolUse', tool_input: { file_path: repo.path('src/payment.ts') } };
    const outputs = {
      'post-commit': repo.sh('git commit -qm "feat: pay"').out,
      'dl relevant': repo.ok('dl', 'relevant', 'src/payment.ts').out,
      context: repo.ok('context', 'src/payment.ts').out,
      "the agent's hook": repo.ok('hook', 'agent', { input: JSON.stringify(event) }).out,
    };
    for (const [reader, output] of Object.entries(outputs)) expect(output, reader).toContain('DL-001');
  });
});

test('words in fingerprints do not crowd a real match out of search', () => {
  const repo = plainRepo();
  const comment = `<!-- loghooks commit=${'4be91c0a'.repeat(5)} time=1 patch=ab files=ab subject="x" -->\n`;
  repo.write(pathOf(0).replace('2026', '2020'), entry('A vendor patch'));
  for (let n = 1; n < 200; n++) repo.write(pathOf(n), entry('Horse') + comment);
  expect(found(repo, 'patch')).toEqual([pathOf(0).replace('2026', '2020')]);
});

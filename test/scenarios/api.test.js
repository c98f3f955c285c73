import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pack } from '../support/hosts.js';
import { DL_ANSWERS, emptyFolder, installedRepo, PROJECT, plainRepo, template } from '../support/sandbox.js';

const repoWithRecords = template(() => {
  const repo = installedRepo();
  repo.commit('fix: double charge', { 'src/pay.js': 'pay();\n' });
  repo.ok('dl', 'add', ...DL_ANSWERS, '--tag', 'web', '--tag', 'UnknownToStrict');
  repo.commit('feat: no record');
  return repo;
});

/** Runs a program that imports loghooks, from a folder that is no repository. */
function runProgram(code, env) {
  const folder = emptyFolder();
  mkdirSync(folder.path('node_modules'));
  symlinkSync(PROJECT, folder.path('node_modules/loghooks'));
  folder.write(
    'main.mjs',
    `import { context, dlAdd, draft, lint, skip, search, status, why } from 'loghooks';\n${code}`,
  );
  return folder.run('node', ['main.mjs'], { env });
}

test.each([
  ['status', {}, ['status']],
  ['status', { base: 'HEAD~3' }, ['status', '--base', 'HEAD~3']],
  ['lint', { strict: true, paths: ['../DEBUG_LOG.md'] }, ['lint', '--strict', '../DEBUG_LOG.md']],
  ['why', { target: 'pay.js:1' }, ['why', 'pay.js:1']],
  ['search', { query: 'charged twice', limit: 1 }, ['search', 'charged', 'twice', '--limit', '1']],
  ['context', { paths: ['pay.js'] }, ['context', 'pay.js']],
  ['context', {}, ['context']],
])('%s(%j) returns what --json prints, with paths from cwd', (name, options, args) => {
  const repo = repoWithRecords();
  const call = `${name}(${JSON.stringify({ ...options, cwd: repo.path('src') })})`;
  const { stdout, stderr } = runProgram(`console.log(JSON.stringify(await ${call}));`);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(JSON.parse(repo.cli(...args, '--json', { cwd: 'src' }).stdout));
  expect(stdout).toMatch(/DL-001|DEBUG_LOG/);
});

test('calls for different folders may overlap', () => {
  const folders = [repoWithRecords().dir, plainRepo().dir];
  const { out } = runProgram(`
    const calls = ${JSON.stringify([...folders, ...folders])}.map((cwd) => search({ cwd, query: 'charged' }));
    console.log((await Promise.all(calls)).map(({ records }) => records.length).join());`);
  expect(out).toBe('1,0,1,0\n');
});

test('writes that overlap are made one at a time, and print nothing', () => {
  const repo = installedRepo();
  const [one, two, work, generated] = ['fix: one', 'fix: two', 'feat: work', 'feat: generated'].map(
    (subject) => repo.commit(subject),
  );
  const answers = Object.fromEntries(
    DL_ANSWERS.flatMap((flag, at) => (at % 2 ? [] : [[flag.slice(2), DL_ANSWERS[at + 1]]])),
  );
  const { out } = runProgram(
    `
    const [cwd, answers] = ${JSON.stringify([repo.path('src'), answers])};
    console.log(JSON.stringify(await Promise.all([
      dlAdd({ cwd, rev: '${one}', ...answers }),
      dlAdd({ cwd, rev: '${two}', ...answers }),
      draft({ cwd, revs: ['${work}'], motivation: 'Customers asked for it.', scope: 'api', issue: 7 }),
      skip({ cwd, revs: '${generated}', reason: 'Generated code only.' }),
    ])));`,
    { HOME: repo.home },
  );
  const results = JSON.parse(out);
  expect(results[0]).toMatchObject({
    files: ['DEBUG_LOG.md'],
    text: expect.stringContaining('Wrote DEBUG_LOG.md'),
  });
  expect(results[3].commit).toBe(repo.head());
  expect(Object.values(repo.states())).toEqual(['covered', 'covered', 'covered', 'waived']);
});

test('a failure rejects with its remedy, and leaves the process as it was', () => {
  const repo = repoWithRecords();
  const code = `
    const before = JSON.stringify([process.env, process.cwd()]);
    const cwd = ${JSON.stringify(repo.dir)};
    const calls = { noRepo: status(), noFolder: lint({ cwd: 'absent' }), noTarget: why({ cwd }), badTarget: why({ cwd, target: 'nothing' }) };
    const results = await Promise.allSettled(Object.values(calls));
    const errors = results.map(({ reason }, at) => [Object.keys(calls)[at], reason.name === 'LoghooksError' && reason.remedy.length > 0]);
    console.log(JSON.stringify({ ...Object.fromEntries(errors), isSame: before === JSON.stringify([process.env, process.cwd()]) }));`;
  const result = runProgram(code, { GIT_LITERAL_PATHSPECS: '1' });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(JSON.parse(result.stdout)).toEqual({
    noRepo: true,
    noFolder: true,
    noTarget: true,
    badTarget: true,
    isSame: true,
  });
});

test('the package ships declarations that need no other types', () => {
  const folder = emptyFolder();
  folder.must(
    `mkdir -p node_modules/loghooks && tar xzf ${pack(folder)} -C node_modules/loghooks --strip-components=1`,
  );
  folder.write(
    'main.mts',
    `import { dlAdd, type RecordResult, status, why } from 'loghooks';
    export const records: RecordResult[] = (await why({ cwd: '.', target: 'a.js' })).records;
    // @ts-expect-error: ok is no string
    export const ok: string = (await status()).ok;
    // @ts-expect-error: a target is needed
    await why({});
    export const files: string[] = (await dlAdd({ tag: ['web'], 'no-commit': true })).files;`,
  );
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'main.mts'];
  expect(folder.run(join(PROJECT, 'node_modules/.bin/tsc'), flags)).toMatchObject({ code: 0, out: '' });
});

import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { expectHooksToWork } from '../support/hosts.js';
import { otherRelease } from '../support/package-managers.js';
import { adopt, installedRepo, plainRepo, suggested, template } from '../support/sandbox.js';

const vendoredRepo = template(() => {
  const repo = plainRepo();
  repo.commit('chore: python', {
    'pyproject.toml': '[project]\nname = "shop"\n',
    '.gitignore': '*.tgz\n',
    '.gitattributes': '* text\n',
  });
  adopt(repo, '--vendor');
  return repo;
});
const tarballOf = (repo) => repo.must('ls .loghooks/*.tgz');
const stateOfTip = (repo) => repo.json('status').commits.find(({ sha }) => sha === repo.head()).state;

test('a teammate with only Node and git sets the hooks up with one command, and changes no file', () => {
  const mate = vendoredRepo().clone('mate');
  mate.must('mkdir ../bin && for tool in git sh cat node; do ln -s "$(command -v $tool)" ../bin; done');
  mate.must('node .loghooks/run.cjs install', { env: { PATH: mate.path('../bin') } });
  expect(mate.status()).toBe('');
  expect(mate.json('doctor').ok).toBe(true);
  expectHooksToWork(mate);
});

test('the tarball is an npm package with no scripts, dependencies or source maps', () => {
  const repo = vendoredRepo();
  const files = repo.must(`tar tzf ${tarballOf(repo)}`).split('\n');
  expect(files).toContain('package/dist/loghooks.cjs');
  expect(files.filter((name) => /\.map$|cache/.test(name))).toEqual([]);
  const manifest = JSON.parse(repo.must(`tar xzOf ${tarballOf(repo)} package/package.json`));
  expect(Object.keys(manifest).filter((key) => /scripts|dependencies/i.test(key))).toEqual([]);
});

test.each(['node .loghooks/run.cjs', 'node .git/loghooks/runtime/loghooks.cjs'])('%s packs the same tarball', (program) => {
  expect(vendoredRepo().must(`${program} install --vendor`)).toContain('Nothing was changed');
});

test('a tarball that another Node compressed differently is kept', () => {
  const repo = vendoredRepo();
  const path = tarballOf(repo);
  repo.write(path, gzipSync(gunzipSync(readFileSync(repo.path(path))), { level: 1 }));
  expect(repo.ok('install', '--vendor').out).toContain('Nothing was changed');
});

test("an upgrade needs a record, and a teammate's hooks follow it after a pull", () => {
  const repo = vendoredRepo();
  const mate = repo.clone('mate');
  mate.must('node .loghooks/run.cjs install');
  const out = repo.must(`node ${otherRelease(repo, '9.0.0')} install`);
  repo.must(suggested(out, 'Commit the set-up:'));
  repo.must(suggested(repo.push().out, 'Write it:'));
  expect(repo.push().code).toBe(0);

  mate.must('git pull -q && LOGHOOKS_PROBE=../answer .git/hooks/pre-commit');
  expect(JSON.parse(mate.read('../answer')).version).toBe('9.0.0');
  expect(mate.must('.git/loghooks/loghooks --version')).toBe('9.0.0');
  expect(mate.ok('install', '--vendor').out).toContain('is kept, because it is newer');
  expect(tarballOf(mate)).toMatch(/^\S+9\.0\.0\S+$/);
});

test('the first tarball is exempt when it comes after the rest of the set-up', () => {
  const repo = installedRepo();
  repo.ok('install', '--vendor');
  repo.must('git add -A && git commit -qm "chore: vendor"');
  expect(stateOfTip(repo)).toBe('exempt');
});

test.each([
  ['changes the tarball', 'echo >>$tarball'],
  ['changes it along with a new setting', 'echo >>$tarball && echo {} >.loghooks/new.json'],
  ['adds a second one', 'cp $tarball .loghooks/loghooks-0.0.1.tgz'],
  ['adds one after a removal', 'mv $tarball .. && git commit -qam remove && mv ../*.tgz .loghooks'],
  ['changes the script that runs it', 'echo "void 0;" >>.loghooks/run.cjs'],
])('a commit that %s needs a record', (_, change) => {
  const repo = vendoredRepo();
  repo.must(`tarball=${tarballOf(repo)}; ${change} && git add -A && git commit -qm "chore: update"`, {
    env: { LOGHOOKS: '0' },
  });
  expect(stateOfTip(repo)).toBe('missing');
});

test('a damaged tarball stops a push with a remedy, and lets a commit through', () => {
  const repo = vendoredRepo();
  repo.write(tarballOf(repo), 'damaged');
  repo.git('commit', '--allow-empty', '-m', 'empty');
  const { code, out } = repo.push();
  expect(code).toBe(1);
  repo.must(suggested(out, 'restore it:'));
  expect(repo.push().code).toBe(0);
});

test('the vendored copy uninstalls itself', () => {
  const repo = vendoredRepo();
  repo.must('node .loghooks/run.cjs uninstall');
  expect(repo.must('ls -A .loghooks')).toBe('baseline.json');
  expect(repo.exists('.git/loghooks')).toBe(false);
});

test('--vendor with --agents writes the rules once, with the vendored command', () => {
  const repo = plainRepo();
  repo.ok('install', '--vendor', '--agents');
  expect(repo.read('AGENTS.md')).toContain('`node .loghooks/run.cjs status`');
  expect(repo.ok('install', '--vendor', '--agents').out).toContain('Nothing was changed');
});

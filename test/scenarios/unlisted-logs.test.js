import { expect, test } from 'vitest';
import { DAILY } from '../support/samples.js';
import { adopt, installedRepo, plainRepo } from '../support/sandbox.js';

test.each([
  ["SimpleDoc's rule for names", { 'simpledoc.json': '{}', 'docs/getting-started.md': '# Guide\n' }],
  ['a broken simpledoc.json', { 'simpledoc.json': '{', 'docs/guide.md': '# Guide\n' }],
  ['a broken DevDay config', { '.devday/config.json': '{ "logDir": "../x" }', 'docs/2026-01-02.md': '' }],
  ['an invalid daily file', { [DAILY.simplelog.path]: DAILY.simplelog.text.replace('tz: ', 'tz: no/') }],
])('%s has no effect while its log is not in "logs"', (_, files) => {
  const repo = installedRepo();
  repo.stage(files);
  const codes = {
    commit: repo.sh('git commit -qm "docs: add [skip devlog]"').code,
    push: repo.push().code,
    lint: repo.cli('lint').code,
    'lint of a folder above it': repo.cli('lint', '.').code,
    doctor: repo.cli('doctor').code,
  };
  expect(Object.entries(codes).filter(([, code]) => code !== 0)).toEqual([]);
});

test('the readers find it, and lint checks it when it is named', () => {
  const repo = installedRepo();
  repo.write(DAILY.simplelog.path, `${DAILY.simplelog.text.replace('tz: ', 'tz: no/')}\nA zebra crossed.\n`);
  expect(repo.json('search', 'zebra').records).toMatchObject([{ log: 'simplelog' }]);
  expect(repo.cli('lint', DAILY.simplelog.path).code).toBe(1);
});

test("its broken config does not stop the install, or a listed log's rule for names", () => {
  const repo = plainRepo();
  repo.commit('docs: before', {
    '.devday/config.json': '{',
    'simpledoc.json': '{}',
    [DAILY.simplelog.path]: DAILY.simplelog.text,
  });
  adopt(repo);
  repo.stage({ 'docs/my notes.md': '' });
  expect(repo.sh('git commit -m x')).toMatchObject({
    code: 1,
    out: expect.stringContaining('document-name'),
  });
});

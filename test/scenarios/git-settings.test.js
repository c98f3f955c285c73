import { expect, test } from 'vitest';
import { DOUBLE_CHARGE, plainRepo } from '../support/sandbox.js';

const SETTINGS = `
[color]\nui = always\ndiff = always\ngrep = always\nstatus = always\nbranch = always
[column]\nui = always
[core]\nabbrev = 20\nquotePath = false
[commit]\nverbose = true
[diff]\nnoprefix = true\nmnemonicPrefix = true\ncontext = 9\nalgorithm = patience\nrenames = copies\nrelative = true
external = false\norderFile = ~/order\nsuppressBlankEmpty = true
[format]\npretty = oneline
[grep]\nlineNumber = true\ncolumn = true\nfullName = true\npatternType = fixed
[i18n]\nlogOutputEncoding = UTF-16
[log]\nshowSignature = true\ndate = relative\ndecorate = full\nabbrevCommit = true\nfollow = true\nshowRoot = false
[status]\nshort = true\nbranch = true\nshowUntrackedFiles = no\nrelativePaths = false\nshowStash = true
[submodule]\nrecurse = true
`;
const DATES = { GIT_AUTHOR_DATE: '2080-05-06T07:08:09Z', GIT_COMMITTER_DATE: '2080-05-06T07:08:09Z' };

/** Installs, writes each kind of record and relinks them. Returns every committed file and message. */
function writeEverything(settings) {
  const repo = plainRepo();
  Object.assign(repo.env, DATES);
  repo.write('../order', 'web/*\n');
  repo.commit('chore: project', {
    'web/package.json': '{"devDependencies":{"loghooks":"file:x.tgz"}}',
    'src/café.js': 'function pay() {\n\n  post();\n}\n',
  });
  repo.edit('../.gitconfig', (text) => text + settings);
  repo.ok('install', '--agents', 'claude');
  // Both runs must make the same commits.
  repo.edit('.loghooks/baseline.json', (text) => text.replace(/"\d{4}-.*"/, '"2080-01-01T00:00:00Z"'));
  repo.must('git add -A && git commit -qm "chore: set up loghooks" && git push -q');
  repo.commit('fix: café charged twice', {
    'src/café.js': 'function pay() {\n\n  post(key);\n}\n',
    'web/a.js': 'a\n',
  });
  const fix = repo.head();
  repo.commit('feat: generated', { 'src/generated.js': 'b\n' });
  repo.ok('skip', '--reason', 'Generated code only.');
  repo.ok('dl', 'add', fix, ...DOUBLE_CHARGE);
  repo.draft(fix);
  // Git's own rebase reads its messages in the output encoding.
  const rebase = 'git -c i18n.logOutputEncoding=UTF-8 rebase -f origin/main';
  expect(repo.sh(rebase, { env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00Z' } }).out).toContain('relinked');
  expect(repo.push().code).toBe(0);
  const env = { HOME: repo.path('.') };
  return repo
    .must('git log --format=%B && git grep -h "" HEAD && git ls-files', { env })
    .replace(/\d{4}-\d\d-\d\d[T_ -][\d:.-]{4,}Z?/g, 'TIME');
}

test('no git setting reaches a file or a commit message that loghooks writes', () => {
  expect(writeEverything(SETTINGS)).toBe(writeEverything(''));
});

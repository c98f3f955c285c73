import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { copyFromProject, snapshot, suggested, TOOLS } from './sandbox.js';

export const HUSKY = `node ${join(TOOLS, 'husky/bin.js')}`;

/** Skips a test, aloud, on a machine that lacks a program. */
export function needs(program, skip) {
  const isMissing = spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0;
  if (isMissing) console.warn(`SKIPPED: this test needs ${program}, which is not installed.`);
  skip(isMissing, `${program} is not installed`);
}

export function addLefthook(repo) {
  repo.env.PATH = join(TOOLS, `lefthook-${process.platform}-${process.arch}/bin`) + delimiter + repo.env.PATH;
}

/** Packs the built package beside the repo. Packing in place would rebuild dist/ under the other tests. */
export function pack(repo) {
  const source = repo.at('source');
  for (const name of ['dist', 'package.json']) copyFromProject(name, source.path(name));
  source.must('npm pkg delete scripts && npm pack --silent && mv *.tgz ../loghooks.tgz');
  return join(repo.home, 'loghooks.tgz');
}

/** All four hooks do their job here, through real git commands. */
export function expectHooksToWork(repo) {
  repo.stage({ 'docs/devlog/x/bad.md': '---\ncommits: []\n---\n' });
  expect(repo.sh('git commit -m bad')).toMatchObject({
    code: 1,
    out: expect.stringContaining('commit blocked'),
  });
  repo.must('git rm -qf docs/devlog/x/bad.md');
  repo.stage();
  expect(repo.sh('git commit -m "feat: work"').out).toContain('needs a devlog entry');
  const blocked = repo.push();
  expect(blocked.code).toBe(1);
  repo.must(suggested(blocked.out, 'Write it:'));
  expect(
    repo.sh('git rebase -f HEAD~2', { env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' } }).out,
  ).toContain('relinked 1 citation');
  expect(repo.push().code).toBe(0);
}

/** All that an install may touch, less the logs and settings that an uninstall leaves. */
export function setupState(repo) {
  const files = snapshot(
    repo,
    '.git/hooks* .git/loghooks .git/info/attributes .husky .lefthook .githooks* lefthook.* package.json .loghooks/run.sh',
  );
  return `${files}\n${repo.git('config', '--local', '--list')}`;
}

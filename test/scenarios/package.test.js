import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pack } from '../support/hosts.js';
import { PROJECT, plainRepo, suggested } from '../support/sandbox.js';

test('the packed tarball installs with no network, and the hooks outlive it', () => {
  const repo = plainRepo();
  pack(repo);
  repo.must('npx --offline --yes --package=../loghooks.tgz loghooks install && rm -r ../.npm');
  repo.commit('feat: work');
  repo.must(suggested(repo.push().out, 'Write it:'));
  expect(repo.push().code).toBe(0);
});

test('the demo is blocked, writes an entry and is accepted', () => {
  const { code, out } = plainRepo().run('node', [join(PROJECT, 'scripts/demo.js')]);
  expect(out).toMatch(/push blocked[\s\S]*## Motivation[\s\S]*new branch/);
  expect(code).toBe(0);
});

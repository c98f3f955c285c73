import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dlEntry, headings } from '../support/samples.js';
import { DL_ANSWERS, installedRepo, template } from '../support/sandbox.js';

const EXPECTED = ['001 — On main', '002 — [OBSOLETE] On topic', '003 — Successor'];

/** main and topic each add a DL-001, and topic then retires its own. */
const diverged = template(() => {
  const repo = installedRepo();
  const log = repo.read('DEBUG_LOG.md');
  repo.git('switch', '-qc', 'topic');
  repo.commit('docs: one', {
    'DEBUG_LOG.md': log + dlEntry(1, { title: 'On topic', Symptom: 'As DL-001 tells.' }),
  });
  const retired = repo.read('DEBUG_LOG.md').replace('On topic', '[OBSOLETE] On topic');
  repo.commit('docs: two', {
    'DEBUG_LOG.md': retired + dlEntry(2, { title: 'Successor', note: '> Supersedes DL-001.' }),
  });
  repo.must('git push -q origin topic && git switch -q main');
  repo.commit('docs: three', {
    'DEBUG_LOG.md': log + dlEntry(1, { title: 'On main', Symptom: 'See DL-001.' }),
  });
  repo.git('push');
  return repo;
});

function expectRepaired(repo) {
  expect(headings(repo)).toEqual(EXPECTED);
  expect(repo.read('DEBUG_LOG.md')).toMatch(
    /See DL-001\.[\s\S]*As DL-002 tells\.[\s\S]*> Supersedes DL-002\.\n$/,
  );
  expect(repo.json('lint').problems).toEqual([]);
  expect(repo.push('--force', 'origin', 'HEAD').code).toBe(0);
}

test.each([
  'git merge --no-edit topic',
  'git switch topic && git merge --no-edit main',
  'git switch topic && git rebase main',
  'git cherry-pick main..topic',
  'git merge --squash topic && git commit -m "docs: squash"',
  'git switch topic && git merge --no-commit main && git commit --no-edit',
])("%s keeps main's number, and references follow", (script) => {
  const repo = diverged();
  repo.must(script);
  expectRepaired(repo);
});

test('a real conflict stays a conflict, and the new entries are still merged', () => {
  const repo = diverged();
  repo.must(
    'sed -i "s/Started the log/Began/" DEBUG_LOG.md && git commit -qnam a && git switch -q topic && sed -i "s/Started the log/Opened/" DEBUG_LOG.md && git commit -qnam b',
  );
  expect(repo.sh('git merge main').code).toBe(1);
  expect(repo.read('DEBUG_LOG.md').match(/^<{7}[\s\S]*?^>{7}/gm)).toEqual([
    expect.stringMatching(/^.*\n.*Opened.*\n=+\n.*Began.*\n>+$/),
  ]);
  expect(headings(repo)).toEqual(EXPECTED);
});

test('with the copy of loghooks gone, git merges as it would have, and loses neither side', () => {
  const repo = diverged();
  rmSync(repo.path('.git/loghooks'), { recursive: true });
  expect(repo.sh('git merge topic').code).toBe(1);
  expect(repo.read('DEBUG_LOG.md')).toMatch(/<<<<<<<[\s\S]*On main[\s\S]*On topic/);
});

test('uninstall removes the driver', () => {
  const repo = installedRepo();
  repo.ok('uninstall');
  expect(repo.sh('git config --get-regexp loghooks; git check-attr merge DEBUG_LOG.md').out).toBe(
    'DEBUG_LOG.md: merge: unspecified\n',
  );
});

test.each([
  ['still in conflict', 'echo "DEBUG_LOG.md merge=text" >>.git/info/attributes; git merge topic'],
  [
    'fused by merge=union',
    'echo "DEBUG_LOG.md merge=union" >>.git/info/attributes; git merge --no-edit topic',
  ],
  [
    'with both kept',
    'git merge -s ours --no-commit topic; git show topic:DEBUG_LOG.md | sed -n "/^### DL-001/,\\$p" >>DEBUG_LOG.md',
  ],
  [
    'with ours kept last',
    'git switch topic; git merge -s ours --no-commit main; git show main:DEBUG_LOG.md | sed -n "/^### DL-001/,\\$p" >>DEBUG_LOG.md',
  ],
])('dl renumber repairs a log %s', (_, script) => {
  const repo = diverged();
  repo.sh(script);
  const before = repo.read('DEBUG_LOG.md');
  expect(repo.ok('dl', 'renumber', '--dry-run').out).toContain('DL-001 "On topic" is now DL-002.');
  expect(repo.read('DEBUG_LOG.md')).toBe(before);
  repo.ok('dl', 'renumber');
  repo.must('git commit -qam "docs: renumber"');
  expectRepaired(repo);
});

test('a backported entry leaves no gap', () => {
  const repo = installedRepo();
  repo.git('branch', 'release');
  for (const number of [1, 2])
    repo.commit(`docs: ${number}`, { 'DEBUG_LOG.md': repo.read('DEBUG_LOG.md') + dlEntry(number) });
  repo.must('git push -q && git switch -q release && git cherry-pick main');
  expect(headings(repo)).toEqual(['001 — Bug 2']);
});

test('a renumbered entry is told to move its incident file, and may', () => {
  const repo = installedRepo();
  for (const branch of ['one', 'two']) {
    repo.git('switch', '-qc', branch, 'main');
    repo.commit(`fix: ${branch}`);
    repo.ok('dl', 'add', '--incident', ...DL_ANSWERS);
    repo.push();
  }
  expect(repo.sh('git merge one').stderr).toContain('move its text to .debug-log/incidents/DL-002.md');
  repo.edit('DEBUG_LOG.md', (log) => log.replace(/(DL-002 — [\s\S]*incidents\/DL-00)1/, '$12'));
  repo.must(
    'cd .debug-log/incidents && git show :3:./DL-001.md > DL-002.md && git checkout --ours DL-001.md',
  );
  repo.must('git add -A && git commit -q --no-edit');
  expect(repo.read('DEBUG_LOG.md').match(/incidents\/DL-\d+/g)).toEqual([
    'incidents/DL-001',
    'incidents/DL-002',
  ]);
  expect(repo.push().code).toBe(0);
});

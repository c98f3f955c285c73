// The gate may judge a debug log of over 1 MB from its end. Each fault here lies before that end.
import { expect, test } from 'vitest';
import { dlEntry } from '../../support/samples.js';
import { installedRepo, short } from '../../support/sandbox.js';

const ENTRIES = Array.from({ length: 2500 }, (_, n) => dlEntry(n + 1)).join('');

/** A repository whose remote has a long log with these entries. */
function withPublished(entries) {
  const repo = installedRepo();
  const log = repo.read('DEBUG_LOG.md') + entries;
  expect(log.length).toBeGreaterThan(2 ** 20);
  commitLog(repo, log);
  repo.git('push', '--no-verify');
  return { repo, log };
}

function commitLog(repo, text) {
  repo.stage({ 'DEBUG_LOG.md': text });
  repo.must('git commit -qm "docs: log"', { env: { LOGHOOKS: '0' } });
}

function expectBlocked(repo, rule) {
  expect(repo.push().code).toBe(1);
  expect(repo.json('status').problems).toContainEqual(expect.objectContaining({ rule }));
}

test('an edit of an old entry that keeps the length is blocked', () => {
  const { repo, log } = withPublished(ENTRIES);
  commitLog(repo, log.replace('charged twice', 'charged never') + dlEntry(2501));
  expectBlocked(repo, 'entry-edited');
});

test('an edit of an old entry is blocked though the file on disk has it undone', () => {
  const { repo, log } = withPublished(ENTRIES);
  commitLog(repo, log.replace('charged twice', 'charged never') + dlEntry(2501));
  repo.write('DEBUG_LOG.md', log + dlEntry(2501));
  expectBlocked(repo, 'entry-edited');
});

test('a next number that an early entry has taken is blocked', () => {
  const { repo, log } = withPublished(dlEntry(2501, { title: 'Early' }) + ENTRIES);
  commitLog(repo, log + dlEntry(2501));
  expectBlocked(repo, 'repeated-number');
});

test('an entry that supersedes an early one that is not retired is blocked', () => {
  const { repo, log } = withPublished(ENTRIES);
  commitLog(repo, log + dlEntry(2501, { note: '> Supersedes DL-002.' }));
  expectBlocked(repo, 'supersedes-active');
});

test('an entry that an early unclosed fence hides covers no fix', () => {
  const { repo, log } = withPublished(ENTRIES.replace('\n### DL-002', '\n```\n$&'));
  const sha = repo.commit('fix: bug');
  repo.draft();
  commitLog(repo, log + dlEntry(2501, { Fix: `Sent a key. Commit \`${short(sha)}\`.` }));
  expect(repo.push().code).toBe(1);
  expect(repo.states()).toEqual({ 'fix: bug': 'missing' });
});

test('an invalid value at the end is reported at its line in the whole log', () => {
  const { repo, log } = withPublished(ENTRIES);
  const text = log + dlEntry(2501, { Severity: 'High' });
  commitLog(repo, text);
  const line = text.split('\n').findIndex((each) => each.includes('| High |')) + 1;
  expect(repo.push().stderr).toContain(`DEBUG_LOG.md:${line}:`);
});

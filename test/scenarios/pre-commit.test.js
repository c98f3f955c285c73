import { expect, test } from 'vitest';
import { DEVLOG_PATH, devlogEntry, dlEntry } from '../support/samples.js';
import { installedRepo, short, TOKEN } from '../support/sandbox.js';

const addTo = (repo, entry) => repo.edit('DEBUG_LOG.md', (text) => text + entry);

test.each([
  'git add -A && git commit -m x',
  'git commit -am x',
  'git commit -m x DEBUG_LOG.md',
  'git --literal-pathspecs commit -am x',
])('%s is blocked by an invalid entry', (command) => {
  const repo = installedRepo();
  addTo(repo, dlEntry(1, { Severity: 'Logic bugg' }));
  const { code, out } = repo.sh(command);
  expect(code).toBe(1);
  expect(out).toMatch(
    /DEBUG_LOG.md:\d+: error: DL-001: "Logic bugg" is not a severity. The nearest is Logic Bug/,
  );
});

test('it judges what is staged, not what is on disk', () => {
  const repo = installedRepo();
  addTo(repo, dlEntry(1));
  repo.git('add', '-A');
  addTo(repo, dlEntry(2, { Symptom: 'TODO: later' }));
  expect(repo.sh('git commit -m x').code).toBe(0);
  expect(repo.cli('lint').code).toBe(1);
});

test('old mess blocks no new work, and may be repaired', () => {
  const repo = installedRepo();
  addTo(repo, dlEntry(1, { Severity: 'High', Symptom: TOKEN }) + dlEntry(5));
  repo.must('git commit -qnam mess && git push -q --no-verify');
  addTo(repo, dlEntry(6));
  expect(repo.sh('git commit -am new && git push').code).toBe(0);
  repo.edit('DEBUG_LOG.md', (text) => text.replace('High', 'Incident').replace(TOKEN, 'A leak.'));
  expect(repo.sh('git commit -am repair && git push').code).toBe(0);
});

test('the debug log is append-only once it is merged', () => {
  const repo = installedRepo();
  addTo(repo, dlEntry(1));
  repo.git('commit', '-am', 'add');
  repo.edit('DEBUG_LOG.md', (text) => text.replace('twice', 'thrice'));
  expect(repo.sh('git commit -am edit')).toMatchObject({
    code: 0,
    out: expect.not.stringContaining('DL-001'),
  });
  repo.git('push');
  repo.edit('DEBUG_LOG.md', (text) => text.replace('thrice', 'again'));
  expect(repo.sh('git commit -am edit')).toMatchObject({
    code: 1,
    out: expect.stringContaining('append-only'),
  });
  expect(repo.sh('git commit -qnam edit && git push').out).toContain('append-only');
  expect(repo.sh('git rm -q DEBUG_LOG.md && git commit -m gone').out).toContain('was deleted');
});

test('a newly cited SHA must be a commit', () => {
  const repo = installedRepo();
  repo.stage({ [DEVLOG_PATH]: devlogEntry('1234abc') });
  expect(repo.sh('git commit -m x')).toMatchObject({
    code: 1,
    out: expect.stringContaining('1234abc is not a commit'),
  });
  repo.stage({ [DEVLOG_PATH]: devlogEntry(short(repo.head())) });
  expect(repo.sh('git commit -m x').code).toBe(0);
});

test('a secret is refused and never printed', () => {
  const repo = installedRepo();
  addTo(repo, dlEntry(1, { Severity: TOKEN }));
  const outputs = {
    commit: repo.sh('git commit -am x'),
    lint: repo.cli('lint'),
    'lint --json': repo.cli('lint', '--json'),
    doctor: repo.cli('doctor'),
  };
  for (const [command, { code, out }] of Object.entries(outputs)) {
    expect(code, command).toBe(1);
    expect(out, command).not.toContain(TOKEN.slice(4, 14));
  }
  expect(outputs.commit.out).toContain('Remove it, and revoke it');
});

test('a line with the mark may hold what looks like a secret', () => {
  const repo = installedRepo();
  addTo(repo, dlEntry(1, { Symptom: `${TOKEN} <!-- loghooks:allow-secret -->` }));
  expect(repo.sh('git commit -am x').code).toBe(0);
});

test.each(['merge --no-commit --no-ff', 'merge --squash'])(
  'what `git %s` brings along is not new',
  (merge) => {
    const repo = installedRepo();
    repo.git('switch', '-qc', 'messy');
    repo.commit('mess', { [DEVLOG_PATH]: `no frontmatter ${TOKEN}\n` }, '--no-verify');
    repo.git('switch', '-q', 'main');
    expect(repo.sh(`git ${merge} messy && git commit -m brought`).code).toBe(0);
  },
);

test('what a conflicted cherry-pick brings along is not new', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'messy');
  repo.commit('mess', { [DEVLOG_PATH]: 'no frontmatter\n', 'README.md': 'theirs' }, '--no-verify');
  repo.git('switch', '-q', 'main');
  repo.commit('docs: ours', { 'README.md': 'ours' });
  expect(repo.sh('git cherry-pick messy; git add -A && git commit --no-edit').code).toBe(0);
});

test('moving an old invalid entry is no new work', () => {
  const repo = installedRepo();
  repo.commit('mess', { [DEVLOG_PATH]: 'no frontmatter\n' }, '--no-verify');
  repo.git('push', '--no-verify');
  expect(
    repo.sh('git mv docs/devlog/issue-47 docs/devlog/issue-48 && git commit -m move && git push').code,
  ).toBe(0);
});

test('deleting an entry before a release is a warning', () => {
  const repo = installedRepo();
  repo.commit('feat: work');
  const path = repo.draft();
  repo.git('push');
  repo.git('rm', '-q', path);
  expect(repo.json('lint', '--staged')).toMatchObject({ ok: true, problems: [{ rule: 'deleted-early' }] });
  repo.git('tag', 'v1');
  expect(repo.json('lint', '--staged').problems).toEqual([]);
});

test('an Artifact must exist, but for the incident file', () => {
  const repo = installedRepo();
  addTo(
    repo,
    dlEntry(1, { Artifact: '[trace](docs/trace.txt)' }) +
      dlEntry(2, { Artifact: '`.debug-log/incidents/DL-002.md`' }),
  );
  expect(repo.json('lint').problems).toMatchObject([
    { severity: 'error', message: expect.stringContaining('DL-001') },
    { severity: 'warning', message: expect.stringContaining('DL-002') },
  ]);
  repo.write('docs/trace.txt', '');
  expect(repo.sh('git commit -am x').code).toBe(0);
});

test('an old unclosed fence blocks nothing, but is told, since it hides what is added', () => {
  const repo = installedRepo();
  const hiding = `${repo.read('DEBUG_LOG.md')}\n\`\`\`\n`;
  repo.commit('docs: old mess', { 'DEBUG_LOG.md': hiding }, '--no-verify');
  repo.write('DEBUG_LOG.md', `${hiding}\n### DL-001 — Hidden\n`);
  expect(repo.sh('git commit -am "docs: more"')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/warning: .*never closed/),
  });
});

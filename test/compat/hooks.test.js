import { expect, test } from 'vitest';
import { needs } from '../support/hosts.js';
import { dlEntry, headings } from '../support/samples.js';
import { openFixture, readFixture, readSetup } from './fixture.js';

const HOSTS = [
  'plain',
  'husky',
  'husky-team',
  'lefthook',
  'pre-commit',
  'local-hooks-path',
  'global-hooks-path',
];

test.for(HOSTS)('%s: the hook files run this build, and doctor and install accept them', (host, { skip }) => {
  if (host === 'pre-commit') needs('pre-commit', skip);
  const repo = openFixture(host);
  repo.stage({ 'docs/devlog/x/bad.md': '---\ncommits: []\n---\n' });
  expect(repo.sh('git commit -m bad').code, 'pre-commit refuses an invalid entry').toBe(1);
  repo.must('git rm -qf docs/devlog/x/bad.md');
  repo.stage();
  expect(repo.sh('git commit -m "feat: work"').out, 'post-commit names the command').toContain(' draft');
  expect(repo.push().code, 'pre-push refuses a commit with no record').toBe(1);
  const path = repo.draft();
  repo.must('git rebase -qf HEAD~2', { env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' } });
  expect(repo.git('show', `HEAD:${path}`), 'post-rewrite relinks').toContain(repo.head('HEAD~'));
  expect(repo.push().code, 'pre-push passes a commit with a record').toBe(0);
  expect(repo.read('../seen'), "the user's own hook runs").toContain('ran');
  expect(repo.json('doctor').ok, 'doctor before an install').toBe(true);
  repo.ok('install');
  expect(repo.json('doctor').findings, 'doctor after an install').toEqual([]);
  expect(repo.git('diff', '--', '.loghooks/baseline.json', '.loghooksrc.json'), 'what install keeps').toBe(
    '',
  );
  repo.ok('uninstall');
  expect(readSetup(repo, host), 'after install and uninstall').toEqual(
    readFixture(`${host}/before-install.json`),
  );
});

test.for([...HOSTS, 'agents'])('%s: uninstall gives back what was there before', (host, { skip }) => {
  if (host === 'pre-commit') needs('pre-commit', skip);
  const repo = openFixture(host);
  repo.ok('uninstall');
  expect(readSetup(repo, host)).toEqual(readFixture(`${host}/before-install.json`));
});

test('the merge driver line renumbers a colliding entry', () => {
  const repo = openFixture('plain');
  const log = repo.read('DEBUG_LOG.md');
  repo.git('switch', '-qc', 'topic');
  repo.commit('docs: topic', { 'DEBUG_LOG.md': log + dlEntry(1, { title: 'On topic' }) }, '--no-verify');
  repo.git('switch', '-q', 'main');
  repo.commit('docs: main', { 'DEBUG_LOG.md': log + dlEntry(1, { title: 'On main' }) }, '--no-verify');
  repo.git('merge', '--no-edit', 'topic');
  expect(headings(repo)).toEqual(['001 — On main', '002 — On topic']);
});

test("the prepare script sets up a teammate's clone", () => {
  const mate = openFixture('husky-team').clone('mate');
  mate.must(JSON.parse(mate.read('package.json')).scripts.prepare, {
    env: { PATH: `${mate.home}/repo/.git/loghooks:${mate.env.PATH}` },
  });
  mate.commit('feat: work');
  expect(mate.push().code).toBe(1);
  expect(mate.git('check-attr', 'merge', 'DEBUG_LOG.md')).toBe('DEBUG_LOG.md: merge: loghooks');
});

test.each([
  ['SessionStart', 'feat: work'],
  ['PreToolUse', 'Send an idempotency key'],
])("the agent's %s hook gives context", (event, text) => {
  const repo = openFixture('agents');
  repo.commit('docs: a lesson', { 'DEBUG_LOG.md': repo.read('DEBUG_LOG.md') + dlEntry(1) });
  repo.commit('feat: work', { 'src/api/pay.ts': '1\n' });
  const [{ command }] = JSON.parse(repo.read('.claude/settings.json')).hooks[event][0].hooks;
  const input = {
    hook_event_name: event,
    session_id: 'a',
    tool_input: { file_path: repo.path('src/api/pay.ts') },
  };
  expect(JSON.parse(repo.must(command, { input: JSON.stringify(input) }))).toMatchObject({
    hookSpecificOutput: { hookEventName: event, additionalContext: expect.stringContaining(text) },
  });
});

test('a second install --agents adds no second block or hook, and uninstall undoes both', () => {
  const repo = openFixture('agents');
  const counts = () =>
    repo.must(
      'grep -c loghooks:start AGENTS.md .cursor/rules/loghooks.mdc; grep -c \'"command":\' .claude/settings.json',
    );
  const before = counts();
  repo.ok('install', '--agents');
  expect(counts()).toBe(before);
  repo.ok('uninstall');
  expect(readSetup(repo, 'agents')).toEqual(readFixture('agents/before-install.json'));
});

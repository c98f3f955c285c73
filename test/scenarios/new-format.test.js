import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyFolder, PROJECT, plainRepo, short, suggested, template } from '../support/sandbox.js';

const PROGRAM = '.git/loghooks/loghooks';
const RECORD = 'adr/use-a-queue.decision';

/** Follows the recipe in docs/architecture.md on a copy of the source: one new folder, and its name in the registry. */
function buildWithDecisions() {
  const copy = emptyFolder();
  for (const name of ['src', 'scripts', 'hooks', 'templates', 'package.json', 'LICENSE', 'tsconfig.json'])
    cpSync(join(PROJECT, name), copy.path(name), { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), copy.path('node_modules'));
  cpSync(join(PROJECT, 'fixtures/new-format'), copy.path('src/formats/decisions'), { recursive: true });
  copy.edit('src/formats/index.ts', (text) =>
    `import { decisions } from './decisions/index.ts';\n${text}`.replace('waiver]', 'decisions, waiver]'),
  );
  copy.must('node_modules/.bin/tsc && node scripts/check-imports.js && node scripts/build.js');
  return copy.path('dist/loghooks.cjs');
}

const repoWithWork = template(() => {
  const repo = plainRepo();
  repo.write('.loghooksrc.json', '{ "logs": ["decisions"], "decisions": { "folder": "adr" } }');
  repo.must(
    `node ${buildWithDecisions()} install && git add -A && git commit -qm "chore: set up" && git push -q`,
  );
  repo.commit('feat: use a queue', { 'src/queue.js': 'export const queue = [];\n' });
  return repo;
});

const repoWithRecord = template(() => {
  const repo = repoWithWork();
  repo.must(`${PROGRAM} draft --motivation "The mailer dropped requests under load."`);
  return repo;
});

const json = (repo, args) => JSON.parse(repo.sh(`${PROGRAM} ${args} --json`).stdout);

test('the gate asks for its record, and accepts the one that the remedy writes', () => {
  const repo = repoWithWork();
  const blocked = repo.push();
  expect(blocked).toMatchObject({ code: 1, out: expect.stringContaining('no decision entry') });
  repo.must(suggested(blocked.out, 'Write it:'));
  expect(repo.exists(RECORD)).toBe(true);
  expect(repo.push().code).toBe(0);
});

test('lint and pre-commit apply its rules', () => {
  const repo = repoWithRecord();
  repo.edit(RECORD, (text) => text.replace('accepted', 'maybe'));
  expect(json(repo, 'lint').problems).toMatchObject([{ file: RECORD, rule: 'state' }]);
  expect(repo.sh('git commit -am "docs: edit"')).toMatchObject({
    code: 1,
    out: expect.stringContaining('(state)'),
  });
});

test('a rebase relinks it', () => {
  const repo = repoWithRecord();
  const old = short(repo.head('HEAD~'));
  repo.must('git rebase -qf origin/main', { env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' } });
  const now = short(repo.head(':/feat: use a queue'));
  expect(now).not.toBe(old);
  expect(repo.read(RECORD)).toContain(`commits=${now}`);
});

test.each(['why src/queue.js:1', 'search mailer'])('%s finds it', (args) => {
  expect(json(repoWithRecord(), args).records).toMatchObject([{ log: 'decisions', path: RECORD }]);
});

test('context and doctor know it', () => {
  const repo = repoWithRecord();
  expect(json(repo, 'context src/queue.js').text).toContain('The mailer dropped requests');
  expect(json(repo, 'doctor')).toMatchObject({ ok: true, findings: [] });
});

test('its settings are checked', () => {
  const repo = repoWithWork();
  repo.write('.loghooksrc.local.json', '{ "decisions": { "foldr": "x" } }');
  expect(repo.sh(`${PROGRAM} status`)).toMatchObject({
    code: 2,
    out: expect.stringContaining('decisions.folder'),
  });
});

import { describe, expect, test } from 'vitest';
import { DOUBLE_CHARGE, installedRepo, template } from '../support/sandbox.js';

const FIX = '  return send(order, { idempotencyKey: order.id, attempts: 3 });\n';
const BEFORE = 'export function charge(order) {\n  const total = sum(order);\n  return send(order);\n}\n';
const AFTER = `import { send } from './net.js';\n${BEFORE.replace('  return send(order);\n', FIX)}`;
const CLAIM = 'This changes the lines that fixed DL-001';

const fixedRepo = template(() => {
  const repo = installedRepo();
  repo.commit('feat: pay', { 'src/pay.js': BEFORE, 'package.json': '{"dependencies":{"next":"14.2.0"}}' });
  repo.commit('fix: double charge', { 'src/pay.js': AFTER });
  repo.ok('dl', 'add', ...DOUBLE_CHARGE);
  return repo;
});

/** Commits some files, and returns what the hooks said. */
function save(repo, files) {
  repo.stage(files);
  return repo.run('git', ['commit', '-qam', 'refactor: tidy']).out;
}

function agentSays(repo, input) {
  const tool_input = { file_path: repo.path('src/pay.js'), ...input };
  const event = { hook_event_name: 'PreToolUse', session_id: 's', tool_input };
  return repo.cli('hook', 'agent', { input: JSON.stringify(event) }).stdout;
}

describe('after a commit', () => {
  test('the lesson of the changed lines comes each time', () => {
    const repo = fixedRepo();
    expect(save(repo, { 'src/pay.js': `${AFTER}more();\n` })).toContain('DL-001 applies to src/pay.js');
    expect(save(repo, { 'src/pay.js': BEFORE })).toContain(
      `${CLAIM}, in src/pay.js: Send an idempotency key with every retried POST.\n`,
    );
  });

  test('a lesson that only names the file comes once for a branch', () => {
    const repo = fixedRepo();
    expect(save(repo, { 'src/pay.js': `${AFTER}one();\n` })).toContain('DL-001');
    expect(save(repo, { 'src/pay.js': `${AFTER}two();\n` })).not.toContain('DL-001');
    repo.git('switch', '-qc', 'other');
    expect(save(repo, { 'src/pay.js': `${AFTER}three();\n` })).toContain('DL-001');
  });

  test('the lesson follows its lines to another file', () => {
    const repo = fixedRepo();
    expect(save(repo, { 'src/pay.js': 'export {};\n', 'src/billing.js': AFTER })).not.toContain(CLAIM);
    expect(repo.ok('context', 'src/pay.js').out).not.toContain('stale');
    expect(save(repo, { 'src/billing.js': BEFORE })).toContain(`${CLAIM}, in src/billing.js`);
  });

  test('a shallow clone finds the fix and later renames once it is deepened', () => {
    const repo = fixedRepo();
    repo.must('git mv src/pay.js src/bill.js && git commit -qm "chore: move" && git push -q --no-verify');
    const clone = repo.clone('shallow', '--depth=1');
    const edit = { file_path: clone.path('src/bill.js'), old_string: FIX, new_string: '' };
    expect(clone.ok('context', 'src/bill.js').out).not.toContain('DL-001');
    expect(agentSays(clone, edit)).toBe('');
    clone.git('fetch', '-q', '--unshallow');
    expect(clone.ok('context', 'src/bill.js').out).toContain('DL-001');
    expect(agentSays(clone, edit)).toContain(CLAIM);
  });

  test('a copy of the line in another file is not the fix', () => {
    const repo = fixedRepo();
    save(repo, { 'src/copy.js': AFTER });
    expect(save(repo, { 'src/copy.js': BEFORE })).not.toContain('DL-001');
  });

  test('a record that is committed with its fix has lines too', () => {
    const repo = installedRepo();
    repo.commit('feat: pay', { 'src/pay.js': BEFORE });
    repo.commit('fix: double charge', { 'src/pay.js': AFTER });
    repo.ok('dl', 'add', '--amend', ...DOUBLE_CHARGE);
    expect(save(repo, { 'src/pay.js': BEFORE })).toContain(CLAIM);
  });

  test('where only a squash is left of the fix, the message says so', () => {
    const repo = fixedRepo();
    repo.must('git push -q --no-verify origin HEAD~2:refs/heads/main');
    repo.must(
      'git reset -q --soft HEAD~2 && LOGHOOKS=0 git commit -qm "feat: all" && git push -q --no-verify',
    );
    const clone = repo.clone('clone');
    clone.ok('install');
    expect(save(clone, { 'src/pay.js': BEFORE })).toContain('squashed together with the fix for DL-001');
  });
});

describe("an agent's edit", () => {
  test('is told of the lines that it replaces, though it has read the file, and only once', () => {
    const repo = fixedRepo();
    expect(agentSays(repo, {})).toContain('DL-001');
    const edit = { old_string: 'idempotencyKey: order.id, ', new_string: '' };
    expect(agentSays(repo, edit)).toContain(CLAIM);
    expect(agentSays(repo, edit)).toBe('');
  });

  test('that only quotes the lines is told nothing of them', () => {
    const said = agentSays(fixedRepo(), { old_string: FIX, new_string: `  log(order);\n${FIX}` });
    expect(said).toContain('DL-001');
    expect(said).not.toContain(CLAIM);
  });
});

describe('a record is marked as stale', () => {
  const readers = [
    ['context', 'src/pay.js'],
    ['why', 'src/pay.js'],
    ['search', 'idempotency'],
    ['dl', 'relevant', 'src/pay.js'],
  ];
  const changes = {
    'written for next 14; the project uses 16': `echo '{"dependencies":{"next":"16.0.0"}}' >package.json`,
    'src/pay.js no longer exists': 'git rm -q src/pay.js',
    'the lines of its fix no longer exist': 'git checkout -q HEAD~2 src/pay.js',
  };
  test.each(Object.entries(changes))('by every reader: %s', (reason, change) => {
    const repo = fixedRepo();
    repo.must(`${change} && LOGHOOKS=0 git commit -qam "chore: move on"`);
    for (const reader of readers)
      expect(
        repo
          .ok(...reader)
          .out.replace(/\s+/g, ' ')
          .toLowerCase(),
        reader[0],
      ).toContain(reason);
    expect(repo.json('search', 'idempotency').records[0].stale.toLowerCase()).toContain(reason);
  });

  test('by no reader after a rename', () => {
    const repo = fixedRepo();
    repo.must('git mv src/pay.js src/charge.js && LOGHOOKS=0 git commit -qm "chore: rename"');
    expect(repo.ok('context', 'src/charge.js').out).toMatch(/^- DL-001(?!.*stale)/m);
  });
});

describe('dl relevant --trace', () => {
  const relevant = (repo, input) => repo.ok('dl', 'relevant', '--trace', '-', { input }).out;

  test("finds an entry by the error's words, though the trace names other files", () => {
    const out = relevant(
      fixedRepo(),
      'Error: cards charged twice for order 8812\n    at run (/app/job.js:1:1)\n',
    );
    expect(out).toMatch(/DL-001[\s\S]*error's words: cards, charged/);
  });

  test('finds none by one shared word', () => {
    const out = relevant(fixedRepo(), 'Error: cards could not be shuffled\n    at run (/app/job.js:1:1)\n');
    expect(out).not.toContain('DL-001');
  });
});

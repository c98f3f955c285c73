import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DL_ANSWERS, installedRepo, suggested, TOKEN, TOOLS, template } from '../support/sandbox.js';
import { atTerminal } from '../support/terminal.js';

const FOLDER = '.debug-log/guards';
const NO_HOOKS = { env: { LOGHOOKS: '0' } };
const REST = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => `export const limit${n} = ${n} * 1000;\n`).join('');
const code = (call) => `export function charge(order) {\n  return ${call};\n}\n${REST}`;
const [BUG, FIX] = [code('retry(post, order)'), code('post(order, { key: order.id })')];
const KEY = 'key: order.id';

const guardFiles = (repo) => readdirSync(repo.path(FOLDER)).map((name) => `${FOLDER}/${name}`);
const rules = (repo, ...args) => repo.json('status', ...args).problems.map(({ rule }) => rule);
/** Commits all that a script does, with a waiver, so that only a guard can block it. */
const change = (repo, script, options = NO_HOOKS) =>
  repo.sh(
    `${script} && git add -A && git commit -qm "refactor: tidy" -m "Devlog-Skip: Only a test of guards."`,
    options,
  );
const BREAK = 'sed -i "s/key: order.id/id: order.uuid/" src/pay.js';

const fixed = template(() => {
  const repo = installedRepo();
  repo.write('src/pay.js', BUG);
  repo.must('git add -A && git commit -qm "feat: pay" && git push -q', NO_HOOKS);
  repo.write('src/pay.js', FIX);
  repo.must('git commit -qam "fix: double charge"', NO_HOOKS);
  return repo;
});

const guarded = template(() => {
  const repo = fixed();
  repo.ok('dl', 'add', ...DL_ANSWERS, '--require', KEY);
  repo.must('git push -q');
  return repo;
});

const forbidding = template(() => {
  const repo = guarded();
  repo.ok('dl', 'guard', '1', '--forbid', 'retry(post');
  repo.must('git push -q');
  return repo;
});

describe('adding a guard', () => {
  test('dl add commits it with the entry', () => {
    const repo = guarded();
    expect(repo.git('show', '--format=', '--name-only').split('\n')).toEqual([
      ...guardFiles(repo),
      'DEBUG_LOG.md',
    ]);
  });

  test('dl guard makes a log commit that leaves the log alone and passes prettier', () => {
    const repo = guarded();
    repo.ok('dl', 'guard', 'DL-001', '--answers', '-', { input: '{"forbid": ["retry(\\npost"]}' });
    expect(repo.git('show', '--format=', '--name-only')).toMatch(/^\.debug-log\/guards\/\S+$/);
    expect(repo.json('status')).toMatchObject({ ok: true, commits: [{ reason: 'log commit' }] });
    repo.must(`${join(TOOLS, '.bin/prettier')} --check ${guardFiles(repo).join(' ')}`);
  });

  test.each([
    ['--require', 'charge(order)', 'would not have caught the bug'],
    ['--require', 'never there', 'would fail on the fix'],
    ['--forbid', 'never there', 'would not have caught the bug'],
    ['--forbid', 'charge(order)', 'would fail on the fix'],
    ['--require', ' ', 'It is empty'],
    ['--forbid', TOKEN, 'GitHub token'],
  ])('refusal %#: %s', (flag, text, words) => {
    const repo = fixed();
    const result = repo.cli('dl', 'add', ...DL_ANSWERS, flag, text);
    expect(result).toMatchObject({ code: 2, out: expect.stringContaining(words) });
    expect(result.out).not.toContain(TOKEN);
    expect([repo.status(), repo.subjects()]).toEqual(['', ['fix: double charge']]);
  });

  test('a fix that renames its file does not make old text new', () => {
    const repo = fixed();
    repo.must('git mv src/pay.js src/bill.js && git commit -q --amend --no-edit', NO_HOOKS);
    const { out } = repo.cli('dl', 'add', ...DL_ANSWERS, '--file', 'src/bill.js', '--require', 'limit1');
    expect(out).toContain('would not have caught the bug');
  });

  test('an entry in its own commit is proven against that commit', () => {
    const repo = fixed();
    repo.ok('dl', 'add', ...DL_ANSWERS, '--amend');
    expect(repo.ok('dl', 'guard', 'DL-001', '--require', KEY).out).toContain('passes on that fix');
  });

  test('a fix that was squashed is found, and its renamed file too', () => {
    const repo = fixed();
    repo.ok('dl', 'add', ...DL_ANSWERS);
    repo.must(
      'git reset -q --soft @~2 && git commit -qm "fix: all (#1)" && git reflog expire --expire=now --all && git prune',
      NO_HOOKS,
    );
    change(repo, 'git mv src/pay.js src/bill.js');
    expect(repo.ok('dl', 'guard', 'DL-001', '--require', KEY).out).toContain('in src/bill.js.');
  });

  test('--file names where the fixed code has moved to', () => {
    const repo = fixed();
    repo.ok('dl', 'add', ...DL_ANSWERS);
    change(repo, `${BREAK} && echo "send({ ${KEY} })" >send.js`);
    expect(repo.cli('dl', 'guard', '1', '--require', KEY).out).toContain('would fail on HEAD');
    expect(repo.ok('dl', 'guard', '1', '--require', KEY, '--file', 'send.js').out).toContain('in send.js.');
  });

  test('a person is shown a command that works', async () => {
    const repo = fixed();
    const flags = DL_ANSWERS.map((word) => `'${word}'`).join(' ');
    const terminal = atTerminal(repo, `sh .git/loghooks/loghooks dl add ${flags}`);
    await terminal.exit();
    repo.must(suggested(terminal.screen(), 'undoes the fix:'));
    expect(repo.json('dl', 'guard').guards).toMatchObject([{ id: 'DL-001', kind: 'require', holds: true }]);
  });
});

describe('the gate', () => {
  test('post-commit warns, and a waiver does not get the push through', () => {
    const repo = guarded();
    expect(change(repo, BREAK, {}).out).toContain('warning. The guard of DL-001');
    expect(Object.values(repo.states())).toEqual(['waived']);
    expect(repo.push()).toMatchObject({
      code: 1,
      out: expect.stringContaining('Lesson: Send an idempotency key'),
    });
  });

  test('check fails in a fresh clone', () => {
    const repo = guarded();
    change(repo, BREAK);
    repo.must('git push -q --no-verify');
    const result = repo.clone('ci').cli('check', '--base', 'HEAD~', '--json');
    expect(result.code).toBe(1);
    expect(JSON.parse(result.stdout).problems).toMatchObject([
      { rule: 'guard-broken', file: 'src/pay.js', remedy: expect.stringContaining('dl guard DL-001') },
    ]);
  });

  test('in warn mode the push goes through', () => {
    const repo = guarded();
    repo.configure({ gate: { mode: 'warn' } });
    change(repo, BREAK);
    expect(repo.push()).toMatchObject({
      code: 0,
      out: expect.stringContaining('warning. The guard of DL-001'),
    });
  });

  test('the pushed tip is judged, and not the work tree', () => {
    const repo = guarded();
    change(repo, `git switch -qc side && ${BREAK}`);
    repo.git('switch', '-q', 'main');
    expect(repo.push('origin', 'side').out).toMatch(/Or remove it: +git switch side && /);
  });

  test.each([
    ['reformatting', 'sed -i "s/key: /key:\\n\\t/" src/pay.js', []],
    ['a rename', 'git mv src/pay.js src/bill.js', []],
    ['a rewrite under a new name', `git rm -q src/pay.js && echo "send({ ${KEY} })" >bill.js`, []],
    ['a rename that drops the text', `${BREAK} && git mv src/pay.js src/bill.js`, ['guard-broken']],
    ['deleting the file', 'git rm -q src/pay.js', ['guard-broken']],
    ['the forbidden text', 'echo "retry( post )" >>src/pay.js', ['guard-broken']],
    ['the forbidden text in another file', 'echo "retry(post)" >other.js', []],
    ['deleting the guards', `git rm -qr ${FOLDER}`, ['guard-deleted', 'guard-deleted']],
    ['editing a guard', `sed -i "s/^require:.*/require: order/" ${FOLDER}/*`, ['guard-edited']],
    ['damaging a guard', `sed -i "s/^require:/needs:/" ${FOLDER}/*`, ['guard-damaged']],
    ['a new file that is no guard', `echo x >${FOLDER}/x.md`, ['guard-damaged']],
  ])('%s', (_, script, expected) => {
    const repo = forbidding();
    expect(change(repo, script).code).toBe(0);
    expect(rules(repo)).toEqual(expected);
  });

  test('a forbidden text is found after two pushed renames, though the old name is in use again', () => {
    const repo = forbidding();
    for (const script of [
      'git mv src/pay.js a.js',
      'git mv a.js b.js',
      'mkdir -p src && echo new >src/pay.js',
    ])
      change(repo, script);
    repo.must('git push -q');
    change(repo, 'echo "retry(post)" >>b.js');
    expect(repo.json('status').problems).toMatchObject([{ rule: 'guard-broken', file: 'b.js', line: 12 }]);
  });

  test('a rename that a merge makes is followed', () => {
    const repo = guarded();
    change(repo, 'git switch -qc side && echo 1 >side.js');
    change(repo, 'git switch -q main && git merge -q --no-ff --no-commit side && git mv src/pay.js bill.js');
    expect(repo.git('log', '-1', '--format=%p')).toContain(' ');
    expect(rules(repo)).toEqual([]);
  });

  test('a guard that was broken already blocks nothing', () => {
    const repo = guarded();
    change(repo, `${BREAK} && git mv src/pay.js src/bill.js`);
    repo.must('git push -q --no-verify');
    change(repo, `echo "${KEY}" >other.js && echo more >>src/bill.js`);
    expect(repo.push().code).toBe(0);
  });

  test('merging a deletion that was pushed already blocks nothing', () => {
    const repo = guarded();
    change(repo, 'git switch -qc side && echo 1 >side.js');
    repo.must('git push -q origin side', NO_HOOKS);
    change(repo, `git switch -q main && git rm -qr ${FOLDER}`);
    repo.must('git push -q && git switch -q side && git merge -q --no-edit main', NO_HOOKS);
    expect(repo.push().code).toBe(0);
  });

  test('a later commit may restore the text', () => {
    const repo = guarded();
    change(repo, BREAK);
    change(repo, 'git checkout @~ src');
    expect(repo.push().code).toBe(0);
  });

  test('a secret in a guard file is stopped at the commit', () => {
    const repo = guarded();
    expect(change(repo, `echo ${TOKEN} >>${guardFiles(repo)[0]}`, {}).out).toContain('GitHub token');
  });

  test('lint names the line of a damaged guard', () => {
    const repo = guarded();
    repo.edit(guardFiles(repo)[0], (text) => text.replace('require:', 'needs:'));
    expect(repo.json('lint', FOLDER).problems).toMatchObject([{ rule: 'guard-damaged', line: 6 }]);
  });
});

describe('the ways out', () => {
  test('the printed command removes only the broken guard, and the lesson stays', () => {
    const repo = forbidding();
    change(repo, BREAK);
    repo.must(suggested(repo.push().out, 'Or remove it:'));
    expect(repo.push().code).toBe(0);
    expect(repo.json('dl', 'guard').guards).toMatchObject([{ kind: 'forbid' }]);
    expect(repo.ok('context', 'src/pay.js').out).toContain('Send an idempotency key');
  });

  test('a replacement needs a reason, must fail on the bug, and then guards', () => {
    const repo = guarded();
    change(repo, BREAK);
    const replace = (...args) => repo.cli('dl', 'guard', 'DL-001', '--require', ...args);
    expect(replace('order.uuid').out).toContain('--reason');
    expect(replace('charge(', '--reason', 'Orders have UUIDs.').out).toContain('would not have caught');
    expect(replace('order.uuid', '--reason', 'Orders have UUIDs.').code).toBe(0);
    expect(repo.push().code).toBe(0);
    change(repo, 'sed -i s/uuid/name/ src/pay.js');
    expect(rules(repo)).toEqual(['guard-broken']);
  });

  test('a removal needs a reason', () => {
    expect(guarded().cli('dl', 'guard', 'DL-001', '--remove').out).toContain('needs a reason');
  });

  test('the printed command restores a deleted guard', () => {
    const repo = guarded();
    change(repo, `git rm -qr ${FOLDER}`);
    repo.must(suggested(repo.push().out, 'Put it back:'));
    expect(repo.push().code).toBe(0);
  });

  test.each([false, true])('superseding ends the guards, with fragments: %s', (fragments) => {
    const repo = guarded();
    if (fragments) repo.ok('install', '--fragments');
    change(repo, BREAK);
    repo.ok('dl', 'supersede', 'DL-001', '--title', 'The SDK keys its retries', '--write');
    repo.ok('dl', 'add', 'HEAD', '--title', 'The SDK keys its retries', ...DL_ANSWERS);
    change(repo, 'true');
    expect(repo.push()).toMatchObject({ code: 0 });
  });

  test('two branches that remove one guard merge without a conflict', () => {
    const repo = guarded();
    for (const name of ['a', 'b']) {
      repo.git('switch', '-qc', name, 'main');
      repo.ok('dl', 'guard', 'DL-001', '--remove', '--reason', `Branch ${name} has no retries.`);
    }
    repo.git('merge', '--no-edit', 'a');
    expect(repo.json('dl', 'guard').guards).toEqual([]);
  });
});

describe('a guard stays with its entry', () => {
  test('when a rebase renumbers it', () => {
    const repo = fixed();
    repo.ok('dl', 'add', ...DL_ANSWERS, '--require', KEY);
    repo.must(
      'git switch -qc other origin/main && echo 1 >o.js && git add . && git commit -qm "fix: other"',
      NO_HOOKS,
    );
    repo.ok('dl', 'add', ...DL_ANSWERS);
    repo.must('git push -q origin other:main && git switch -q main && git rebase -q origin/main');
    change(repo, BREAK);
    expect(repo.push().out).toContain('The guard of DL-002 "Double charge"');
  });

  test('when it is pending, and then collected', () => {
    const repo = fixed();
    repo.ok('install', '--fragments');
    repo.ok('dl', 'add', ...DL_ANSWERS, '--require', KEY);
    change(repo, BREAK);
    expect(repo.push().out).toContain('The guard of "Double charge"');
    repo.ok('dl', 'collect');
    expect(repo.push().out).toContain('The guard of DL-001');
  });
});

test('with no DEBUG_LOG.md on disk, dl guard says so, and does not blame the config', () => {
  const repo = installedRepo();
  repo.must('rm DEBUG_LOG.md');
  expect(repo.cli('dl', 'guard')).toMatchObject({
    code: 2,
    out: expect.stringContaining('DEBUG_LOG.md does not exist'),
  });
});

test("a guard's file is not read as notes, and an incident file is", () => {
  const repo = guarded();
  repo.write(
    '.debug-log/incidents/DL-001.md',
    '# The night of the double charge\n\nIt began in src/pay.js.\n',
  );
  for (const args of [
    ['context', 'src/pay.js'],
    ['why', 'src/pay.js'],
  ]) {
    const answer = JSON.stringify(repo.json(...args));
    expect(answer).toContain('.debug-log/incidents/DL-001.md');
    expect(answer).not.toContain(`"path":"${FOLDER}`);
  }
});

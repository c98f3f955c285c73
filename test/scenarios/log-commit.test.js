import { describe, expect, test } from 'vitest';
import { addLefthook, HUSKY, needs } from '../support/hosts.js';
import { CLI, DL_ANSWERS, installedRepo, short, suggested, TOKEN, template } from '../support/sandbox.js';
import { atTerminal, CTRL_C, ENTER, MENU } from '../support/terminal.js';

const OFF = { env: { LOGHOOKS: '0' } };
const DRAFT = `node ${CLI} draft --title Retry --motivation "Events were lost."`;
const SIGN_OFF = 'Signed-off-by: Test User <test@example.com>';
// The answer is typed before the wizard reads, so anything else that still reads the terminal would take it.
const WIZARD = 'echo "Pick a type:"; sleep 0.3; read -r type </dev/tty || exit; echo "$type: chosen" >"$1"';

const withFix = template(() => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  return repo;
});

const withRecord = template(() => {
  const repo = withFix();
  repo.draft();
  return repo;
});

const messageOf = (repo) => repo.git('log', '-1', '--format=%B');
const reword = (repo, flags) => repo.must(`git commit -q --amend ${flags}`, OFF);
const addEntry = (repo, ...args) => repo.cli('dl', 'add', ...DL_ANSWERS, ...args);

/** Adds lines to a hook, after loghooks' own if it has any. */
function addHook(repo, name, lines) {
  const path = `.git/hooks/${name}`;
  repo.write(path, `${repo.exists(path) ? repo.read(path) : '#!/bin/sh\n'}${lines}\n`, 0o755);
}

describe('a sign-off', () => {
  test('is on the log commit once, after a second record and a trailer that a hook added', () => {
    const repo = withFix();
    reword(repo, '-s --no-edit');
    addHook(
      repo,
      'commit-msg',
      'grep -q ^Signed-off-by "$1" || exit; grep -q ^Change-Id "$1" || echo "Change-Id: I1" >>"$1"',
    );
    repo.draft();
    addEntry(repo);
    expect(messageOf(repo)).toBe(
      `docs(devlog): add DL-001, Bug\n\ndocs(devlog): some work\n\n${SIGN_OFF}\nChange-Id: I1`,
    );
  });

  test('is in the suggested command', () => {
    const repo = withFix();
    reword(repo, '-s --no-edit');
    repo.must(suggested(addEntry(repo, '--no-commit').out, 'Commit it before you push:'), OFF);
    expect(messageOf(repo)).toContain(SIGN_OFF);
  });

  test('is added by the relink that follows work which has gained one', () => {
    const repo = withRecord();
    const record = repo.head();
    repo.must(
      `git reset -q --hard HEAD~ && git commit -q --amend -s --no-edit && git cherry-pick ${record}`,
      OFF,
    );
    repo.ok('relink');
    expect(messageOf(repo)).toBe(`docs(devlog): some work\n\n${SIGN_OFF}`);
  });
});

describe('a commit-msg hook that wants a ticket', () => {
  const check = 'grep -q "^\\[AB-1\\] " "$1" || { echo no ticket; exit 1; }';

  test.each([
    ['a plain hook', (repo) => addHook(repo, 'commit-msg', check)],
    [
      'husky',
      (repo) => {
        repo.must(HUSKY);
        repo.write('.husky/commit-msg', check);
      },
    ],
    [
      'lefthook',
      (repo) => {
        addLefthook(repo);
        repo.write('check.sh', check);
        repo.write('lefthook.yml', 'commit-msg:\n  commands:\n    ticket:\n      run: sh check.sh {1}\n');
        repo.must('lefthook install');
      },
    ],
  ])("gets the branch's, under %s", (_, setUp) => {
    const repo = withFix();
    repo.git('switch', '-qc', 'fix/AB-1-bug');
    setUp(repo);
    expect(repo.must(`${DRAFT} 2>&1`)).not.toContain('no ticket');
    expect(messageOf(repo)).toBe('[AB-1] docs(devlog): retry');
  });

  test('shows a person one refusal, and the other hooks run once more', async () => {
    const repo = withFix();
    repo.git('switch', '-qc', 'fix/AB-1-bug');
    addHook(repo, 'commit-msg', check);
    addHook(repo, 'pre-commit', 'echo linting');
    const terminal = atTerminal(repo, DRAFT);
    expect(await terminal.exit()).toBe(0);
    expect(
      terminal
        .screen()
        .match(/no ticket|linting|trying again/g)
        .join(),
    ).toBe('linting,no ticket,trying again,linting');
  });

  test('is not asked when another hook has failed, which runs once', () => {
    const repo = withFix();
    repo.git('switch', '-qc', 'fix/AB-1-bug');
    addHook(repo, 'prepare-commit-msg', 'echo run >>../runs; exit 1');
    expect(repo.sh(DRAFT)).toMatchObject({
      code: 1,
      out: expect.stringContaining('prepare-commit-msg hook failed'),
    });
    expect(repo.read('../runs')).toBe('run\n');
  });
});

describe('a message wizard', () => {
  test('is seen and answered after the prompt', async () => {
    const repo = installedRepo();
    addHook(repo, 'prepare-commit-msg', `grep -q devlog "$1" || exit 0; ${WIZARD}`);
    repo.stage();
    const terminal = atTerminal(repo, 'git commit -qm "feat: work"');
    await terminal.on(MENU, `s${ENTER}`);
    await terminal.on('?', `Generated code only.${ENTER}`);
    await terminal.on('Pick a type:', `docs${ENTER}`);
    expect(await terminal.exit()).toBe(0);
    expect(messageOf(repo)).toBe('docs: chosen');
  });

  test('may be left with Ctrl-C, which puts the files back and keeps the answers', async () => {
    const repo = withFix();
    addHook(repo, 'prepare-commit-msg', WIZARD);
    const terminal = atTerminal(repo, `exec ${DRAFT}`);
    await terminal.on('Pick a type:', CTRL_C);
    expect(await terminal.exit()).toBe(1);
    expect(repo.status()).toBe('');
    expect(repo.cli('draft').out).toContain('Events were lost.');
  });

  test('fails at once on a terminal that nobody answers', async () => {
    const repo = withFix();
    addHook(repo, 'prepare-commit-msg', WIZARD);
    const terminal = atTerminal(repo, DRAFT, { CI: 'true' });
    expect(await terminal.exit()).toBe(1);
    expect(terminal.screen()).toContain('/dev/tty');
  });
});

describe('a formatter that rewrites the record and fails', () => {
  const rewrite = (script) =>
    `cp DEBUG_LOG.md ../was; sed -i '${script}' DEBUG_LOG.md; cmp -s DEBUG_LOG.md ../was`;

  test("has its result committed, without the user's other edits", () => {
    const repo = withFix();
    repo.edit('DEBUG_LOG.md', (text) => `A note, twice.\n${text}`);
    addHook(repo, 'pre-commit', rewrite('s/twice/two times/'));
    expect(addEntry(repo).code).toBe(0);
    expect(repo.git('show', 'HEAD:DEBUG_LOG.md')).toContain('charged two times');
    expect(repo.git('diff', '-U0', 'HEAD').match(/^[+-]\w.*/gm)).toEqual(['+A note, two times.']);
  });

  test('has its result committed under the pre-commit tool', ({ skip }) => {
    needs('pre-commit', skip);
    const repo = withFix();
    const hook = { id: 'fix', name: 'fix', language: 'system', entry: 'sed -i s/lost/dropped/' };
    repo.write('.pre-commit-config.yaml', JSON.stringify({ repos: [{ repo: 'local', hooks: [hook] }] }));
    repo.must(`pre-commit install && ${DRAFT}`);
    expect(repo.git('show')).toContain('Events were dropped.');
    expect(repo.status()).toBe('?? .pre-commit-config.yaml\n');
  });

  test.each([
    ['adds a secret', () => `s/twice/${TOKEN}/`, 'revoke it'],
    ['changes the citation', (sha) => `s/${sha}/abc1234/g`, 'no longer cites'],
  ])('is refused if it %s', (_, script, reason) => {
    const repo = withFix();
    const fix = repo.head();
    addHook(repo, 'pre-commit', rewrite(script(short(fix))));
    expect(addEntry(repo)).toMatchObject({ code: 1, out: expect.stringContaining(reason) });
    expect(repo.head()).toBe(fix);
  });

  test('leaves nothing behind when the commit is refused all the same', () => {
    const repo = withFix();
    addHook(repo, 'pre-commit', rewrite('s/twice\\./twice!/'));
    addHook(repo, 'commit-msg', 'exit 1');
    expect(addEntry(repo).code).toBe(1);
    expect(repo.status()).toBe('');
  });
});

test.each([
  ['this release', (script) => script, 'pre-push '],
  [
    '0.1.0',
    (script) => script.replace(/^.*LOGHOOKS_OWN_COMMIT.*\n/m, ''),
    'pre-commit post-commit pre-push ',
  ],
])("under the shims of %s, another hook's push is gated, and our other hooks are off", (_, shim, started) => {
  const repo = withFix();
  const pushed = repo.head('origin/main');
  for (const name of ['pre-commit', 'post-commit', 'pre-push']) repo.edit(`.git/hooks/${name}`, shim);
  addHook(repo, 'post-commit', 'git push -q');
  // Our pre-commit hook would refuse this line.
  const spoil = 'echo "### DL-9 broken" >>DEBUG_LOG.md; git add -u';
  repo.edit('.git/hooks/pre-commit', (text) => text.replace('\n', `\n${spoil}\n`));
  repo.write(
    '../note.cjs',
    "if (process.argv[2] === 'hook') require('fs').appendFileSync('../hooks', process.argv[3] + ' ');",
  );
  repo.must(DRAFT, { env: { NODE_OPTIONS: '--require ../note.cjs' } });
  expect(repo.head('origin/main')).toBe(pushed);
  expect([...new Set(repo.read('../hooks').split(' '))].join(' ')).toBe(started);
});

describe('a second record', () => {
  test('joins the log commit of the first, and the push passes', () => {
    const repo = withRecord();
    addEntry(repo);
    expect(repo.subjects()).toEqual(['fix: bug', 'docs(devlog): add DL-001, Bug']);
    expect(repo.push().code).toBe(0);
  });

  test.each([
    ['is pushed', 'git push -q'],
    ['is tagged', 'git tag v1'],
    ['is on another branch', 'git branch other'],
    ['was made by hand', 'git reset -q --soft HEAD~ && git commit -qm "docs(devlog): by hand"'],
    ["is another author's", 'git config user.email other@example.com'],
    [
      'may be pushed, in a clone that tracks one branch',
      'git remote set-branches origin main && git switch -qc pr && git branch -qD main && git push -q origin pr',
    ],
  ])('gets a commit of its own when the tip %s', (_, script) => {
    const repo = withRecord();
    const [fix, tip] = repo.must(`${script} && git rev-parse HEAD~ HEAD`, OFF).split('\n');
    addEntry(repo, fix);
    expect(repo.head('HEAD~')).toBe(tip);
  });

  test('gets a commit of its own when it cites the tip', () => {
    const repo = withRecord();
    const tip = repo.head();
    repo.ok('skip', 'HEAD', '--reason', 'Only a record.');
    expect(repo.head('HEAD~')).toBe(tip);
  });

  test('gets a commit of its own when a hook refuses the longer message', () => {
    const repo = withRecord();
    const tip = repo.head();
    addHook(repo, 'commit-msg', '[ "$(grep -c . "$1")" = 1 ]');
    addEntry(repo);
    expect(repo.head('HEAD~')).toBe(tip);
  });

  test('loses nothing when the amend is refused', () => {
    const repo = withRecord();
    const tip = repo.head();
    addHook(repo, 'pre-commit', 'exit 1');
    expect(addEntry(repo)).toMatchObject({ code: 1, out: expect.stringContaining('Your answers are saved') });
    expect({ head: repo.head(), status: repo.status() }).toEqual({ head: tip, status: '' });
  });
});

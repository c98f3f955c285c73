import { expect, test } from 'vitest';
import { CLI, DL_ANSWERS, installedRepo, short, TOKEN } from '../support/sandbox.js';
import { atTerminal, CTRL_C, DOWN, ENTER, hasNode24, onNode24 } from '../support/terminal.js';

const MENU = '[Enter] later';

function commitAt(repo, message, env, flags = '') {
  repo.stage();
  return atTerminal(repo, `git commit -qm "${message}" ${flags}; stty -a`, env);
}

async function writeEntry(terminal, motivation) {
  await terminal.on(MENU, 'w');
  await terminal.on('Title', ENTER);
  await terminal.on('Motivation', motivation + ENTER);
  await terminal.on('technical details', ENTER);
  await terminal.on('Lessons', ENTER);
}

test('w writes an entry, in a log commit that inherits no --author or --date', async () => {
  const repo = installedRepo();
  const terminal = commitAt(
    repo,
    'feat(api): retry delivery',
    {},
    '--author="Other <o@example.com>" --date=2090-01-01T00:00:00',
  );
  await terminal.on('1 commit has no devlog entry');
  await terminal.on(MENU, 'w');
  await terminal.on('Retry delivery', ` twice${ENTER}`);
  await terminal.on('Motivation', ENTER);
  await terminal.on('This needs an answer', `${TOKEN}${ENTER}`);
  await terminal.on('rotate it', `${'\x7f'.repeat(TOKEN.length)}Events were lost: 日本語.${ENTER}`);
  await terminal.on('technical details', ENTER);
  await terminal.on('Lessons', `Add jitter.${ENTER}`);
  expect(await terminal.exit()).toBe(0);
  expect(repo.git('log', '-1', '--format=%an %s')).toBe('Test User docs(devlog): retry delivery twice');
  expect(repo.git('log', '-1', '--format=%ai')).not.toContain('2090');
  expect(repo.git('show')).toMatch(/\+Events were lost: 日本語\.\n[\s\S]*\+Add jitter\./);
  expect(repo.status()).toBe('');
  expect(repo.push().code).toBe(0);
});

test('a adds to the unpushed entry, and s waives', async () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  const path = repo.draft();
  const adding = commitAt(repo, 'feat: two');
  await adding.on('[a] add to "Some work"', 'a');
  for (const question of ['motivation', 'technical details', 'Lessons']) await adding.on(question, ENTER);
  await adding.exit();
  expect(repo.read(path)).toContain(short(repo.head('HEAD^')));
  const skipping = commitAt(repo, 'fix: three');
  await skipping.on(MENU, 's');
  await skipping.on('no entry?', `Only a typo.${ENTER}`);
  await skipping.exit();
  expect(repo.states()).toEqual({ 'feat: one': 'covered', 'feat: two': 'covered', 'fix: three': 'waived' });
});

test.each([
  ['', 1],
  ['3', 3],
])(
  'a fix goes on to the DL questions, and both records share one log commit (iterations: %j)',
  async (typed, iterations) => {
    const repo = installedRepo();
    const terminal = commitAt(repo, 'fix(api): stop double charge');
    await writeEntry(terminal, 'Customers paid twice.');
    await terminal.on('has no DEBUG_LOG entry');
    await terminal.on(MENU, 'w');
    const answers = [
      ['Title', ''],
      ['Symptom', 'Two charges.'],
      ['Logic Bug', DOWN],
      ['Other', DOWN],
      ['Iterations', typed],
      ['why did it happen', 'A retry.'],
      ['Fix:', 'Keyed it.'],
      ['Prevention rule', 'Key every retried POST request.'],
      ['matter?', 'Timeouts hide successes.'],
      ['Environment', ''],
      ['Tags', ''],
    ];
    for (const [question, answer] of answers) await terminal.on(question, answer + ENTER);
    await terminal.exit();
    expect(repo.subjects()).toHaveLength(2);
    expect(repo.read('DEBUG_LOG.md')).toMatch(
      new RegExp(`Flaky Test[\\s\\S]*API Change[\\s\\S]*Keyed it. Commit \`${short(repo.head('HEAD^'))}\`.`),
    );
    expect(repo.read('DEBUG_LOG.md')).toContain(`**Iterations** | ${iterations} |`);
    expect(repo.push().code).toBe(0);
  },
);

test.each([
  [ENTER, 'kept outside the work tree', ''],
  ['e', 'stops `git commit -a`', ' M DEBUG_LOG.md\n'],
])('after %j, dl add finishes the stub', async (key, said, status) => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'fix: bug');
  await terminal.on(MENU, ENTER);
  await terminal.on(MENU, key);
  await terminal.on(said);
  await terminal.exit();
  expect(repo.status()).toBe(status);
  expect(repo.json('doctor').findings).toContainEqual(expect.objectContaining({ check: 'stubs' }));
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.read('DEBUG_LOG.md')).not.toMatch(/TODO|DL-002/);
  expect(repo.status()).toBe('');
  expect(repo.json('doctor').findings).toEqual([]);
});

test.for(['20', '24'])(
  'Ctrl-C on Node %s keeps the commit and the answers, and restores the terminal',
  async (node, { skip }) => {
    const repo = installedRepo();
    if (node === '24') {
      skip(!hasNode24, 'there is no Node 24 build for this machine');
      onNode24(repo);
      expect(repo.must('node --version')).toMatch(/^v24/);
    }
    const terminal = commitAt(repo, 'feat: work');
    await terminal.on(MENU, 'w');
    await terminal.on('Title', ` kept${ENTER}`);
    await terminal.on('Motivation', 'Half a thought');
    await terminal.on('Half a thought', CTRL_C);
    await terminal.exit();
    expect(terminal.screen()).toMatch(/Stopped[\s\S]* icanon .* echo /);
    expect(terminal.screen()).not.toMatch(/ERR_|at .*:\d+:\d+/);
    expect(terminal.raw().lastIndexOf('\x1b[?25h')).toBeGreaterThan(terminal.raw().lastIndexOf('\x1b[?25l'));
    expect(repo.subjects()).toEqual(['feat: work']);
    expect(repo.status()).toBe('');
    const again = atTerminal(repo, `node ${CLI} draft`);
    await again.on('Work kept', ENTER);
    await again.on('Half a thought', `, finished.${ENTER}`);
    await again.on('technical details', ENTER);
    await again.on('Lessons', ENTER);
    expect(await again.exit()).toBe(0);
    expect(repo.git('show')).toContain('Half a thought, finished.');
  },
);

test('the editor is offered, though git sets GIT_EDITOR to a colon', async () => {
  const repo = installedRepo();
  repo.write('../editor', '#!/bin/sh\ntest -t 0 && printf "Second line.\\n" >>"$1"\n', 0o755);
  const terminal = commitAt(repo, 'feat: work', { EDITOR: repo.path('../editor') });
  await writeEntry(terminal, 'First line. :e');
  await terminal.exit();
  expect(repo.git('show')).toContain('+First line.\n+Second line.\n');
});

test('with no key, the prompt gives up once', async () => {
  const repo = installedRepo();
  repo.configure({ prompt: { timeoutSeconds: 0.3 } });
  const terminal = commitAt(repo, 'fix: bug');
  expect(await terminal.exit()).toBe(0);
  expect(terminal.screen().split(MENU)).toHaveLength(2);
  expect(terminal.screen()).toMatch(/ icanon .* echo /);
});

test.each([
  ['CI', 'CI=true git commit -m "feat: x"'],
  ['an agent', 'CLAUDECODE=1 git commit -m "feat: x"'],
  ['an IDE', 'GIT_TERMINAL_PROMPT=0 git commit -m "feat: x"'],
  ['a pipe', 'git commit -m "feat: x" 2>&1 | cat'],
  ['a raw terminal', 'stty raw; git commit -m "feat: x"'],
  ['a background job', 'set -m; git commit -m "feat: x" & wait'],
])('%s is not asked', async (_, script) => {
  const repo = installedRepo();
  repo.configure({ prompt: { timeoutSeconds: 3600 } });
  repo.stage();
  const terminal = atTerminal(repo, script);
  expect(await terminal.exit()).toBe(0);
  expect(terminal.screen()).toContain('--motivation');
});

test('a command that was typed ahead is not swallowed', async () => {
  const repo = installedRepo();
  repo.stage();
  const terminal = atTerminal(repo, 'read -r go; git commit -qm "feat: x"; read -r next; echo "next: $next"');
  terminal.type(`go${ENTER}start the tests${ENTER}`);
  await terminal.exit();
  expect(terminal.screen()).toContain('next: start the tests');
});

test('a paste of several lines is one answer', async () => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'feat: work');
  await writeEntry(terminal, 'One.\r\rTwo\tand.\r\nThree.');
  await terminal.exit();
  expect(repo.git('show')).toContain('+One.\n+\n+Two\tand.\n+Three.\n');
});

test('Ctrl-C while adding to an entry names the command that goes on adding', async () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  repo.draft();
  const terminal = commitAt(repo, 'feat: two');
  await terminal.on('[a] add to', 'a');
  await terminal.on('motivation', CTRL_C);
  await terminal.exit();
  expect(terminal.screen()).toMatch(/Go on with: .*draft --append/);
});

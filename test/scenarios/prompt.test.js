import { expect, test } from 'vitest';
import { CLI, DL_ANSWERS, installedRepo, short, TOKEN } from '../support/sandbox.js';
import { atTerminal, CTRL_C, DOWN, ENTER, hasNode24, MENU, onNode24 } from '../support/terminal.js';

const FIX_ANSWERS = [
  ['Symptom', 'The checkout crashed'],
  ['why did it happen', 'An empty basket was null.'],
  ['Prevention rule', 'Check the basket before reading its total.'],
  ['matter?', 'It may be empty.'],
  ['Security', ''],
  ['Other', ''],
];

function commitAt(repo, message, env, flags = '') {
  repo.stage();
  return atTerminal(repo, `git commit -qm "${message}" ${flags}; stty -a`, env);
}

async function writeEntry(terminal, motivation) {
  await terminal.on(MENU, `w${ENTER}`);
  await terminal.on('Motivation', motivation + ENTER);
}

async function explainFix(terminal, key = 'w', answers = FIX_ANSWERS) {
  await terminal.on(MENU, key + ENTER);
  for (const [question, answer] of answers) await terminal.on(question, answer + ENTER);
}

test('w asks one question, and its log commit inherits no --author or --date', async () => {
  const repo = installedRepo();
  const flags = '--author="Other <o@example.com>" --date=2090-01-01T00:00:00';
  const terminal = commitAt(repo, 'feat(api): retry delivery', {}, flags);
  await terminal.on('1 commit has no devlog entry');
  await terminal.on("Tip: give the reason in the commit's body");
  await writeEntry(terminal, '');
  await terminal.on('This needs an answer');
  await terminal.on('Motivation', `${TOKEN}${ENTER}`);
  await terminal.on('revoke it');
  await terminal.on(TOKEN, `\x15Events were lost: 日本語.${ENTER}`);
  expect(await terminal.exit()).toBe(0);
  expect(repo.git('log', '-1', '--format=%an %s')).toBe('Test User docs(devlog): retry delivery');
  expect(repo.git('log', '-1', '--format=%ai')).not.toContain('2090');
  expect(repo.git('show')).toContain('+Events were lost: 日本語.\n');
  expect(repo.status()).toBe('');
  expect(repo.push().code).toBe(0);
});

test.each([
  ['y', `y${ENTER}`],
  ['Enter at the question', `w${ENTER}`],
])("%s takes the commit's body, without its trailers", async (_, keys) => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'feat: retry', {}, '-s -m "The bank drops connections."');
  await terminal.on(MENU, keys);
  if (keys.startsWith('w')) await terminal.on('Enter takes the text above', ENTER);
  await terminal.exit();
  expect(repo.git('show', '--format=')).toContain('+## Motivation\n+\n+The bank drops connections.\n+\n+## ');
});

test('a adds to the unpushed entry, and s waives', async () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  const path = repo.draft();
  const adding = commitAt(repo, 'feat: two');
  await adding.on('[a] add to "Some work"');
  await adding.on(MENU, `a${ENTER}`);
  await adding.on('motivation', ENTER);
  await adding.exit();
  expect(repo.read(path)).toContain(short(repo.head('HEAD^')));
  const skipping = commitAt(repo, 'fix: three');
  await skipping.on(MENU, `s${ENTER}`);
  await skipping.on('no entry?', `Only a typo.${ENTER}`);
  await skipping.exit();
  expect(repo.states()).toEqual({ 'feat: one': 'covered', 'feat: two': 'covered', 'fix: three': 'waived' });
});

test('a fix is six questions, which write both records in one log commit', async () => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'fix(api): read an empty basket');
  await explainFix(terminal);
  await terminal.exit();
  expect(repo.subjects()).toHaveLength(2);
  expect(repo.json('dl', 'query', '--id', '1').entries[0].fields).toMatchObject({
    Severity: 'Runtime Crash',
    'Root Cause Category': 'Null or Unchecked Access',
    Fix: `Read an empty basket. Commit \`${short(repo.head('HEAD^'))}\`.`,
    Iterations: '0',
  });
  expect(repo.git('show')).toContain('+The checkout crashed. An empty basket was null.\n');
  repo.ok('dl', 'lint', '--strict');
  expect(repo.push().code).toBe(0);
});

test("y takes a fix's body as its cause, and a preselected choice can be changed", async () => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'fix: pay once', {}, '-m "Two workers ran at the same time."');
  const [symptom, , rule, why, severity] = FIX_ANSWERS;
  await explainFix(terminal, 'y', [symptom, rule, why, severity, ['Other', DOWN]]);
  await terminal.exit();
  expect(repo.json('dl', 'query', '--id', '1').entries[0].fields).toMatchObject({
    'Root Cause Context': 'Two workers ran at the same time.',
    'Root Cause Category': 'Scope Leak',
  });
});

test('a request of five commits with one fix takes ten prompts and two log commits', async () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'feat/47-retry-payments');
  const first = commitAt(repo, 'feat: one');
  await first.on(MENU, ENTER);
  await first.exit();
  const quietly = async (message) => {
    const terminal = commitAt(repo, message);
    await terminal.exit();
    expect(terminal.screen()).toMatch(/^loghooks: \d commits have no devlog entry yet.*\nspeed /);
  };
  await quietly('feat: two');
  const fix = commitAt(repo, 'fix: three');
  await explainFix(fix);
  await fix.exit();
  await quietly('feat: four');
  await quietly('test: five');
  const push = atTerminal(repo, 'git push origin HEAD');
  await writeEntry(push, 'Payments were lost.');
  await push.on('push again');
  expect(await push.exit()).toBe(1);
  expect(repo.subjects().filter((subject) => subject.startsWith('docs'))).toEqual([
    'docs(devlog): three',
    'docs(devlog): retry payments',
  ]);
  expect(repo.push().code).toBe(0);
  const next = commitAt(repo, 'feat: six');
  await next.on(MENU, ENTER);
  expect(await next.exit(), 'after the push, it asks again').toBe(0);
});

test('a blocked push asks a fix for its DEBUG_LOG entry alone', async () => {
  const repo = installedRepo();
  repo.commit('fix: crash');
  const push = atTerminal(repo, 'git push origin HEAD');
  await explainFix(push);
  expect(await push.exit()).toBe(1);
  expect(repo.git('show', '--format=', '--name-only')).toBe('DEBUG_LOG.md');
  expect(repo.push().code).toBe(0);
});

test('a blocked push of another branch asks nothing', async () => {
  const repo = installedRepo();
  repo.configure({ prompt: { timeoutSeconds: 3600 } });
  repo.git('switch', '-qc', 'side');
  repo.commit('feat: work');
  repo.git('switch', '-q', 'main');
  expect(await atTerminal(repo, 'git push origin side').exit()).toBe(1);
});

test('a command that is typed at the menu chooses nothing', async () => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'feat: work');
  await terminal.on(MENU, 's');
  await terminal.on('s', `sh staging${ENTER}`);
  await terminal.on('it was not run');
  await terminal.exit();
  expect(repo.subjects()).toEqual(['feat: work']);
});

test.each([
  ['Home and End', 'careful\x1b[Ha \x1b[F thought'],
  ['word keys', 'a thought wrong\x17\x7f\x1b[1;3Dful \x1b[1;5Dcare'],
  ['Ctrl-L and Ctrl-Z', 'a careful\x0c\x1a thought'],
  ['a marked paste in the middle', 'a thought\x1bb\x1b[200~careful \x1b[201~'],
])('%s work as in a shell', async (_, keys) => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'feat: work');
  await writeEntry(terminal, keys);
  await terminal.exit();
  expect(repo.git('show')).toContain('+a careful thought\n');
});

test('a marked paste that ends in a line break does not end the answer', async () => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'feat: work');
  await terminal.on(MENU, `w${ENTER}`);
  await terminal.on('Motivation', '\x1b[200~One.\r\x1b[201~');
  await terminal.on('One.␤');
  terminal.resize(30);
  await terminal.on('One.␤', `Two.${ENTER}`);
  await terminal.exit();
  expect(repo.git('show')).toContain('+One.\n+Two.\n');
});

test.each([
  ['', 'To explain', ''],
  ['e', 'blocks `git commit -a`', ' M DEBUG_LOG.md\n'],
])('after %j, dl add finishes the stub', async (key, said, status) => {
  const repo = installedRepo();
  const terminal = commitAt(repo, 'fix: bug');
  await terminal.on(MENU, key + ENTER);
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
  'Ctrl-C on Node %s keeps the commit and, through a reword, the answers, and restores the terminal',
  async (node, { skip }) => {
    const repo = installedRepo();
    if (node === '24') {
      skip(!hasNode24, 'there is no Node 24 build for this machine');
      onNode24(repo);
      expect(repo.must('node --version')).toMatch(/^v24/);
    }
    const terminal = commitAt(repo, 'feat: work');
    await terminal.on(MENU, `w${ENTER}`);
    await terminal.on('Motivation', 'Half a thought');
    await terminal.on('Half a thought', CTRL_C);
    await terminal.exit();
    expect(terminal.screen()).toMatch(/Stopped[\s\S]* icanon .* echo /);
    expect(terminal.screen()).not.toMatch(/ERR_|at .*:\d+:\d+/);
    expect(terminal.raw().lastIndexOf('\x1b[?2004l')).toBeGreaterThan(
      terminal.raw().lastIndexOf('\x1b[?2004h'),
    );
    expect(repo.subjects()).toEqual(['feat: work']);
    expect(repo.status()).toBe('');
    repo.git('commit', '-q', '--amend', '-m', 'feat: reworded');
    const again = atTerminal(repo, `node ${CLI} draft`);
    await again.on('Half a thought', `, finished.${ENTER}`);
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

test('the editor has the title and the other sections', async () => {
  const repo = installedRepo();
  const script = 's/^Work$/Better title/; /^## Lessons Learned/a Add jitter.';
  const terminal = commitAt(repo, 'feat: work', { EDITOR: `sed -i '${script}'` });
  await writeEntry(terminal, 'Events were lost. :e');
  await terminal.exit();
  expect(repo.git('show')).toMatch(
    /- Better title\n[\s\S]*\+Events were lost\.[\s\S]*Lessons Learned\n\+\n\+Add jitter\./,
  );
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
  ['an agent', 'CLAUDECODE=1 CLAUDE_CODE_CHILD_SESSION=1 git commit -m "feat: x"'],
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

test.each(['CLAUDECODE', 'GOOSE_PROVIDER'])('a person whose own shell has %s is asked', async (name) => {
  const terminal = commitAt(installedRepo(), 'feat: work', { [name]: '1' });
  await terminal.on(MENU, ENTER);
  expect(await terminal.exit()).toBe(0);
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
  expect(repo.json('why', 'HEAD^').records[0].motivation).toBe('One.\n\nTwo\tand.\nThree.');
});

test('Ctrl-C while adding to an entry names the command that goes on adding', async () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  repo.draft();
  const terminal = commitAt(repo, 'feat: two');
  await terminal.on(MENU, `a${ENTER}`);
  await terminal.on('motivation', CTRL_C);
  await terminal.exit();
  expect(terminal.screen()).toMatch(/To continue: .*draft --append/);
});

import { readFileSync, symlinkSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { DAILY, DEVLOG_PATH, devlogEntry, dlEntry, dlLog } from '../support/samples.js';
import { CLI, DL_ANSWERS, installedRepo, plainRepo, snapshot, TOKEN, TOOLS } from '../support/sandbox.js';
import { atTerminal } from '../support/terminal.js';

const utf16 = (text) => iconv.encode(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf-16le');

describe('files as people save them', () => {
  test.each([
    ['UTF-16 with CRLF', utf16, 'utf-16le'],
    ['Windows-1252', (text) => iconv.encode(text, 'windows-1252'), 'windows-1252'],
  ])('a write keeps %s', (_, encode, encoding) => {
    const repo = installedRepo();
    const before = encode(repo.read('DEBUG_LOG.md'));
    repo.commit('docs: resave', { 'DEBUG_LOG.md': before });
    repo.commit('fix: café');
    repo.ok('dl', 'add', ...DL_ANSWERS);
    const after = readFileSync(repo.path('DEBUG_LOG.md'));
    expect(after).toEqual(encode(iconv.decode(after, encoding).replaceAll('\r\n', '\n')));
    expect(after.subarray(0, before.length).equals(before)).toBe(true);
    expect(iconv.decode(after, encoding)).toContain('— Café');
    expect(repo.push().code).toBe(0);
  });

  test('text that the encoding cannot hold is refused, with nothing changed', () => {
    const repo = installedRepo();
    repo.commit('fix: bug', {
      'a.js': '1',
      'DEBUG_LOG.md': iconv.encode(repo.read('DEBUG_LOG.md'), 'windows-1252'),
    });
    expect(repo.cli('dl', 'add', ...DL_ANSWERS, '--title', '日本')).toMatchObject({
      code: 2,
      out: expect.stringContaining('Windows-1252'),
    });
    expect(repo.status()).toBe('');
  });

  test('the secret scan sees UTF-16, which git calls binary', () => {
    const repo = installedRepo();
    repo.stage({ 'DEBUG_LOG.md': utf16(repo.read('DEBUG_LOG.md') + dlEntry(1, { Symptom: TOKEN })) });
    expect(repo.sh('git commit -m x').out).toContain('revoke it');
    expect(repo.sh('git commit -qnm x && git push').out).toContain('revoke it');
  });

  test('under core.autocrlf, the work tree keeps CRLF and stays clean', () => {
    const repo = installedRepo();
    repo.must('git config core.autocrlf true && rm DEBUG_LOG.md .loghooksrc.json && git checkout -q .');
    repo.commit('fix: bug');
    repo.ok('dl', 'add', ...DL_ANSWERS);
    expect(/(?<!\r)\n/.test(repo.read('DEBUG_LOG.md'))).toBe(false);
    expect(repo.status()).toBe('');
    expect(repo.push().code).toBe(0);
  });

  test("Prettier's reformatting changes no record, and is no edit", () => {
    const repo = installedRepo();
    repo.commit('fix: a_b * c');
    repo.draft('--lessons', 'Use *care* with a_b.');
    repo.ok('dl', 'add', ...DL_ANSWERS, '--symptom', 'Use *care* with a_b | c.');
    repo.ok('skip', 'HEAD~2', '--reason', 'Only to have one.');
    // Without these comments, as in a log that another tool wrote, Prettier pads the tables.
    repo.stage({ 'DEBUG_LOG.md': repo.read('DEBUG_LOG.md').replaceAll('<!-- prettier-ignore -->\n', '') });
    for (const { path, text } of Object.values(DAILY)) repo.stage({ [path]: text });
    repo.must('git commit -qm "docs: more [skip devlog]" && git push -q');
    const read = () =>
      repo
        .json('search', 'retries', 'care', 'orders')
        .records.map(({ log, title, commits }) => [log, title, commits].join())
        .sort();
    const before = read();
    repo.must(
      `node ${TOOLS}/prettier/bin/prettier.cjs --write . && git commit -qam "style: prettier [skip devlog]" && git push -q`,
    );
    expect(read()).toEqual(before);
    expect(repo.git('show', '--name-only')).toContain('DEBUG_LOG.md');
  });

  test('the config may be UTF-16 too', () => {
    const repo = plainRepo();
    repo.write('.loghooksrc.json', utf16('{\n"commitMessage": "log: {title}"\n}'));
    repo.draft('HEAD');
    expect(repo.subjects()).toEqual(['log: some work']);
  });
});

test.each([
  [
    'too many aliases',
    `a: &a [x]\n${Array.from({ length: 200 }, (_, n) => `b${n}: [*a, *a]`).join('\n')}`,
    'aliases',
  ],
  ['too deep a nesting', `a: ${'['.repeat(5000)}`, 'nests deeper'],
])('frontmatter with %s is refused with its cause', (_, yaml, cause) => {
  const repo = installedRepo();
  repo.write(DEVLOG_PATH, devlogEntry().replace('type: feat', yaml));
  expect(repo.cli('lint')).toMatchObject({ code: 1, out: expect.stringContaining(cause) });
});

test('a log of over 64 MB is refused with its cause', () => {
  const repo = installedRepo();
  repo.must('truncate -s 65M DEBUG_LOG.md');
  expect(repo.cli('dl', 'lint')).toMatchObject({
    code: 2,
    out: expect.stringContaining('over the limit of 64 MB'),
  });
});

describe('faults leave logs, index and branch whole, and the next run works', () => {
  const add = `node ${CLI} dl add ${DL_ANSWERS.map((arg) => `"${arg}"`).join(' ')}`;

  test.each([
    ['a held index.lock', 'touch .git/index.lock', 'rm .git/index.lock', 'index.lock'],
    [
      'failed signing',
      'git config commit.gpgSign true; git config gpg.program false',
      'git config commit.gpgSign false',
      'sign',
    ],
    ['a read-only file', 'chmod a-w DEBUG_LOG.md', 'chmod u+w DEBUG_LOG.md', 'read-only'],
    // A size limit makes a write stop part of the way, as a full disk does.
    ['a write that runs out of room', 'ulimit -f 3', ':', 'DEBUG_LOG.md'],
  ])('%s', (_, fault, repair, cause) => {
    const repo = installedRepo();
    repo.commit('fix: bug');
    repo.stage({ 'staged.txt': '1' });
    const state = () => ({ head: repo.head(), status: repo.status(), log: repo.read('DEBUG_LOG.md') });
    const before = state();
    const { code, out } = repo.sh(`${fault}; ${add}`);
    expect(code).toBeGreaterThan(0);
    expect(out).toContain(cause);
    expect(out).not.toMatch(/unexpected|\n +at /);
    repo.must(repair);
    expect(state()).toEqual(before);
    repo.must(add);
    expect(repo.status()).toBe('A  staged.txt\n');
    expect(repo.push().code).toBe(0);
  });

  test.each(['read-tree', 'update-index', 'commit --quiet', 'reset --quiet'])('a kill at git %s', (step) => {
    const repo = installedRepo();
    repo.commit('fix: bug');
    repo.write(
      '../killer/git',
      `#!/bin/sh\ncase "$*" in *"${step}"*) kill -9 $PPID; exit 1 ;; esac\nexec ${repo.must('command -v git')} "$@"\n`,
      0o755,
    );
    expect(repo.sh(`PATH="$HOME/killer:$PATH" ${add}`).code).not.toBe(0);
    expect(repo.ok('dl', 'lint').out).toContain('2 entries');
    const { out } = repo.push('--dry-run');
    if (step !== 'reset --quiet') repo.must(out.match(/Commit it: +(.*)/)[1]);
    repo.draft('HEAD~');
    expect(repo.status()).toBe('');
    expect(repo.push().code).toBe(0);
  });
});

test('a symlinked log or a configured path never leads outside the repo, though --log may', () => {
  const repo = installedRepo();
  repo.commit('fix: bug');
  repo.write('../outside/log.md', dlLog(dlEntry(1)));
  repo.must('rm DEBUG_LOG.md && mkdir docs');
  symlinkSync('../outside/log.md', repo.path('DEBUG_LOG.md'));
  for (const name of ['devlog', 'logs', 'devlogs']) symlinkSync('../../outside', repo.path(`docs/${name}`));
  const before = snapshot(repo, '../outside');
  const commands = [
    ['lint'],
    ['search', 'bug'],
    ['dl', 'lint'],
    ['dl', 'add', ...DL_ANSWERS],
    ['draft', '--motivation', 'Needed.'],
    ['log', 'x'],
    ['day', 'note', 'x'],
    ['log', 'x', '--root', '../outside'],
  ];
  for (const args of commands)
    expect(repo.cli(...args), args.join(' ')).toMatchObject({
      code: 2,
      out: expect.stringContaining('outside'),
    });
  repo.write('simpledoc.json', '{ "simplelog": { "root": "a/../../outside" } }');
  expect(repo.cli('log', 'x')).toMatchObject({
    code: 2,
    out: expect.stringContaining('inside the repository'),
  });
  expect(snapshot(repo, '../outside')).toBe(before);
  repo.ok('dl', 'lint', '--log', '../outside/log.md');
});

test('control characters in a log never reach the terminal, and a leading dash is no option', () => {
  const repo = installedRepo();
  repo.write('DEBUG_LOG.md', dlLog(dlEntry(1, { title: 'Bell\x07 \x1b[2J\x9b', 'File(s)': '`-n`' })));
  repo.commit('feat: \x1b]0;title\x07', { '-n': '1\n' });
  for (const args of [
    ['search', 'bell'],
    ['search', 'bell', '--json'],
    ['dl', 'query', '--full'],
    ['context', '--', '-n'],
    ['dl', 'relevant', '--', '-n'],
    ['status'],
    ['why', '--', '-n:1'],
  ]) {
    expect(repo.ok(...args).out, args.join(' ')).toMatch(/^[\P{Cc}\n]+$/u);
  }
  for (const args of [
    ['status', '--base=--output=x'],
    ['dl', 'relevant', '--diff=--output=x'],
    ['skip', '--reason', 'Words.', '--', '--output=x..'],
  ])
    expect(repo.cli(...args).code, args.join(' ')).toBe(2);
  expect(repo.must('ls')).not.toMatch(/^x/m);
});

test('work that takes over a second shows progress on a terminal, and clears it', async () => {
  const repo = installedRepo();
  repo.write(
    '../slow/git',
    `#!/bin/sh\ncase "$*" in *topo-order*) sleep 1.5 ;; esac\nexec ${repo.must('command -v git')} "$@"\n`,
    0o755,
  );
  const terminal = atTerminal(repo, `PATH="$HOME/slow:$PATH" node ${CLI} status`);
  await terminal.exit();
  expect(terminal.raw().split('\r\x1b[K').slice(-2)).toEqual([
    expect.stringContaining('reading the commits… '),
    expect.stringMatching(/^main has no commits/),
  ]);
});

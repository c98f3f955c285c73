import { expect, test } from 'vitest';
import { DAILY, DEVLOG_PATH, devlogEntry } from '../support/samples.js';
import { CLI, installedRepo, plainRepo, short } from '../support/sandbox.js';
import { atTerminal } from '../support/terminal.js';

const today = () => new Date().toISOString().slice(0, 10);
const ON_DAY = ['--date', '2026-03-02'];

function repoWith(name) {
  const repo = plainRepo();
  repo.write(DAILY[name].path, DAILY[name].text);
  return { repo, read: () => repo.read(DAILY[name].path), before: DAILY[name].text };
}

test('journal add files a new date in order, adds to an old one, and restores an older header', () => {
  const { repo, read, before } = repoWith('journal');
  repo.write(
    'docs/devlog.md',
    `# Dev Log\n<!-- DEVLOG_ANCHOR -->\n> Rule: Never paste secrets here.\n<!-- SKILL_DEVLOG_ATTRIBUTION=off -->\n${before.slice(before.indexOf('\n## '))}`,
  );
  expect(repo.cli('journal', 'add', '--date', '2026-03-01', '--goal', 'Rest')).toMatchObject({
    code: 2,
    out: expect.stringContaining("--did '…' --next '…'"),
  });
  repo.ok(
    'journal',
    'add',
    '--date',
    '2026-03-01',
    '--goal',
    'Rest',
    '--did',
    'a',
    '--did',
    'b\n**Next**',
    '--next',
    'c',
  );
  repo.ok(
    'journal',
    'add',
    ...ON_DAY,
    '--ai',
    'Write a test',
    '--user-facing',
    'Faster',
    '--screenshot',
    'shots/a b.png',
    '--next',
    'More',
  );
  expect(read()).toBe(
    before
      .replace('# Dev Log\n', '$&\n')
      .replace(
        '## 2026-02-27',
        '## 2026-03-01\n\n**Goal**\n\n- Rest\n\n**What I did**\n\n- a\n- b\n  \\*\\*Next\\*\\*\n\n**Next**\n\n- c\n\n$&',
      )
      .replace(
        '**Next**\n- Add jitter\n',
        '**AI-assisted**\n\n- Prompt: Write a test\n\n**User-facing change**\n\n- Faster\n\n**Screenshots**\n\n- ![](assets/devlog/a%20b.png)\n\n$&- More\n',
      ),
  );
  expect(repo.cli('journal', 'add', '--date', '2026-02-30', '--did', 'x')).toMatchObject({
    code: 2,
    out: expect.stringContaining('2026-02-30'),
  });
});

test('journal edit changes one bullet by flags, or one date in the editor', async () => {
  const { repo, read, before } = repoWith('journal');
  repo.ok('journal', 'edit', ...ON_DAY, '--section', 'did', '--bullet', '2', '--move-to', 'result');
  expect(read()).toContain('- Added retries\n\n**Results**\n\n- Logged each attempt\n\n**Next**');
  repo.ok('journal', 'edit', ...ON_DAY, '--section', 'Results', '--remove');
  repo.ok('journal', 'edit', ...ON_DAY, '--section', 'did', '--replace', 'Retried');
  const expected = before.replace('- Added retries\n- Logged each attempt', '- Retried');
  expect(repo.cli('journal', 'edit', ...ON_DAY, '--section', 'goal', '--remove').code).toBe(2);
  expect(read()).toBe(expected);
  const editWith = (script) =>
    atTerminal(repo, `node ${CLI} journal edit --date 2026-02-27`, { EDITOR: `sed -i '${script}'` });
  expect(await editWith('s/^- .*form/- Built it/').exit()).toBe(0);
  const refused = editWith('s/02-27/02-26/');
  expect(await refused.exit()).toBe(2);
  expect(refused.screen()).toContain('Your text is kept in');
  expect(read()).toBe(expected.replace('Built the form', 'Built it'));
});

test('day note sets DevDay up on first use, and only ever appends', () => {
  const repo = plainRepo();
  const sha = repo.commit('feat: work', {
    'Cargo.toml': '[package]\nname = "shop"\ndescription = "Orders"\n',
    '.devlogs/.keep': '',
  });
  repo.write('.loghooksrc.json', '{ "devday": { "orchestrator": "A model" } }');
  const path = /Wrote (\S+)/.exec(repo.ok('day', 'note', 'Retries work', '--next', 'Add jitter').out)[1];
  const first = repo.read(path);
  expect(path).toMatch(/^\.devlogs\/\d{4}\/\d\d-[a-z]+\/devday_\d{8}\.md$/);
  expect(first).toMatch(
    /^# Dev Day Log: \S+ \(\w+day\)\n\n## Project: shop — Orders\n\n\*\*Orchestrator:\*\* A model\n/,
  );
  expect(JSON.parse(repo.read('.devday/config.json'))).toMatchObject({
    version: 1,
    projectName: 'shop',
    logDir: '.devlogs',
    defaultBranch: 'main',
  });
  repo.ok('day', 'note', 'More', '--decision', 'Cap at five', '--why', 'Cost', '--impact', 'Some loss');
  expect(repo.read(path).startsWith(first)).toBe(true);
  expect(repo.read(path).split(`- \`${short(sha)}\``).length).toBe(2);
  repo.ok('day', 'report');
  expect(repo.read(path)).toMatch(
    /2 commits, 3 files changed, 2 checkpoints, 1 decision\.[\s\S]*feat: work +\| \d\d:\d\d \|[\s\S]*1\. \*\*Decision:\*\* Cap at five\n {3}- \*\*Why:\*\* Cost/,
  );
  expect(repo.read(path)).not.toContain('Session Quality');
});

test("day report keeps the author's text, marks carried steps, and a second run changes nothing", () => {
  const { repo, read, before } = repoWith('devday');
  for (const day of ['02-28', '03-01']) {
    repo.write(
      `docs/devlogs/devday_2026${day.replace('-', '')}.md`,
      `# Dev Day Log: 2026-${day}\n\n## Next Steps\n\n- [ ] Write docs\n- [x] Done already\n`,
    );
  }
  repo.ok('day', 'report', ...ON_DAY, '--flow', 'Steady');
  expect(read()).toContain(
    '- [ ] Write docs ⚠️ carried for 3 days\n- [ ] Add jitter\n\n## 🎯 Session Quality\n\n- **Flow:** Steady\n',
  );
  expect(read().replace(/### Summary[\s\S]*(?=## 09:15)/, '')).toBe(before);
  repo.edit(DAILY.devday.path, (text) =>
    text
      .replace('### Summary\n', '$&\nA good day.\n')
      .replace('[ ] Add jitter', '[x] Add jitter (done early)'),
  );
  const edited = read();
  expect(repo.ok('day', 'report', ...ON_DAY).out).toContain('Nothing was changed');
  repo.commit('feat: a | b', undefined, '--date=2026-03-02T23:59:00');
  repo.ok('day', 'report', ...ON_DAY);
  expect(read()).toBe(
    edited
      .replace('0 commits, 0 files', '1 commit, 1 file')
      .replace(
        /\| Hash .*\n.*\n/,
        `| Hash      | Message      | Time  |\n| --------- | ------------ | ----- |\n| \`${short(repo.head())}\` | feat: a \\| b | 23:59 |\n`,
      ),
  );
  repo.edit(DAILY.devday.path, (text) => text.replace('b | 23:59', 'b, my note | 23:59'));
  expect(repo.ok('day', 'report', ...ON_DAY).out).toContain('Nothing was changed');
});

test("log takes text or a pipe, and SimpleDoc's config with its local override", () => {
  const repo = plainRepo();
  repo.write(
    'simpledoc.json',
    JSON.stringify({
      docs: { root: 'notes' },
      simplelog: { timezone: 'Asia/Tokyo' },
      frontmatter: { defaults: { tags: ['ops'] } },
      theirs: 1,
    }),
  );
  repo.write('.simpledoc.local.json', JSON.stringify({ simplelog: { timezone: 'UTC' } }));
  repo.ok('log', 'two', 'words');
  repo.ok('log', { input: 'piped\n\n- item\n' });
  expect(repo.read(`notes/logs/${today()}.md`)).toMatch(
    /author: Test User <test@example.com>\n[\s\S]*tz: UTC\n[\s\S]*tags: \[ops\]\n[\s\S]*\n\ntwo words\n\npiped\n\n- item\n$/,
  );
  expect(repo.ok('log', 'mine', '--root', 'notes/logs/_local/me').out).toContain('_local/me/');
  expect(repo.cli('log').code).toBe(2);
  repo.write('.simpledoc.local.json', '{ "simplelog": { "timezone": "Mars/Olympus" } }');
  expect(repo.cli('log', 'x')).toMatchObject({ code: 2, out: expect.stringContaining('Mars/Olympus') });
});

test('a file that cannot be parsed is left as it is, and the line is named', () => {
  const repo = plainRepo();
  const [path, text] = [`docs/logs/${today()}.md`, '---\ntitle: ok\ntz: [oops\n---\n'];
  repo.write(path, text);
  expect(repo.cli('log', 'x')).toMatchObject({ code: 2, out: expect.stringMatching(/\.md:[34]: /) });
  expect(repo.read(path)).toBe(text);
});

test('where simpledoc.json exists, the names of documents are checked', () => {
  const repo = installedRepo();
  repo.configure({ logs: ['devlog', 'debugLog', 'simplelog'] });
  for (const name of ['HOW_TO.md', '2026-01-02-größe.md', 'drafts/Any.md', 'devlog.md'])
    repo.write(`docs/${name}`, '');
  repo.commit('docs: old', {
    'docs/2026-01-02-Ärger.md': '',
    [DEVLOG_PATH]: devlogEntry(short(repo.head())),
  });
  repo.commit('docs: adopt', {
    'simpledoc.json': '{ "check": { "ignore": ["docs/drafts/**"] } }',
    'docs/2026-01-02-Ärger.md': 'edited',
  });
  expect(
    repo
      .json('lint')
      .problems.filter(({ rule }) => rule === 'document-name')
      .map(({ file }) => file),
  ).toEqual(['docs/2026-01-02-Ärger.md']);
  repo.stage({ 'docs/my notes.md': '' });
  expect(repo.sh('git commit -m x').code).toBe(1);
});

test('memory: init once, then write, search, update and delete', () => {
  const { repo, read, before } = repoWith('memory');
  expect(repo.cli('memory', 'today').code).toBe(2);
  repo.write('agents.md', '# Mine\n');
  repo.ok('memory', 'init');
  expect(repo.ok('memory', 'init').out).toContain('Nothing was changed');
  expect(repo.read('agents.md')).toMatch(/^# Mine\n\n## easy-memory rules\n[^/]*$/);
  expect(repo.read('easy-memory/init.log')).toMatch(/^## easy-memory rules[\s\S]*\nDate: \d{4}-\d\d-\d\d\n$/);
  const id = repo
    .ok('memory', 'write', '--content', 'Orders QUEUE up', '--factual', 'true', '--ref-level', 'low')
    .stdout.trim();
  expect(id).toMatch(/^[0-9a-f]{32}$/);
  const { stdout, stderr } = repo.ok('memory', 'search', 'queue', 'CAFÉ', 'rules');
  expect(stdout.match(/(?<=\.log: \[ID:)[^\]]+/g)).toEqual([
    '0123456789abcdef0123456789abcdef',
    id,
    'older-7',
  ]);
  expect(stderr).toContain('update or delete');
  repo.ok('memory', 'update', '--id', 'older-7', '--factual', 'true');
  expect(read().replace(/TIME:(?!2026-03-02)[^\]]+/, 'TIME:2026-03-02:09:20')).toBe(
    before.replace('FACT:false', 'FACT:true'),
  );
  expect(read()).not.toContain('09:20]');
  repo.ok('memory', 'update', '--id', '0123456789abcdef0123456789abcdef', '--content', 'Reworded.');
  expect(read()).toContain('] Reworded. commits=4be91c0 [');
  repo.ok('memory', 'delete', '--id', id);
  expect(repo.ok('memory', 'today').stdout).toBe('');
  repo.write('easy-memory/2026-03-03.log', before);
  for (const args of [
    ['delete', '--id', id],
    ['delete', '--id', 'older-7'],
    ['write', '--content', 'a\nb', '--factual', 'true', '--ref-level', '1'],
  ])
    expect(repo.cli('memory', ...args).code, args.join(' ')).toBe(2);
});

test('devlog summary tells a folder as a timeline', () => {
  const repo = plainRepo();
  repo.write(DEVLOG_PATH, devlogEntry());
  repo.write(
    DEVLOG_PATH.replace('03-02', '03-01'),
    devlogEntry()
      .replace('Webhook retries', 'The start')
      .replace('## Lessons', '## Key Technical Details\n\nFive tries.\n\n$&'),
  );
  expect(repo.ok('devlog', 'summary', 'issue-47').out).toMatch(
    /The start\n +Why +Receivers.*\n +Decided +Five tries.\n +Lessons +Jitter[\s\S]*Webhook retries/,
  );
  expect(repo.cli('devlog', 'summary', 'nope').code).toBe(2);
});

test('devlog normalize drops and invents nothing, and lists what only the author can supply', () => {
  const repo = plainRepo();
  const sha = short(repo.commit('perf(api): batch', undefined, '--date=2026-03-02T10:15:40+01:00'));
  const old = `# Batching\n\n**Commits:** ${sha}\n\n## Learnings\n\nMeasure.\n\n## Aside\n\nKept.\n\n## Why\n\nIt was slow.\n`;
  repo.write('docs/devlog/Batching.md', old);
  expect(repo.ok('devlog', 'normalize', 'docs/devlog/Batching.md').out).toMatch(
    /To correct by hand: There is no ## Changes Made[\s\S]*was a dry run/,
  );
  expect(repo.read('docs/devlog/Batching.md')).toBe(old);
  repo.ok('devlog', 'normalize', 'docs/devlog/Batching.md', '--write');
  const text = repo.read('docs/devlog/setup/2026-03-02-10-15-40-batching.md');
  expect(text).toMatch(/^---\ndate: 2026-03-02T10:15:40\+01:00\nscope: \[api\]\ntype: refactor\ncommits:\n/);
  expect(text).toContain(
    '## Motivation\n\nIt was slow.\n\n## Lessons Learned\n\nMeasure.\n\n## Aside\n\nKept.\n',
  );
  expect(repo.exists('docs/devlog/Batching.md')).toBe(false);
  expect(repo.json('devlog', 'normalize').entries[0].changes).toEqual([]);
});

test('devlog prune keeps entries for a whole release cycle', () => {
  const repo = plainRepo();
  const newer = DEVLOG_PATH.replace('03-02', '03-09');
  repo.commit('docs: old', { [DEVLOG_PATH]: devlogEntry() });
  repo.must('git tag v1 && git tag also-v1');
  expect(repo.json('devlog', 'prune').entries).toEqual([]);
  repo.commit('docs: new', { [newer]: devlogEntry() });
  repo.git('tag', '-am', 'v2', 'v2');
  expect(repo.ok('devlog', 'prune').out).toContain('Jitter matters.');
  expect(repo.status()).toBe('');
  repo.ok('devlog', 'prune', '--write');
  expect(repo.status()).toBe(` D ${DEVLOG_PATH}\n`);
});

test("day note lists the user's commits whatever the case of their address", () => {
  const repo = plainRepo();
  const email = repo.git('config', 'user.email').trim().toUpperCase();
  const sha = repo.commit('feat: work', undefined, `--author=Same Person <${email}>`);
  const path = /Wrote (\S+)/.exec(repo.ok('day', 'note', 'Retries work').out)[1];
  expect(repo.read(path)).toContain(`- \`${short(sha)}\``);
});

import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DAILY } from '../support/samples.js';
import { CLI, DL_ANSWERS, emptyFolder, installedRepo, plainRepo, short } from '../support/sandbox.js';

const NOTE = '## 2026-03-01 Cache\n\nDropped the zebra cache in `src/cache.js`.\n';
const notesAt = (...paths) => Object.fromEntries(paths.map((path) => [path, NOTE]));
const found = (repo, word = 'zebra') =>
  repo
    .json('search', word, '--limit', '99')
    .records.map(({ path }) => path)
    .sort();
const agentHook = (repo, path) => {
  const event = {
    session_id: 's',
    hook_event_name: 'PreToolUse',
    tool_input: { file_path: repo.path(path) },
  };
  return repo.run('node', [CLI, 'hook', 'agent'], { input: JSON.stringify(event) }).out;
};

describe('which files are notes', () => {
  test('they are found by name, with nothing installed', () => {
    const repo = plainRepo();
    const notes = [
      ...['DEVLOG.md', 'Debug-Log.txt', 'tasks/lessons.md', 'doc/architecture/decisions/0001-a.md'],
      ...['packages/api/dev_log.md', 'packages/api/DEBUG_LOG.md', 'devlog/day.md', 'DEBUG_LOG.md'],
      ...['docs/devlog.md', 'docs/devlog/day.md', 'docs/logs/2026-03-01.md'],
    ];
    const others = [
      'README.md',
      'src/devlog.js',
      'vendor/x/DEVLOG.md',
      'docs/adr/template.md',
      'docs/padre.md',
    ];
    repo.commit('docs: notes', notesAt(...notes, ...others));
    expect(found(repo)).toEqual(notes.sort());
    expect(new Set(repo.json('search', 'zebra').records.map(({ log }) => log))).toEqual(new Set(['notes']));
  });

  test("new notes are read at once, unless they are ignored or another repository's", () => {
    const repo = plainRepo();
    repo.commit('chore: ignore', { '.gitignore': 'out/\n' });
    expect(found(repo)).toEqual([]);
    for (const path of ['apps/web/DEVLOG.md', 'out/DEVLOG.md', 'nested/DEVLOG.md']) repo.write(path, NOTE);
    repo.git('init', '-q', 'nested');
    expect(found(repo)).toEqual(['apps/web/DEVLOG.md']);
  });

  test('notes beyond the look for new ones are read once git tracks them', () => {
    const repo = plainRepo();
    for (let n = 0; n < 200; n++) mkdirSync(repo.path(`p${n}`));
    repo.commit('feat: a', { 'a.js': 'a' });
    repo.write('z/y/DEVLOG.md', NOTE);
    expect(found(repo)).toEqual([]);
    repo.git('add', '.');
    expect(found(repo)).toEqual(['z/y/DEVLOG.md']);
  });

  test('an edit and a deletion show at once', () => {
    const repo = plainRepo();
    repo.commit('docs: notes', notesAt('DEVLOG.md', 'NOTES.md'));
    found(repo);
    repo.must('rm NOTES.md');
    repo.edit('DEVLOG.md', (text) => text.replace('zebra', 'okapi'));
    expect([found(repo), found(repo, 'okapi')]).toEqual([[], ['DEVLOG.md']]);
  });

  test('the config adds notes, even ignored ones, and takes some away', () => {
    const repo = plainRepo();
    repo.commit('docs: notes', {
      ...notesAt('DEVLOG.md', 'wiki/a.md', 'wiki/a.svg'),
      '.gitignore': 'mine/\n',
    });
    repo.write('mine/b.org', NOTE);
    repo.write(
      '.loghooksrc.json',
      JSON.stringify({ notes: { include: ['wiki', 'mine/*.org'], exclude: ['DEVLOG.md'] } }),
    );
    expect(found(repo)).toEqual(['mine/b.org', 'wiki/a.md']);
  });

  test('links out of the repository, pipes and oversized files are passed over', () => {
    const [repo, outside] = [plainRepo(), emptyFolder()];
    writeFileSync(join(outside.dir, 'a.md'), NOTE);
    symlinkSync(join(outside.dir, 'a.md'), repo.path('LESSONS.md'));
    symlinkSync(outside.dir, repo.path('adr'));
    symlinkSync('DEVLOG.md', repo.path('NOTES.md'));
    repo.commit('docs: notes', notesAt('DEVLOG.md', 'WORKLOG.md'));
    repo.git('add', '.');
    repo.must('mkfifo DECISIONS.md');
    truncateSync(repo.path('WORKLOG.md'), 65 * 1024 * 1024);
    expect(found(repo)).toEqual(['DEVLOG.md']);
  });
});

describe('what reads them', () => {
  test('context and the agent are told of the notes on a file', () => {
    const repo = installedRepo();
    repo.commit('docs: notes', { ...notesAt('DEVLOG.md'), 'src/cache.js': 'a' });
    for (const output of [repo.cli('context', 'src/cache.js').out, agentHook(repo, 'src/cache.js')])
      expect(output).toContain('Dropped the zebra cache in `src/cache.js`. (DEVLOG.md:1)');
  });

  test('the recent entries have one line for a dated document, and none for undated notes', () => {
    const repo = plainRepo();
    const text = '# Queue\n\n## Context\n\nLoss.\n\n## Decision\n\n- Queue it.\n';
    repo.commit('docs: notes', { 'adr/2026-03-01-queue.md': text, 'NOTES.md': text });
    expect(repo.json('context').sections.at(-1).items).toEqual([
      expect.stringMatching(/^2026-03-01 .*: Queue it/),
    ]);
  });

  test('why follows a SHA in notes, which still cover nothing and are not relinked', () => {
    const repo = installedRepo();
    repo.commit('feat: a', { 'a.js': 'a' });
    const path = 'docs/devlog/speed.md';
    const text = `## Speed\n\nIt was slow until commit ${short(repo.head())}.\n`;
    repo.write(path, text);
    expect(repo.json('why', 'a.js:1').records).toMatchObject([{ log: 'notes', title: 'Speed' }]);
    expect(repo.states()['feat: a']).toBe('missing');
    repo.git('commit', '-q', '--amend', '-m', 'feat: b');
    expect(repo.cli('relink').out).not.toContain(path);
    expect(repo.read(path)).toBe(text);
  });

  test('values under bold labels give a DEBUG_LOG entry its rule and files', () => {
    const repo = plainRepo();
    const entry = (heading, file) =>
      `${heading}\n**Files:**\n- ${file}\n- b.js\n\n**Prevention Rule:**\nClamp each part\nof ${file}.\n**Why:** It overflows.\n\n**Notes:** Other.\n\n---\n`;
    repo.commit('docs: log', {
      ...{ 'a.js': 'a', 'b.js': 'b', 'c.js': 'c' },
      'DEBUG_LOG.md': entry('### [DL-001] Cap', 'a.js') + entry('### DL-002 — Cap', 'c.js'),
    });
    expect(repo.json('context', 'b.js').sections[0].items.sort()).toEqual([
      'DL-001: Clamp each part of a.js. Why: It overflows.',
      'DL-002: Clamp each part of c.js. Why: It overflows.',
    ]);
  });
});

describe('a sparse checkout', () => {
  function published() {
    const repo = installedRepo();
    repo.commit('fix: charge once', { 'src/cache.js': 'a' });
    repo.ok('dl', 'add', ...DL_ANSWERS);
    repo.commit('feat: b', { 'src/b.js': 'b' });
    repo.ok('draft', '--motivation', 'The zebra team asked for it.');
    repo.commit('docs: notes', notesAt('docs/adr/0001-a.md', DAILY.journal.path));
    repo.git('push', '-q', '--no-verify');
    repo.git('-C', repo.at('remote.git').dir, 'config', 'uploadpack.allowFilter', 'true');
    return repo;
  }
  const partialClone = (repo) => {
    const clone = repo.clone('partial', '--filter=blob:none', '--sparse');
    clone.git('sparse-checkout', 'set', 'src');
    return clone;
  };

  test.each([
    ['patterns', ['--no-cone', '/src/']],
    ['a sparse index', ['--sparse-index', 'src']],
  ])('with %s gives the answers of a full one', (_, args) => {
    const repo = published();
    const answers = () => [found(repo), repo.json('context', 'src/cache.js'), repo.json('why', 'src/b.js:1')];
    const full = answers();
    expect(full[0]).toHaveLength(3);
    repo.git('sparse-checkout', 'set', ...args);
    expect(repo.exists('docs')).toBe(false);
    expect([answers(), answers()]).toEqual([full, full]);
  });

  test('of a partial clone fetches the logs for a command, and never for a hook', () => {
    const clone = partialClone(published());
    expect(agentHook(clone, 'src/cache.js')).not.toContain('zebra');
    expect(found(clone)).toHaveLength(3);
    expect(clone.cli('context', 'src/cache.js').out).toContain('zebra');
  });

  test('of a partial clone says what it could not fetch', () => {
    const clone = partialClone(published());
    clone.git('remote', 'set-url', 'origin', clone.path('gone'));
    expect(clone.cli('context', 'src/cache.js')).toMatchObject({
      code: 0,
      out: expect.stringMatching(/could not be fetched[\s\S]*DL-001|DL-001[\s\S]*could not be fetched/),
    });
  });
});

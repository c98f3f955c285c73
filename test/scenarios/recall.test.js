import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DAILY, DEVLOG_PATH, devlogEntry, dlEntry, dlLog, fixture } from '../support/samples.js';
import { installedRepo, snapshot } from '../support/sandbox.js';

function repoWithEveryLog() {
  const repo = installedRepo();
  for (const { path, text } of Object.values(DAILY)) repo.write(path, text);
  repo.write(
    DEVLOG_PATH,
    `${devlogEntry()}\n決済の再試行を追加した。Повторы включены.\n\n## Files Changed\n\n- \`src/api/pay.ts\`\n`,
  );
  repo.write('DEBUG_LOG.md', fixture('debug-log/shop.md'));
  return repo;
}

test('search ranks the records of all six logs, in any script', () => {
  const repo = repoWithEveryLog();
  const logs = (...words) => repo.json('search', ...words).records.map(({ log }) => log);
  expect(new Set(logs('retries')).size).toBe(6);
  expect(repo.json('search', 'double', 'retry').records[0]).toMatchObject({
    title: 'Double charge',
    reason: 'matches double, retry, in its title',
  });
  expect(logs('再試行')).toEqual(['devlog']);
  expect(logs('ПОВТОР')).toEqual(['devlog']);
  expect(logs('cafe').sort()).toEqual(['journal', 'memory']);
  expect(logs('rder')).toEqual([]);
  expect(repo.ok('search', 'jitter', '--limit', '1').out).toMatch(
    /^Api - Webhook retries.*\n {2}Jitter matters.\n {2}docs\/devlog/,
  );
});

test('context gives the rules and decisions for a file, or where the work stands', () => {
  const repo = repoWithEveryLog();
  repo.ok('dl', 'promote', '--tag', 'Retry', '--rule', 'Make retries safe', '--write');
  expect(repo.ok('context', 'src/api/pay.ts').out).toMatch(
    /^Rules:\n- R-001: Make retries safe.*\n- DL-002: Send an idem.*\n\nDecisions:\n- 2026-03-02 Api - Webhook retries: Receivers/,
  );
  repo.commit('feat: unlogged');
  expect(repo.ok('context').out).toMatch(
    /lack a record.*\n- \w{7} feat: unlogged[\s\S]*Next steps:\n- Add jitter\n\nRecent entries:\n- /,
  );
});

test('a briefing stays short, however much there is to say', () => {
  const repo = installedRepo();
  repo.write('DEBUG_LOG.md', dlLog(...Array.from({ length: 200 }, (_, index) => dlEntry(index + 1))));
  const { length } = repo.ok('context', 'src/api/pay.ts').out;
  expect(length).toBeGreaterThan(2000);
  expect(length).toBeLessThan(3200);
});

test("--agents keeps the user's content, changes nothing twice, and comes out exactly", () => {
  const repo = installedRepo();
  const settings =
    '{\n  "model": "x",\n  "hooks": { "PreToolUse": [{ "matcher": "Bash", "hooks": [{ "type": "command", "command": "mine" }] }] }\n}\n';
  repo.commit('docs: agents [skip devlog]', {
    'AGENTS.md': '# Mine\r\nNo final newline',
    '.claude/settings.json': settings,
    '.cursor/mcp.json': '{}',
  });
  const before = snapshot(repo, '*.md .claude .cursor');
  repo.ok('install', '--agents');
  expect(repo.read('AGENTS.md')).toMatch(
    /^# Mine\r\nNo final newline\r\n<!-- loghooks:start[\s\S]*Never bypass/,
  );
  expect(repo.read('CLAUDE.md')).toContain('\n@AGENTS.md\n');
  expect(repo.read('.cursor/rules/loghooks.mdc')).toContain('alwaysApply: true');
  expect(
    JSON.parse(repo.read('.claude/settings.json')).hooks.PreToolUse.map(({ matcher }) => matcher),
  ).toEqual(['Bash', 'Read|Edit|Write']);
  expect(repo.ok('install', '--agents').out).toContain('Nothing was changed');
  expect(repo.sh('git add -A && git commit -qm "chore: agents" && git push').code).toBe(0);
  repo.ok('uninstall');
  expect(snapshot(repo, '*.md .claude .cursor')).toBe(before);
});

test("the agent's hooks brief it once, say nothing when there is nothing, and never block", () => {
  const repo = installedRepo();
  repo.write('AGENTS.md', '# Mine\n');
  symlinkSync('AGENTS.md', repo.path('CLAUDE.md'));
  repo.ok('install', '--agents');
  expect(repo.read('CLAUDE.md')).not.toContain('@AGENTS.md');
  const { command } = JSON.parse(repo.read('.claude/settings.json')).hooks.SessionStart[0].hooks[0];
  const fire = (event, file, session = 'one') => {
    const input = JSON.stringify({
      session_id: session,
      hook_event_name: event,
      tool_input: { file_path: file && repo.path(file) },
    });
    const { code, out } = repo.sh(command, { input, cwd: '.claude' });
    expect(code).toBe(0);
    return out && JSON.parse(out);
  };
  expect(fire('SessionStart')).toBe('');
  repo.write('DEBUG_LOG.md', fixture('debug-log/shop.md'));
  expect(fire('SessionStart').hookSpecificOutput.additionalContext).toContain('Recent entries');
  expect(fire('PreToolUse', 'src/api/pay.ts')).toEqual({
    hookSpecificOutput: { hookEventName: 'PreToolUse', additionalContext: expect.stringContaining('DL-002') },
  });
  expect(fire('PreToolUse', 'src/api/pay.ts')).toBe('');
  expect(fire('PreToolUse', 'other.js')).toBe('');
  expect(fire('PreToolUse', '../elsewhere')).toBe('');
  expect(fire('PreToolUse', 'src/api/pay.ts', '../two')).not.toBe('');
  repo.write('.loghooksrc.json', '{');
  expect(fire('SessionStart')).toBe('');
  expect(repo.sh(command, { input: 'nonsense' })).toMatchObject({ code: 0, out: '' });
});

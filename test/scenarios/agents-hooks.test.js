import { describe, expect, test } from 'vitest';
import { dlEntry } from '../support/samples.js';
import { DOUBLE_CHARGE, installedRepo, template } from '../support/sandbox.js';

const PLAIN = '  return post("/charge", body);';
const FIXED = '  return post("/charge", body, { headers: { "Idempotency-Key": order.id }, retries: 3 });';
const source = (line) =>
  `export function charge(order) {\n  const body = JSON.stringify(order);\n${line}\n}\nexport const limit = 1000;\n`;
const ON_LINES = 'This changes the lines that fixed DL-001';

const fixedRepo = template(() => {
  const repo = installedRepo();
  repo.ok('install', '--agents', 'claude,codex,gemini,cursor,copilot');
  repo.must('git add -A && git commit -qm "chore: agents"');
  repo.commit('feat: pay', { 'src/pay.js': source(PLAIN) });
  repo.commit('fix: double charge', { 'src/pay.js': source(FIXED) });
  repo.ok('dl', 'add', ...DOUBLE_CHARGE);
  return repo;
});

const HOOK_FILES = {
  claude: '.claude/settings.json',
  codex: '.codex/hooks.json',
  gemini: '.gemini/settings.json',
  cursor: '.cursor/hooks.json',
  copilot: '.github/hooks/loghooks.json',
};

/** Runs the command that was installed for an event, as the agent would. */
function fire(repo, agent, event, input, options) {
  const [entry] = JSON.parse(repo.read(HOOK_FILES[agent])).hooks[event];
  const { command, bash } = entry.hooks?.[0] ?? entry;
  const session = { copilot: { sessionId: 's' }, cursor: { conversation_id: 's', hook_event_name: event } };
  const payload = {
    cwd: repo.path('.'),
    ...(session[agent] ?? { session_id: 's', hook_event_name: event }),
    ...input,
  };
  const { code, out } = repo.sh(command ?? bash, { input: JSON.stringify(payload), ...options });
  expect(code).toBe(0);
  return out;
}

const patchOf = (...lines) => ['*** Begin Patch', ...lines, '*** End Patch', ''].join('\n');
const UNDO_FIX = [
  '*** Update File: src/pay.js',
  '@@ export function charge(order) {',
  `-${FIXED}`,
  `+${PLAIN}`,
  ' }',
];
const claudeShape = (hookEventName) => (additionalContext) => ({
  hookSpecificOutput: { hookEventName, additionalContext },
});
const reads = (repo, input, path = 'src/pay.js') =>
  fire(repo, 'claude', 'PreToolUse', { tool_input: { file_path: repo.path(path) }, ...input });

describe.each([
  {
    agent: 'codex',
    events: ['SessionStart', 'PreToolUse', 'PostCompact'],
    edit: { tool_input: { command: patchOf('*** Add File: a.js', '+a();', ...UNDO_FIX) } },
    shape: claudeShape('PreToolUse'),
  },
  {
    agent: 'gemini',
    events: ['SessionStart', 'AfterTool', 'PreCompress'],
    edit: { tool_input: { file_path: 'src\\pay.js', old_string: FIXED, new_string: PLAIN } },
    shape: claudeShape('AfterTool'),
  },
  {
    agent: 'cursor',
    events: ['sessionStart', 'postToolUse', 'preCompact'],
    edit: { tool_name: 'Write', tool_input: { file_path: 'src/pay.js', content: source(PLAIN) } },
    shape: (text) => ({ additional_context: text }),
  },
  {
    agent: 'copilot',
    events: ['sessionStart', 'postToolUse', 'preCompact'],
    edit: {
      toolName: 'edit',
      toolArgs: JSON.stringify({ path: 'src/pay.js', old_str: FIXED, new_str: PLAIN }),
    },
    shape: (text) => ({ additionalContext: text }),
  },
])('$agent', ({ agent, events: [start, tool, compact], edit, shape }) => {
  test('is briefed at the start, from any folder', () => {
    expect(fire(fixedRepo(), agent, start, { source: 'startup' }, { cwd: 'src' })).toContain(
      'Recent entries',
    );
  });

  test('gets the lesson of the lines in its own shape, once until a compaction', () => {
    const repo = fixedRepo();
    if (!tool.startsWith('Pre')) repo.write('src/pay.js', source(PLAIN));
    expect(JSON.parse(fire(repo, agent, tool, edit))).toEqual(shape(expect.stringContaining(ON_LINES)));
    expect(fire(repo, agent, tool, edit)).toBe('');
    expect(fire(repo, agent, compact, { trigger: 'auto' })).toBe('');
    expect(fire(repo, agent, tool, edit)).toContain(ON_LINES);
  });

  test('is not failed by bad input, or by a missing runner', () => {
    const repo = fixedRepo();
    expect(fire(repo, agent, tool, edit, { input: 'nonsense' })).toBe('');
    repo.must('rm .loghooks/run.sh');
    expect(fire(repo, agent, tool, edit)).toBe('');
  });
});

test("a patch that has a fix's lines only as context gets just the file's lessons", () => {
  const command = patchOf(
    '*** Update File: pay.js',
    '@@',
    ` ${FIXED}`,
    ' }',
    '-export const limit = 1000;',
    '+export const limit = 5;',
  );
  const repo = fixedRepo();
  const out = fire(repo, 'codex', 'PreToolUse', { cwd: repo.path('src'), tool_input: { command } });
  expect(out).toContain('DL-001');
  expect(out).not.toContain(ON_LINES);
});

test('a patch that deletes the file gets the lesson of its lines', () => {
  const tool_input = { command: patchOf('*** Delete File: src/pay.js') };
  expect(fire(fixedRepo(), 'codex', 'PreToolUse', { tool_input })).toContain(ON_LINES);
});

test('lessons that do not fit in 10,000 characters come the next time', () => {
  const repo = fixedRepo();
  repo.write(
    'DEBUG_LOG.md',
    Array.from({ length: 20 }, (_, n) => dlEntry(n + 1).replaceAll('src/api/pay.ts', 'src/**')).join('\n'),
  );
  const lines = Array.from({ length: 8 }, (_, n) => `*** Add File: src/f${n}.js\n+a();`);
  const send = () => fire(repo, 'codex', 'PreToolUse', { tool_input: { command: patchOf(...lines) } });
  const first = send();
  expect(first.length).toBeLessThan(10_000);
  expect(first).toContain('More lessons apply');
  expect((first + send() + send()).match(/on src\/f\d\.js/g)).toHaveLength(8);
});

test("Copilot, which also runs Claude Code's hooks, gets a lesson once, where it reads it", () => {
  const repo = fixedRepo();
  const args = { path: repo.path('src/pay.js') };
  expect(fire(repo, 'claude', 'PreToolUse', { timestamp: '2026-01-01T00:00:00Z', tool_input: args })).toBe(
    '',
  );
  expect(fire(repo, 'copilot', 'postToolUse', { toolName: 'view', toolArgs: args })).toContain('DL-001');
});

test("a subagent does not use up the main agent's lessons", () => {
  const repo = fixedRepo();
  expect(reads(repo, { agent_id: 'a' })).toContain('DL-001');
  expect(reads(repo, { agent_id: 'a' })).toBe('');
  expect(reads(repo)).toContain('DL-001');
});

test("Claude Code's lessons come again after a compaction", () => {
  const repo = fixedRepo();
  reads(repo);
  fire(repo, 'claude', 'SessionStart', { source: 'compact' });
  expect(reads(repo)).toContain('DL-001');
});

test.each(['claude', 'codex'])("%s's briefing is of the worktree that the event names", (agent) => {
  const repo = fixedRepo();
  repo.must(
    'git worktree add -q ../tree && cd ../tree && echo "a();" >a.js && git add a.js && git commit -qm "feat: elsewhere"',
  );
  expect(fire(repo, agent, 'SessionStart', { cwd: repo.path('../tree/src') })).toContain('feat: elsewhere');
  expect(fire(repo, agent, 'SessionStart', {}, { cwd: '../tree' })).not.toContain('feat: elsewhere');
});

test('a clone follows the renames in its history, and those that a pull brings', () => {
  const repo = fixedRepo();
  const rename = (from, to) =>
    repo.must(`git mv ${from} ${to} && git commit -qm "chore: move" && git push -q --no-verify`);
  rename('src/pay.js', 'src/charge.js');
  const mate = repo.clone('mate');
  mate.ok('install');
  expect(reads(mate, {}, 'src/charge.js')).toContain('DL-001');
  rename('src/charge.js', 'bill.js');
  mate.git('pull', '-q');
  expect(reads(mate, {}, 'bill.js')).toContain('DL-001');
});

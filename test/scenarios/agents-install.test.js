import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { openFixture } from '../compat/fixture.js';
import { installedRepo, snapshot, suggested, TOOLS } from '../support/sandbox.js';

const ALL = 'claude,codex,gemini,cursor,copilot';
const USERS_FILES = {
  '.codex/config.toml': '# Mine\nmodel = "x" # why\n\n[mcp_servers.other]\ncommand = "other"\n',
  '.gemini/settings.json': '{\n  // Mine\n  "theme": "dark" // why\n}\n',
  '.vscode/mcp.json':
    '{\n  "servers": {\n    "other": { "command": "other" } // why\n    // "old": {}\n  }\n}\n',
  '.cursor/hooks.json': '{\n  "version": 1,\n  "hooks": {\n    "stop": [{ "command": "mine" }]\n  }\n}\n',
  'GEMINI.md': '# Mine\n',
};
const PATHS = '*.md .codex .gemini .vscode .cursor';

function withUsersFiles() {
  const repo = installedRepo();
  repo.commit('chore: agents [skip devlog]', USERS_FILES);
  return repo;
}

test('a list sets up only the agents that it names', () => {
  const repo = installedRepo();
  repo.ok('install', '--agents', 'codex');
  expect(repo.git('status', '--porcelain', '-uall')).not.toMatch(/claude|mcp\.json/i);
  expect(parseToml(repo.read('.codex/config.toml')).mcp_servers.loghooks.args.at(-1)).toBe('mcp');
  expect(repo.read('AGENTS.md')).toMatch(
    /commit body[\s\S]*--answers -[\s\S]*attempts that failed[\s\S]*loghooks check/,
  );
});

test('with no list, a folder brings its agent, but .github and .vscode bring none', () => {
  const repo = installedRepo();
  for (const path of ['.gemini/x', '.vscode/x', '.github/hooks/pre-commit', '.codex']) repo.write(path, '');
  const { out } = repo.ok('install', '--agents');
  expect(out).toMatch(/\.claude\/settings\.json[\s\S]*\.gemini\/settings\.json/);
  expect(out).not.toMatch(/\.github|\.codex|\.cursor/);
});

test.each(['claude,windsurf', ','])('the list "%s" is refused, and nothing is written', (list) => {
  const repo = installedRepo();
  expect(repo.cli('install', '--agents', list)).toMatchObject({ code: 2, out: expect.stringContaining(ALL) });
  expect(repo.status()).toBe('');
});

test('the set-up of every agent passes Prettier, the gate and doctor, and a second run changes nothing', () => {
  const repo = withUsersFiles();
  repo.must(suggested(repo.ok('install', '--agents', ALL).out, 'Commit the set-up:'));
  expect(repo.status()).toBe('');
  repo.must(
    `git show --format= --name-only | xargs '${join(TOOLS, '.bin/prettier')}' --check --ignore-unknown`,
  );
  expect(repo.push().code).toBe(0);
  expect(repo.ok('install', '--agents', ALL).out).toContain('Nothing was changed');
  repo.ok('doctor', '--fix');
  expect(repo.status()).toBe('');
});

test.each(['this clone', 'another clone'])(
  "uninstall in %s leaves the user's files as they were",
  (where) => {
    const repo = withUsersFiles();
    const before = snapshot(repo, PATHS);
    repo.ok('install', '--agents', ALL);
    if (where === 'another clone') repo.must('rm -r .git/loghooks/undo');
    repo.ok('uninstall');
    expect(snapshot(repo, PATHS)).toBe(before);
    expect(repo.status()).toBe('');
  },
);

test('uninstall keeps what was added after our TOML table', () => {
  const repo = installedRepo();
  repo.ok('install', '--agents', 'codex');
  repo.edit('.codex/config.toml', (text) => `${text}enabled = false\n# Mine\n[tui]\ntheme = "x"\n`);
  repo.ok('uninstall');
  expect(repo.read('.codex/config.toml')).toBe('# Mine\n[tui]\ntheme = "x"\n');
});

test.each([
  ['model = "x"\nnonsense\n', '.codex/config.toml:2: not valid TOML'],
  ['mcp_servers = { a = { command = "a" } }\n', 'no table can be added'],
])('TOML that cannot take our table is refused: %j', (text, message) => {
  const repo = installedRepo();
  repo.commit('chore: codex', { '.codex/config.toml': text });
  expect(repo.cli('install', '--agents')).toMatchObject({ code: 2, out: expect.stringContaining(message) });
  expect(repo.status()).toBe('');
});

test("a server that the user named loghooks is the user's", () => {
  const repo = installedRepo();
  const files = {
    '.mcp.json': '{ "mcpServers": { "loghooks": { "command": "mine" } } }\n',
    '.codex/config.toml': '[mcp_servers.loghooks]\ncommand = "mine"\n',
  };
  repo.commit('chore: servers', files);
  for (const args of [['install', '--agents'], ['uninstall']]) {
    repo.ok(...args);
    for (const [path, text] of Object.entries(files)) expect(repo.read(path)).toBe(text);
  }
});

test('a file whose keys are the servers keeps that form', () => {
  const repo = installedRepo();
  repo.write('.github/mcp.json', '{ "other": { "command": "other" } }\n');
  repo.ok('install', '--agents', 'copilot');
  expect(Object.keys(JSON.parse(repo.read('.github/mcp.json')))).toEqual(['other', 'loghooks']);
});

test('Gemini CLI gets the rules when it reads a file of another name', () => {
  const repo = installedRepo();
  repo.write('.gemini/settings.json', '{ "context": { "fileName": "CONTEXT.md" } }\n');
  repo.ok('install', '--agents', 'gemini');
  expect(JSON.parse(repo.read('.gemini/settings.json')).context.fileName).toEqual([
    'CONTEXT.md',
    'GEMINI.md',
  ]);
  expect(repo.read('GEMINI.md')).toContain('Read before editing');
});

test("another agent's file that leads outside does not stop an install", () => {
  const repo = installedRepo();
  repo.write('../servers.json', '{}');
  symlinkSync('../servers.json', repo.path('.mcp.json'));
  expect(repo.cli('install', '--agents', 'codex').code).toBe(0);
});

test('the commit of an upgrade from 0.1.0 needs no record', () => {
  const repo = openFixture('agents');
  repo.must(suggested(repo.ok('install', '--agents').out, 'Commit the set-up:'));
  expect(repo.cli('check', '--base', 'HEAD^').code).toBe(0);
});

test("0.1.0's command, which fails in PowerShell, is replaced", () => {
  const repo = openFixture('agents');
  repo.ok('install', '--agents');
  expect(repo.read('.claude/settings.json').match(/; exit 0"|\|\| true"/g)).toEqual([
    '; exit 0"',
    '; exit 0"',
  ]);
});

test("the MCP entry runs the clone's own loghooks from any folder, even with hooks off", () => {
  const repo = installedRepo();
  repo.ok('install', '--agents');
  repo.write('node_modules/loghooks/dist/loghooks.cjs', 'console.log(process.argv.slice(2).join())');
  const { command, args } = JSON.parse(repo.read('.mcp.json')).mcpServers.loghooks;
  expect(repo.run(command, args, { cwd: '.claude', env: { LOGHOOKS: '0' } }).out).toBe('mcp\n');
});

test('the MCP entry says so when the clone has no loghooks', () => {
  const repo = installedRepo();
  repo.ok('install', '--agents');
  repo.must('rm -r .git/loghooks');
  const { command, args } = JSON.parse(repo.read('.mcp.json')).mcpServers.loghooks;
  expect(repo.run(command, args)).toMatchObject({
    code: 2,
    out: expect.stringContaining('not installed in this clone'),
  });
});

test('an MCP client reaches the server through the entry, in a linked worktree', async () => {
  const repo = installedRepo();
  repo.must(suggested(repo.ok('install', '--agents').out, 'Commit the set-up:'));
  repo.must(
    'git worktree add -q ../tree && cd ../tree && echo "a();" >a.js && git add a.js && git commit -qm "feat: elsewhere"',
  );
  const { command, args } = JSON.parse(repo.read('.mcp.json')).mcpServers.loghooks;
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command, args, cwd: repo.path('../tree/.claude'), env: repo.env }),
  );
  const result = await client.callTool({ name: 'status', arguments: {} });
  await client.close();
  expect(JSON.stringify(result)).toContain('feat: elsewhere');
});

test('an upgrade renews rules that could download a package, and leaves the text around them', () => {
  const repo = openFixture('agents');
  const old = '<!-- loghooks:start -->\nRun `npx loghooks status`.\n<!-- loghooks:end -->\n';
  repo.write('AGENTS.md', `Ours: never run npx loghooks.\n\n${old}`);
  repo.write('.cursor/rules/loghooks.mdc', old);
  repo.must('git add -A && git commit -qm "chore: rules" && git push -q origin HEAD', {
    env: { LOGHOOKS: '0' },
  });
  const { out } = repo.ok('install');
  expect(repo.must("git grep -h 'npx loghooks' -- AGENTS.md .cursor")).toBe('Ours: never run npx loghooks.');
  repo.must(`${suggested(out, 'Commit the set-up:')} && git push -q origin HEAD`);
  expect(repo.ok('install').out).toContain('Nothing was changed');
});

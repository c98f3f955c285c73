import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLI, emptyFolder, installedRepo, PROJECT, short, TOKEN, template } from '../support/sandbox.js';
import { atTerminal } from '../support/terminal.js';

const RULE = 'Send an idempotency key with every retried POST.';
const ANSWERS = {
  severity: 'Logic Bug',
  category: 'Race Condition',
  symptom: 'Cards over $999 were charged `twice`.',
  context: 'A retry repeated a request that had succeeded.',
  rule: RULE,
  why: 'A timeout hides a success.',
};
const MOTIVATION = 'Customers asked for it.';

const repoWithFix = template(() => {
  const repo = installedRepo();
  repo.commit('fix: double charge', { 'src/pay.js': 'pay(key);\n' });
  return repo;
});

/** The SDK's client, on a server of its own. A line on stdout that is no MCP message fails the test. */
async function connect(repo, cwd = '.') {
  const client = new Client({ name: 'test', version: '1' });
  const errors = [];
  client.onerror = (error) => errors.push(error.message);
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [CLI, 'mcp'],
      cwd: repo.path(cwd),
      env: repo.env,
    }),
  );
  onTestFinished(async () => {
    await client.close();
    expect(errors).toEqual([]);
  });
  const call = async (name, input, options) => {
    const result = await client.callTool({ name, arguments: input }, undefined, options);
    return { isError: result.isError === true, text: result.content[0].text, data: result.structuredContent };
  };
  return { client, call };
}

/** What a client sends to make these calls, whose ids count from 1. */
function script(...calls) {
  const params = {
    protocolVersion: '2025-06-18',
    capabilities: {},
    clientInfo: { name: 'test', version: '1' },
  };
  return [
    { id: 0, method: 'initialize', params },
    { method: 'notifications/initialized' },
    ...calls.map(([name, input], at) => ({
      id: at + 1,
      method: 'tools/call',
      params: { name, arguments: input },
    })),
  ]
    .map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`)
    .join('');
}

function addHook(repo, body) {
  repo.write('.git/hooks/commit-msg', `#!/bin/sh\n${body}\n`, 0o755);
}

test('a client gets from an unrecorded fix to an accepted push, and is handed the lesson when it comes back', async () => {
  const repo = repoWithFix();
  const { call } = await connect(repo);
  expect((await call('context', { paths: ['src/pay.js'] })).text).toBe(
    'The logs have nothing on those files.',
  );
  expect(repo.push().code).toBe(1);

  const { data: status } = await call('status');
  expect(status).toMatchObject({ ok: false, commits: [{ state: 'missing', fix: 'declared' }] });
  expect(status.next.map(({ name }) => name)).toEqual(['dl_add', 'skip']);
  const [next] = status.next;
  expect(Object.keys(next.arguments).sort()).toEqual(['rev', ...Object.keys(ANSWERS)].sort());
  const written = await call(next.name, { ...next.arguments, ...ANSWERS });
  expect(written.data).toMatchObject({ files: ['DEBUG_LOG.md'], commit: repo.head() });
  expect(repo.read('DEBUG_LOG.md')).toContain(ANSWERS.symptom);
  expect((await call('status')).data.ok).toBe(true);
  expect(repo.push().code).toBe(0);

  expect((await call('context', { paths: 'src/pay.js' })).text).toContain(RULE);
  const later = await connect(repo.clone('later'), 'src');
  for (const [name, input] of [
    ['context', { paths: ['pay.js'] }],
    ['why', { target: 'pay.js:1' }],
    ['search', { query: 'charged twice' }],
  ]) {
    const { text, data } = await later.call(name, input);
    expect(text, name).toContain(RULE);
    expect(JSON.stringify(data), name).toContain(RULE);
  }
});

test("the tools take their commands' flags, and those that read say so", async () => {
  const folder = emptyFolder();
  const { tools } = await (await connect(folder)).client.listTools();
  const operands = {
    context: ['paths'],
    why: ['target'],
    search: ['query'],
    status: [],
    draft: ['revs'],
    dl_add: ['rev'],
    skip: ['revs'],
  };
  expect(tools.map(({ name }) => name)).toEqual(Object.keys(operands));
  const declarations = readFileSync(join(PROJECT, 'dist/index.d.cts'), 'utf8');
  for (const { name, inputSchema, annotations } of tools) {
    const flags = folder.ok(...name.split('_'), '--help').stdout.match(/(?<=^ {2}--)[\w-]+/gm);
    const keys = Object.keys(inputSchema.properties);
    expect(keys).toEqual([...operands[name], ...flags.filter((flag) => !['json', 'answers'].includes(flag))]);
    expect(annotations.readOnlyHint, name).toBe(!['draft', 'dl_add', 'skip'].includes(name));
    for (const key of keys) expect(declarations).toMatch(new RegExp(`[ ']${key}'?\\??: `));
  }
});

test.each([
  ['an unknown key', 'draft', { motivaton: MOTIVATION }, 'The nearest is "motivation".'],
  ['another folder', 'draft', { motivation: MOTIVATION, cwd: '..' }, '"cwd" is not one of its arguments'],
  ['a file of answers', 'skip', { answers: '-' }, '"answers" is not one of its arguments'],
  ['a wrong type', 'draft', { motivation: ['a'] }, '"motivation" must be a string'],
  ['flags that conflict', 'draft', { motivation: MOTIVATION, 'from-message': true }, 'cannot be used with'],
  ['a limit that is no number', 'search', { query: 'a', limit: -1 }, 'whole number'],
  ['no target', 'why', {}, '"target" is missing'],
  ['a NUL', 'why', { target: 'a\0b' }, 'control character'],
  ['a rev that looks like a flag', 'skip', { revs: '--no-commit', reason: MOTIVATION }, '--no-commit'],
  ['placeholder text', 'draft', { motivation: '…' }, 'placeholder'],
  ['an unknown category', 'dl_add', { ...ANSWERS, category: 'Race' }, 'Race Condition'],
  ['a secret', 'dl_add', { ...ANSWERS, context: `It sent ${TOKEN} twice.` }, 'secret'],
  ['a path outside the repository', 'context', { paths: ['../.gitconfig'] }, 'outside'],
])('%s is a tool error with a remedy, and changes nothing', async (_, name, input, cause) => {
  const repo = repoWithFix();
  const head = repo.head();
  const { isError, text, data } = await (await connect(repo)).call(name, input);
  expect(text).toContain(cause);
  expect(isError).toBe(true);
  expect(data.remedy).toMatch(/^(?!This is a bug)\w/);
  expect(JSON.stringify([text, data])).not.toContain(TOKEN);
  expect([repo.head(), repo.status()]).toEqual([head, '']);
});

test('a refusal repeats its remedy as a call, with the answers that were given', async () => {
  const { call } = await connect(repoWithFix());
  const { rule, ...given } = { ...ANSWERS, tag: ['web', 'Payments'] };
  const { isError, text, data } = await call('dl_add', given);
  expect(isError).toBe(true);
  expect(data.next).toEqual([{ name: 'dl_add', arguments: { ...given, rule: '…' } }]);
  expect(text).toContain(`dl_add ${JSON.stringify(data.next[0].arguments)}`);
  expect((await call('dl_add', { ...data.next[0].arguments, rule })).isError).toBe(false);
});

test('a command that the message does not show is not among the calls', async () => {
  const { data } = await (await connect(repoWithFix())).call('draft', { revs: 'HEAD' });
  expect(data.next).toEqual([{ name: 'draft', arguments: { revs: ['HEAD'], motivation: '…' } }]);
});

test('a file that is named by its absolute path is recorded from the root', async () => {
  const repo = repoWithFix();
  await (await connect(repo)).call('dl_add', { ...ANSWERS, file: repo.path('src/pay.js') });
  expect(repo.read('DEBUG_LOG.md')).toContain('| `src/pay.js` |');
});

test('a path may have backslashes', async () => {
  const { call } = await connect(repoWithFix());
  await call('dl_add', { ...ANSWERS, file: 'src\\pay.js' });
  expect((await call('context', { paths: ['src\\pay.js'] })).text).toContain(RULE);
  expect((await call('why', { target: 'src\\pay.js:1' })).text).toContain(RULE);
});

test('a log is not written through a link that leaves the repository', async () => {
  const repo = repoWithFix();
  repo.must('mkdir ../outside && ln -s ../outside docs');
  const result = await (await connect(repo)).call('draft', { revs: 'HEAD', motivation: MOTIVATION });
  expect(result).toMatchObject({ isError: true, text: expect.stringContaining('outside') });
  expect(readdirSync(repo.path('../outside'))).toEqual([]);
});

test("a server that has the agent's terminal asks nothing on it, and keeps it from the hooks", async () => {
  const repo = repoWithFix();
  addHook(repo, '(read answer </dev/tty); true');
  repo.write('../calls', script(['dl_add', {}], ['dl_add', ANSWERS]));
  const terminal = atTerminal(repo, `node '${CLI}' mcp <../calls >../replies`);
  expect(await terminal.exit()).toBe(0);
  expect(terminal.screen()).toBe('');
  const [, refused, written] = repo
    .read('../replies')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).result);
  expect(refused.isError).toBe(true);
  expect(written.structuredContent.commit).toBe(repo.head());
});

test('calls that overlap write one at a time, and a later read sees them', async () => {
  const repo = installedRepo();
  const shas = ['one', 'two', 'three'].map((name) => repo.commit(`fix: ${name}`));
  const work = repo.commit('feat: four');
  const { call } = await connect(repo);
  const results = await Promise.all([
    ...shas.map((rev) => call('dl_add', { ...ANSWERS, rev })),
    call('skip', { revs: work, reason: 'Generated code only.' }),
    call('status'),
  ]);
  expect(results.filter(({ isError }) => isError)).toEqual([]);
  expect(results.at(-1).data.ok).toBe(true);
  for (const sha of shas) expect(repo.read('DEBUG_LOG.md')).toContain(short(sha));
  expect(repo.status()).toBe('');
});

test("the user's hooks neither write to the client nor read from it", async () => {
  const repo = repoWithFix();
  addHook(repo, 'echo noise; echo more >&2; cat; test -e ../allowed');
  const { call } = await connect(repo);
  const refused = await call('dl_add', ANSWERS);
  expect(refused).toMatchObject({ isError: true, text: expect.stringContaining('noise') });
  expect(repo.status()).toBe('');
  repo.write('../allowed', '');
  expect((await call('dl_add', ANSWERS)).data.commit).toBe(repo.head());
});

test('each call sees the repository, the config and HEAD as they are then', async () => {
  const folder = emptyFolder();
  const { call } = await connect(folder);
  for (const name of ['status', 'draft'])
    expect(await call(name)).toMatchObject({ isError: true, text: expect.stringContaining('repository') });
  folder.must('git init -q');
  folder.commit('feat: one');
  folder.write('.loghooksrc.json', '{');
  expect(await call('status')).toMatchObject({
    isError: true,
    text: expect.stringContaining('.loghooksrc.json'),
  });
  for (const [log, path] of [
    ['devlog', /^docs\/devlog\/main\//],
    ['journal', /^docs\/devlog\.md$/],
  ]) {
    folder.write('.loghooksrc.json', JSON.stringify({ logs: [log] }));
    const sha = folder.commit(`feat: for the ${log}`);
    const { data } = await call('draft', { revs: ['HEAD'], motivation: MOTIVATION, 'no-commit': true });
    expect(data.files[0]).toMatch(path);
    expect(folder.read(data.files[0])).toContain(short(sha));
  }
});

test('a long answer is cut, and says what it leaves out', async () => {
  const repo = installedRepo();
  const body = 'The bank changed its interface again. '.repeat(200);
  repo.must(
    `for n in $(seq 30); do echo $n >>a.js; git add a.js; git commit -qm "feat: $n" -m "${body}"; done`,
    {
      env: { LOGHOOKS: '0' },
    },
  );
  const { call } = await connect(repo);
  expect((await call('why', { target: 'a.js', limit: 2 })).data.omitted).toEqual({ messages: 28 });
  const { text, data } = await call('why', { target: 'a.js', limit: 30 });
  expect(JSON.stringify(data).length).toBeLessThan(20_000);
  expect(text).toContain(`Not shown: ${30 - data.messages.length} of the messages`);
});

test('when its input ends, the server answers what it was asked and exits, with only MCP on stdout', () => {
  const repo = repoWithFix();
  const input = `not JSON\n${script(['dl_add', ANSWERS], ['dl-add', {}])}`;
  const { code, stdout, stderr } = repo.cli('mcp', { input, env: { LOGHOOKS_DEBUG: '1' } });
  const replies = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line))
    .sort((a, b) => a.id - b.id);
  expect(code).toBe(0);
  expect(replies[1].result.structuredContent.commit).toBe(repo.head());
  expect(replies[2].error.message).toContain('The nearest is "dl_add".');
  expect(stdout).not.toContain('loghooks debug');
  expect(stderr).toContain('loghooks debug');
});

test('a write that is cancelled while it waits is never made', async () => {
  const repo = repoWithFix();
  addHook(repo, 'until test -e ../go; do sleep 0.05; done');
  const { call, client } = await connect(repo);
  const first = call('dl_add', ANSWERS);
  const controller = new AbortController();
  const second = call('skip', { revs: 'HEAD', reason: MOTIVATION }, { signal: controller.signal });
  controller.abort();
  await expect(second).rejects.toThrow();
  await client.ping();
  repo.write('../go', '');
  const { commit } = (await first).data;
  await call('status');
  expect(repo.head()).toBe(commit);
});

test('a signal during a log commit puts the files back, and ends the server', async () => {
  const repo = repoWithFix();
  const head = repo.head();
  addHook(repo, 'touch ../started; sleep 60');
  const server = spawn(process.execPath, [CLI, 'mcp'], { cwd: repo.dir, env: repo.env });
  onTestFinished(() => server.kill('SIGKILL'));
  server.stdin.write(script(['dl_add', ANSWERS], ['skip', { reason: MOTIVATION }]));
  await vi.waitUntil(() => repo.exists('../started'), 30_000);
  server.kill('SIGTERM');
  await once(server, 'exit');
  expect([repo.head(), repo.status()]).toEqual([head, '']);
});

test('the SDK is in one file, without which the hooks and the other commands work', () => {
  const repo = installedRepo();
  const runtime = repo.path('.git/loghooks/runtime');
  const having = (text) =>
    readdirSync(runtime).filter(
      (name) => name.endsWith('.cjs') && readFileSync(join(runtime, name), 'utf8').includes(text),
    );
  expect(having('tools/call')).toEqual(['vendor-mcp-sdk.cjs']);
  expect(having('vendor-mcp-sdk')).toEqual(['main.cjs']);
  rmSync(join(runtime, 'vendor-mcp-sdk.cjs'));
  repo.commit('feat: work', { 'a.js': 'a();\n' });
  expect(repo.push().out).toContain('push blocked');
  repo.must(`.git/loghooks/loghooks --help && .git/loghooks/loghooks draft --motivation '${MOTIVATION}'`);
  expect(repo.push().code).toBe(0);
  expect(repo.sh('.git/loghooks/loghooks mcp').stderr).toContain('vendor-mcp-sdk');
});

test('an unknown config key is one warning in each call that writes, and an error in the others', async () => {
  const repo = repoWithFix();
  repo.write('.loghooksrc.local.json', '{ "later": true }');
  const { call } = await connect(repo);
  for (const [name, input] of [
    ['dl_add', ANSWERS],
    ['draft', { revs: repo.head(), motivation: MOTIVATION }],
  ]) {
    const { isError, text } = await call(name, input);
    expect({ isError, warnings: text.match(/unknown key/g)?.length }, text).toEqual({
      isError: false,
      warnings: 1,
    });
  }
  expect(await call('status', {})).toMatchObject({ isError: true, text: expect.stringContaining('"later"') });
});

// How cost grows with the logs. The repositories of a pair have the same history, and differ only in their records.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { bench, cli, commitTo, expectOutput, memory, ROUNDS, race, ratio } from './measure.js';
import { CLI, sourceFile } from './repos.js';

const COMMITS = 20_000;
const LARGE = { commits: COMMITS, devlogs: 20_000, debugEntries: 10_000 };
const FEW_ROUNDS = Math.min(ROUNDS, 3);

export function growth() {
  const [small, large] = ['few-records', 'many-records'];
  bench.create(small, { commits: COMMITS, devlogs: 100, debugEntries: 50 });
  bench.create(large, LARGE);
  for (const repo of [small, large]) bench.install(repo);
  // Both repositories have lessons that name the first file, and a record behind the line of the second.
  const [file, line] = [sourceFile(7), `${sourceFile(0)}:1`];
  let session = 0;
  const agentHook = (repo) => () => {
    const file_path = join(bench.home, repo, file);
    const event = { hook_event_name: 'PreToolUse', session_id: `s${session++}`, tool_input: { file_path } };
    return bench.run(repo, process.execPath, [CLI, 'hook', 'agent'], { input: JSON.stringify(event) });
  };
  const works = [
    ['`context <path>`', (repo) => cli(repo, 'context', file), /DL-\d/, 2.5],
    ["The agent's hook on a file that lessons name", agentHook, /DL-\d/, 2.5],
    ['`why <path>:<line>`', (repo) => cli(repo, 'why', line), /it cites/, 2],
    ['`search`', (repo) => cli(repo, 'search', 'ledger', 'retry'), /\.md:\d/, 6],
    ['A commit to a file that lessons name', (repo) => commitTo(repo, file), /applies to/, 2],
  ];
  for (const [name, contenderIn, output, target] of works) {
    for (const repo of [small, large]) expectOutput(contenderIn(repo), output);
    // A lesson is given once in a session, so a second run must show that each one is a new session.
    if (contenderIn === agentHook) expectOutput(agentHook(large), output);
    const warm = race({ small: contenderIn(small), large: contenderIn(large) });
    ratio(`${name}, with 30,000 records`, warm.large, warm.small, '150 records', target);
    const cold = race({ large: withoutCache(large, contenderIn(large)) }, FEW_ROUNDS);
    ratio('The same with a cold cache', cold.large, warm.small, '150 records');
  }
}

export function doctor() {
  bench.create('gone-tenth', { commits: COMMITS / 10, devlogs: 2000, debugEntries: 1000, areGone: true });
  bench.create('gone', { ...LARGE, areGone: true });
  bench.create('live', LARGE);
  for (const repo of ['gone-tenth', 'gone', 'live']) bench.install(repo);
  const times = race({ tenth: cli('gone-tenth', 'doctor'), all: cli('gone', 'doctor') }, FEW_ROUNDS);
  ratio('`doctor` on 30,000 records whose SHAs are gone', times.all, times.tenth, 'a tenth of them', 10);
  memory('Its peak memory', 'gone', ['doctor'], 300);
  memory('Its peak memory with live SHAs and a cold cache', 'live', ['doctor'], 300);
  memory('The same with a warm cache', 'live', ['doctor'], 300);
}

function withoutCache(repo, contender) {
  return {
    prepare() {
      rmSync(join(bench.home, repo, '.git/loghooks/cache/records'), { recursive: true, force: true });
      contender.prepare?.();
    },
    run: contender.run ?? contender,
  };
}

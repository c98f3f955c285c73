// `why <path>:<line>` on a file of 2,000 lines and 1,000 commits, each of which has a devlog entry.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bench, cli, expectOutput, memory, node, ROUNDS, race, ratio } from './measure.js';
import { commit, devlogEntry, words } from './repos.js';

const [REPO, FILE, COMMITS, LINES] = ['long-file', 'src/long.ts', 1000, 2000];

export function why() {
  createRepo();
  const old = cli(REPO, 'why', `${FILE}:${LINES}`);
  const busy = cli(REPO, 'why', `${FILE}:1`);
  let asked = 1;
  const another = () => cli(REPO, 'why', `${FILE}:${++asked}`)();
  expectOutput(old, /\b3 records,[\s\S]*wrote the line[\s\S]*reformatted the line/);
  expectOutput(busy, /\b1000 records,/);
  const times = race({ node, old, another, busy });
  const against = [times.node, '`node -e 0`'];
  ratio('`why <path>:<line>` on a file of 1,000 commits', times.old, ...against, 10);
  ratio('The same for a line that was not asked about before', times.another, ...against, 10);
  ratio('The same for a line that all 1,000 changed', times.busy, ...against, 10);
  const prepare = () =>
    rmSync(join(bench.home, REPO, '.git/loghooks/cache'), { recursive: true, force: true });
  const cold = race({ node, busy: { prepare, run: busy } }, Math.min(ROUNDS, 3));
  ratio('That line with a cold cache', cold.busy, cold.node, '`node -e 0`');
  prepare();
  memory('Its peak memory', REPO, ['why', `${FILE}:1`], 300);
}

/** Each commit changes the first line and one other. Two of them indent the whole file anew. */
function createRepo() {
  mkdirSync(join(bench.home, REPO));
  bench.sh(REPO, 'git init -q');
  const lineOf = (at, version) => `export const value${at} = compute('${words(at, 3)}', ${version});`;
  const lines = Array.from({ length: LINES }, (_, at) => lineOf(at, 0));
  const commits = Array.from({ length: COMMITS }, (_, n) => {
    for (const at of [0, (n * 37) % (LINES - 1)]) lines[at] = lineOf(at, n);
    const indent = ' '.repeat(Math.floor(n / 400));
    const text = lines.map((line) => `${indent}${line}\n`).join('');
    return commit(n, `feat: ${words(n, 4)} ${n}\n\n${words(n + 1, 20)}.`, [[FILE, text]]);
  });
  bench.import(REPO, commits);
  const shas = bench.sh(REPO, 'git rev-list --reverse main').split('\n');
  const entries = shas.map((sha, n) => devlogEntry(n, sha));
  bench.import(REPO, [commit(COMMITS, 'docs: the logs', entries, shas.at(-1))]);
  bench.sh(REPO, 'git reset -q --hard');
}

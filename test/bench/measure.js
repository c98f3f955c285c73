// Takes the times and collects the rows of the benchmark's table.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bench, CLI } from './repos.js';

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 21);
export const bench = new Bench(mkdtempSync(join(tmpdir(), 'loghooks-bench-')));
export const rows = [];

export const node = () => bench.run('.', process.execPath, ['-e', '0']);

export function cli(repo, ...args) {
  return () => bench.run(repo, process.execPath, [CLI, ...args]);
}

let edits = 0;

/** A contender that commits a change to one file: it replaces a line, as most commits do. */
export function commitTo(repo, path) {
  return {
    prepare: () =>
      bench.sh(
        repo,
        `sed -i '/^run(/d' ${path} && echo 'run(step, ${edits++});' >>${path} && git add ${path}`,
      ),
    run: () => bench.run(repo, 'git', ['commit', '-qm', 'feat: work']),
  };
}

/** Fails unless a contender really does the work that its time stands for. */
export function expectOutput(contender, pattern) {
  contender.prepare?.();
  const { stdout, stderr } = (contender.run ?? contender)();
  if (!pattern.test(stdout + stderr)) throw new Error(`expected ${pattern} in:\n${stdout}${stderr}`);
}

/** Each contender's median, in milliseconds. The first round warms the caches and does not count. */
export function race(contenders, rounds = ROUNDS) {
  const entries = Object.entries(contenders).map(([name, each]) => ({
    name,
    times: [],
    ...(typeof each === 'function' ? { run: each } : each),
  }));
  for (let round = 0; round <= rounds; round++) {
    for (const { prepare, run, times } of round % 2 ? entries : entries.toReversed()) {
      prepare?.();
      const start = performance.now();
      run();
      if (round > 0) times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(
    entries.map(({ name, times }) => [name, times.sort((a, b) => a - b)[times.length >> 1]]),
  );
}

export function ratio(name, time, baseline, against, target) {
  const verdict = target ? `≤ ${target}× | ${time / baseline <= target ? 'yes' : '**no**'}` : ' | ';
  rows.push(
    `| ${name} | ${(time / baseline).toFixed(2)}× ${against} (${time.toFixed(0)} / ${baseline.toFixed(0)} ms) | ${verdict} |`,
  );
}

export function memory(name, repo, args, target) {
  bench.write(
    '.',
    'peak.cjs',
    'process.on("exit", () => require("fs").writeSync(2, "\\n" + process.resourceUsage().maxRSS));',
  );
  const { stderr } = bench.run(repo, process.execPath, [
    '--require',
    join(bench.home, 'peak.cjs'),
    CLI,
    ...args,
  ]);
  const megabytes = Number(stderr.split('\n').at(-1)) / 1024;
  rows.push(
    `| ${name} | ${megabytes.toFixed(0)} MB | < ${target} MB | ${megabytes < target ? 'yes' : '**no**'} |`,
  );
}

// `npm run bench [-- name…]`: every figure is a ratio of medians, from runs that take turns in this one process.
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { doctor, growth } from './growth.js';
import { bench, cli, commitTo, expectOutput, memory, node, ROUNDS, race, ratio, rows } from './measure.js';
import { messages } from './messages.js';
import { page } from './page.js';
import { debugLog, sourceFile, TOOLS } from './repos.js';
import { why } from './why.js';

const GROUPS = { commit, draft, rebase, push, lint, recall, why, growth, doctor, messages, page };

try {
  const wanted = process.argv.slice(2);
  for (const [name, measure] of Object.entries(GROUPS)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    console.error(`Measuring ${name}…`);
    measure();
  }
  console.log(
    `${cpus().length} cores (${cpus()[0].model}), Node ${process.versions.node}, ${bench.sh('.', 'git --version')}, medians of ${ROUNDS}\n`,
  );
  console.log(['| Work | Result | Target | Met |', '|---|---|---|---|', ...rows].join('\n'));
} finally {
  if (process.env.BENCH_KEEP) console.error(`Kept ${bench.home}`);
  else rmSync(bench.home, { recursive: true, force: true });
}

function commit() {
  const setups = {
    loghooks: (repo) => bench.install(repo),
    lefthook(repo) {
      bench.write(
        repo,
        'lefthook.yml',
        ['pre-commit', 'post-commit'].map((hook) => `${hook}:\n  jobs:\n    - run: "true"\n`).join(''),
      );
      bench.sh(repo, `ln -s ${TOOLS} node_modules && node_modules/.bin/lefthook install`);
    },
    husky(repo) {
      bench.write(repo, 'package.json', '{ "lint-staged": { "*.ts": "true" } }');
      bench.write(repo, '.husky/pre-commit', 'lint-staged\n');
      bench.sh(repo, `ln -s ${TOOLS} node_modules && node_modules/.bin/husky`);
    },
    none() {},
  };
  const contenders = {};
  for (const [repo, setUp] of Object.entries({ ...setups, noLesson: setups.loghooks })) {
    bench.create(repo, { commits: 2000, debugEntries: 500 });
    setUp(repo);
    contenders[repo] = commitTo(repo, sourceFile(repo === 'noLesson' ? 1999 : 7));
  }
  // A lesson that only names a file is shown once for a branch.
  expectOutput(contenders.loghooks, /applies to[\s\S]*needs a devlog entry/);
  const times = race(contenders);
  expectOutput(contenders.noLesson, /^loghooks: \w+ needs a devlog entry/);
  ratio('An ordinary commit, with a 500-entry debug log', times.loghooks, times.lefthook, 'lefthook', 0.8);
  ratio('A commit that no lesson applies to', times.noLesson, times.lefthook, 'lefthook', 0.7);
  ratio('The same under husky with lint-staged', times.husky, times.lefthook, 'lefthook');
  ratio('The same with no hooks', times.none, times.lefthook, 'lefthook');
}

function draft() {
  bench.create('draft', { commits: 200, devlogs: 20, debugEntries: 20 });
  bench.install('draft');
  const { prepare } = commitTo('draft', sourceFile(7));
  const contender = {
    prepare() {
      bench.sh('draft', 'git push -q --no-verify origin main');
      prepare();
      bench.sh('draft', 'git commit -qm "feat: work"', { LOGHOOKS: '0' });
    },
    run: cli('draft', 'draft', '--motivation', 'To have something to measure.'),
  };
  const times = race({ node, draft: contender });
  expectOutput(contender, /Committed/);
  ratio('`draft`, with its log commit', times.draft, times.node, '`node -e 0`');
}

function rebase() {
  bench.create('rebase', { commits: 50 });
  bench.install('rebase');
  work('rebase', 49);
  bench.write('.', 'counting/node', `#!/bin/sh\necho >>"$HOME/starts"\nexec "${process.execPath}" "$@"\n`);
  const said = bench.sh(
    'rebase',
    'chmod +x ../counting/node; PATH="$HOME/counting:$PATH" GIT_COMMITTER_DATE=2090-01-01T00:00:00 git rebase -qf origin/main 2>&1',
  );
  if (!said.includes('relinked 49')) throw new Error(`the rebase did not relink: ${said}`);
  const starts = readFileSync(join(bench.home, 'starts')).length;
  rows.push(`| A rebase of 50 commits | Node starts: ${starts} | 1 | ${starts === 1 ? 'yes' : '**no**'} |`);
}

function push() {
  bench.create('small', { commits: 200, devlogs: 20, debugEntries: 20 });
  const pushes = ['small', large('devlogs'), large('debugEntries')].map((repo) => {
    bench.install(repo);
    work(repo, 18, true);
    return [repo, () => bench.run(repo, 'git', ['push', '--dry-run', 'origin', 'main'])];
  });
  const times = race({ node, ...Object.fromEntries(pushes) });
  ratio('A 20-commit push, with a devlog and a DL entry', times.small, times.node, '`node -e 0`', 5);
  ratio(
    'That push with 100,000 commits and 10,000 devlog entries',
    times.devlogs,
    times.small,
    'the small repo',
    1.5,
  );
  ratio(
    'That push with 100,000 commits and 10,000 DL entries',
    times.debugEntries,
    times.small,
    'the small repo',
    1.5,
  );
}

function lint() {
  const linters = [5000, 50_000].map((count) => {
    mkdirSync(join(bench.home, `dl-${count}`));
    bench.write(`dl-${count}`, 'DEBUG_LOG.md', debugLog(count));
    return [count, cli(`dl-${count}`, 'dl', 'lint')];
  });
  const times = race({ node, ...Object.fromEntries(linters) });
  ratio(
    `\`dl lint\` on 5,000 entries (${(debugLog(5000).length / 1e6).toFixed(1)} MB)`,
    times[5000],
    times.node,
    '`node -e 0`',
    4,
  );
  memory('Its peak memory', 'dl-5000', ['dl', 'lint'], 150);
  ratio('`dl lint` on 50,000 entries', times[50_000], times[5000], '5,000 entries', 10);
}

function recall() {
  for (const [kind, label] of [
    ['devlogs', 'devlog'],
    ['debugEntries', 'DL'],
  ]) {
    const repo = `recall-${kind}`;
    bench.create(repo, { commits: 10_000, [kind]: 10_000 });
    const commands = {
      'why <path>': ['why', sourceFile(7)],
      'why <path>:<line>': ['why', `${sourceFile(7)}:1`],
      search: ['search', 'ledger', 'retry'],
    };
    const times = race({
      node,
      ...Object.fromEntries(Object.entries(commands).map(([name, args]) => [name, cli(repo, ...args)])),
    });
    for (const name of Object.keys(commands))
      ratio(`\`${name}\` on 10,000 ${label} entries`, times[name], times.node, '`node -e 0`', 10);
    memory('Peak memory of `why`', repo, commands['why <path>'], 300);
    memory('Peak memory of `search`', repo, commands.search, 300);
  }
}

function large(kind) {
  bench.create(kind, { commits: 100_000, devlogs: 20, debugEntries: 20, [kind]: 10_000 });
  return kind;
}

/** Makes commits and their records. With `fix`, the last is a fix and gets a DL entry too. */
function work(repo, count, fix = false) {
  const subject = fix ? `$([ $n = ${count} ] && echo fix || echo feat)` : 'feat';
  bench.sh(
    repo,
    `for n in $(seq ${count}); do echo $n >src/new-$n.ts; git add src; git commit -qm "${subject}: work $n"; done`,
    { LOGHOOKS: '0' },
  );
  cli(repo, 'draft', '--motivation', 'To have something to measure.')();
  const answers = ['symptom', 'context', 'fix', 'rule', 'why'].flatMap((flag) => [
    `--${flag}`,
    'Enough words for any of the fields.',
  ]);
  if (fix) cli(repo, 'dl', 'add', '--severity', 'ANR', '--category', 'Other', ...answers)();
}

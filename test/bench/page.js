// `report --html` on a long history, all of which is from after the install.
import { bench, cli, expectOutput, memory, ROUNDS, race, ratio } from './measure.js';

export function page() {
  const sizes = { 'page-tenth': 2000, 'page-all': 20_000 };
  for (const [repo, commits] of Object.entries(sizes)) {
    bench.create(repo, { commits, devlogs: commits * 0.4, debugEntries: commits * 0.1 });
    bench.write(
      repo,
      '.loghooks/baseline.json',
      JSON.stringify({ version: 1, installedAt: '2019-01-01T00:00:00Z', commits: [] }),
    );
  }
  const args = (repo) => ['report', '--html', `../${repo}.html`];
  const [tenth, all] = Object.keys(sizes).map((repo) => cli(repo, ...args(repo)));
  expectOutput(all, /10000 records/);
  const times = race({ tenth, all }, Math.min(ROUNDS, 3));
  ratio(
    '`report --html` on 20,000 commits and 10,000 records',
    times.all,
    times.tenth,
    'a tenth of them',
    10,
  );
  memory('Its peak memory', 'page-all', args('page-all'), 600);
}

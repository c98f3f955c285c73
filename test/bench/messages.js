// `search` over a long history of commit messages.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bench, cli, expectOutput, memory, node, ROUNDS, race, ratio } from './measure.js';
import { commit, sourceFile } from './repos.js';

const REPO = 'messages';
const COMMITS = 100_000;
const VOCABULARY = 50_000;
const COMMON = 'the to a in of when fix add error test file cache lock retry thread write request'.split(' ');
const SYLLABLES = 'ba ce di fo gu ha je ki lo mu na pe qui ro su ta ve wi xo zu'.split(' ');
const QUESTION = 'why were lines interleavd when a thread writes an error to the cache file'.split(' ');

export function messages() {
  mkdirSync(join(bench.home, REPO));
  bench.sh(REPO, 'git init -q');
  bench.import(
    REPO,
    Array.from({ length: COMMITS }, (_, n) => commit(n, messageOf(n), [[sourceFile(n), `${n}\n`]])),
  );
  bench.sh(REPO, 'git reset -q --hard');
  const keywords = cli(REPO, 'search', 'interleaved', 'thread');
  const question = cli(REPO, 'search', ...QUESTION);
  const after = (script) => ({ prepare: () => bench.sh(REPO, script), run: keywords });
  const clearCache = () => rmSync(join(bench.home, REPO, '.git/loghooks'), { recursive: true, force: true });

  const cold = race({ node, search: { prepare: clearCache, run: keywords } }, Math.min(ROUNDS, 1));
  for (const contender of [keywords, question])
    expectOutput(contender, /messages:\s+fix: take the stdout lock/);
  const times = race({
    node,
    keywords,
    question,
    committed: after('git commit -q --allow-empty -m "feat: one more"'),
    amended: after('git commit -q --allow-empty --amend -m "feat: reworded $$"'),
  });
  const row = (name, time) => ratio(name, time, times.node, '`node -e 0`', 10);
  row('`search` over 100,000 commit messages', times.keywords);
  row('The same for a question with a typo', times.question);
  row('The first search after a commit', times.committed);
  row('The first search after an amend', times.amended);
  ratio('The same with a cold cache', cold.search, cold.node, '`node -e 0`');
  memory('Its peak memory with a warm cache', REPO, ['search', ...QUESTION], 300);
  clearCache();
  memory('The same with a cold cache', REPO, ['search', ...QUESTION], 300);
}

/** About 300 bytes: a subject, a body of 40 words and a trailer. */
function messageOf(n) {
  if (n === COMMITS / 2) return 'fix: take the stdout lock\n\nLines from two threads were interleaved.\n';
  const words = Array.from({ length: 46 }, (_, at) => wordOf(n * 46 + at));
  return `feat: ${words.slice(0, 6).join(' ')} (#${n})\n\n${words.slice(6).join(' ')}.\n\nSigned-off-by: Bench <bench@example.com>\n`;
}

/** As in real text, a word's frequency is inverse to its rank. */
function wordOf(seed) {
  const mixed = Math.imul(seed ^ (seed >>> 7), 2654435761);
  const rank =
    Math.floor(VOCABULARY ** ((Math.imul(mixed ^ (mixed >>> 15), 2246822519) >>> 0) / 2 ** 32)) - 1;
  return (
    COMMON[rank] ?? Array.from(rank.toString(20), (digit) => SYLLABLES[Number.parseInt(digit, 20)]).join('')
  );
}

// Scores the built `search` against labelled queries. Each line has a kind, the right result and a query, with tabs
// between them. The right result is a record's id, a part of its title, or "commit" and the start of a SHA.
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const { search } = createRequire(import.meta.url)('../dist/index.cjs');

function fail(message) {
  console.error(message);
  process.exit(2);
}

function readQueries(path) {
  let text;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    fail(`Cannot read ${path}: ${error.message}`);
  }
  const queries = [];
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (!line.trim()) continue;
    const [kind, expected, query] = line.split('\t');
    if (!kind || !expected || !query)
      fail(`${path}:${index + 1}: expected a kind, a result and a query, with tabs between them`);
    queries.push({ kind, expected, query });
  }
  return queries.length > 0 ? queries : fail(`${path} has no queries`);
}

/** 1 for the first result, and Infinity for one that is not among the first 20. */
async function placeOf({ expected, query }, cwd) {
  const { records, messages = [] } = await search({ cwd, query, limit: 20 });
  const sha = /^commit ([0-9a-f]+)$/.exec(expected)?.[1];
  const at = sha
    ? messages.findIndex((message) => message.sha.startsWith(sha))
    : records.findIndex(({ id, title }) => id === expected || title.includes(expected));
  return at === -1 ? Infinity : at + 1;
}

function report(name, results) {
  const within = (most) => {
    const count = results.filter(({ place }) => place <= most).length;
    return `${String(count).padStart(3)} (${Math.round((100 * count) / results.length)}%)`.padEnd(10);
  };
  console.log(
    `${name.padEnd(14)}${String(results.length).padStart(4)} queries  first ${within(1)}  top three ${within(3)}`.trimEnd(),
  );
}

const [path, project, ...extra] = process.argv.slice(2);
if (!path || extra.length > 0) fail('Usage: node scripts/score-search.js <queries.tsv> [project folder]');
const results = readQueries(path);
// The sample is copied out of this repository, or the repository's own logs would be searched.
const cwd = project ?? mkdtempSync(join(tmpdir(), 'loghooks-search-'));
try {
  if (!project)
    cpSync(fileURLToPath(new URL('../fixtures/search/project', import.meta.url)), cwd, { recursive: true });
  for (const result of results) result.place = await placeOf(result, cwd);
} finally {
  if (!project) rmSync(cwd, { recursive: true });
}
for (const { place, expected, query } of results.filter((result) => result.place > 1))
  console.log(`${place === Infinity ? 'not found' : `place ${place}`}: ${expected}, for: ${query}`);
for (const kind of new Set(results.map((result) => result.kind)))
  report(
    kind,
    results.filter((result) => result.kind === kind),
  );
report('all', results);

// Calls whose exit code and JSON keys were recorded from 0.1.0. Each list runs in order, in the `logs` fixture.

const BROKEN_ENTRY = 'docs/devlog/main/2025-06-03-10-00-00-broken.md';

export const CALLS = {
  'sound logs': {
    calls: [
      'status --json',
      'check --base origin/main --json',
      'check --print-workflow',
      'lint --json',
      'why src/devlog.js:1 --json',
      'why src/pay.js --json',
      'search customers --json',
      'context src/pay.js --json',
      'context --json',
      'dl query --json',
      'dl relevant src/pay.js --json',
      'dl stats --promote-threshold 1 --json',
      'dl doctor --promote-threshold 1 --stale-days 0 --json',
      'dl stub --title Stub',
      'dl supersede DL-001 --title Successor',
      'dl promote DL-001 DL-002',
      'dl renumber --dry-run',
      'devlog summary main --json',
      'devlog prune --releases 1 --json',
      'relink --dry-run',
      'memory search customers --json',
      'memory write --content Today --factual true --ref-level 3',
      'memory today --json',
    ],
  },
  'a broken entry and commits with no record': {
    prepare(repo) {
      repo.git('switch', '-q', 'unfinished');
      repo.commit('docs: broken', { [BROKEN_ENTRY]: '# Broken\n\n## Why\n\nA reason.\n' }, '--no-verify');
      repo.edit('DEBUG_LOG.md', (text) => `${text}\n### DL-009 — Broken\n`);
      repo.git('add', 'DEBUG_LOG.md');
    },
    calls: [
      'status --json',
      'check --base origin/main --json',
      'lint --json',
      'lint --staged --json',
      'dl lint --json',
      'doctor --json',
      'devlog normalize --json',
    ],
  },
  'bad usage, and nothing found': {
    calls: [
      '--version',
      '--help',
      'no-such-command',
      'status --base no-such-ref',
      'why no-such-file.js',
      'why README.md --json',
      'search xylophone --json',
      'skip HEAD',
      'dl supersede DL-099',
      'memory delete --id no-such-id',
    ],
  },
};

/** The exit code of a call and, with --json, each key that it prints as "path: type". */
export function answerTo(repo, call) {
  const { code, stdout } = repo.cli(...call.split(' '));
  const keys = call.endsWith('--json') && stdout ? keysOf(JSON.parse(stdout), '$') : [];
  return { code, keys: [...new Set(keys)].sort() };
}

function keysOf(value, path) {
  if (value === null) return [`${path}: null`];
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keysOf(item, `${path}.${key}`));
}

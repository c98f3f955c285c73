// Builds the benchmark's repositories. Large histories come from `git fast-import`.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** BENCH_CLI names another build to measure. */
export const CLI =
  process.env.BENCH_CLI ?? fileURLToPath(new URL('../../dist/loghooks.cjs', import.meta.url));
export const TOOLS = fileURLToPath(new URL('../tools/node_modules', import.meta.url));

const START = Date.UTC(2020, 0, 1) / 1000;
const FILES = 2000;
const WORDS =
  'cache queue retry session ledger invoice webhook socket parser render upload token schema worker cursor batch'.split(
    ' ',
  );

export class Bench {
  constructor(home) {
    this.home = home;
    // Built from nothing: NODE_EXTRA_CA_CERTS, for one, slows every start of Node.
    this.env = {
      PATH: `${dirname(process.execPath)}:/usr/local/bin:/usr/bin:/bin`,
      HOME: home,
      GIT_CONFIG_NOSYSTEM: '1',
      TZ: 'UTC',
    };
    writeFileSync(
      join(home, '.gitconfig'),
      '[user]\nname = Bench\nemail = bench@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n[maintenance]\nauto = false\n',
    );
  }

  run(repo, program, args, { input, env } = {}) {
    const result = spawnSync(program, args, {
      cwd: join(this.home, repo),
      env: { ...this.env, ...env },
      input,
      maxBuffer: 2 ** 30,
      encoding: 'utf8',
    });
    if (result.status !== 0)
      throw new Error(`${program} ${args.join(' ')} failed in ${repo}:\n${result.stdout}${result.stderr}`);
    return result;
  }

  sh(repo, script, env) {
    return this.run(repo, 'sh', ['-ec', script], { env }).stdout.trim();
  }

  write(repo, path, text) {
    mkdirSync(dirname(join(this.home, repo, path)), { recursive: true });
    writeFileSync(join(this.home, repo, path), text);
  }

  /** A repository with a remote that has all of it. Each record cites a real commit, or with `areGone`, one that is not there. */
  create(repo, { commits, devlogs = 0, debugEntries = 0, areGone = false }) {
    mkdirSync(join(this.home, repo));
    this.sh(repo, 'git init -q');
    this.import(
      repo,
      Array.from({ length: commits }, (_, n) =>
        commit(n, `feat: ${words(n, 4)} ${n}`, [[sourceFile(n), `export const value = ${n};\n`]]),
      ),
    );
    const shas = this.sh(repo, 'git rev-list --reverse main').split('\n');
    const shaOf = (n) => (areGone ? madeUpSha(n) : shas[n]);
    const cited = (n, count) => Math.floor((n * commits) / count);
    const entries = Array.from({ length: devlogs }, (_, n) =>
      devlogEntry(cited(n, devlogs), shaOf(cited(n, devlogs))),
    );
    const log = debugLog(debugEntries, (n) => shaOf(cited(n, debugEntries + 1)));
    this.import(repo, [commit(commits, 'docs: the logs', [...entries, ['DEBUG_LOG.md', log]], shas.at(-1))]);
    this.sh(
      repo,
      `git reset -q --hard && git clone -q --bare . ../${repo}.git && git remote add origin ../${repo}.git && git fetch -q`,
    );
  }

  import(repo, commits) {
    this.run(repo, 'git', ['fast-import', '--quiet'], { input: commits.join('') });
  }

  install(repo) {
    this.run(repo, process.execPath, [CLI, 'install']);
    this.sh(repo, 'git add -A && git commit -qm "chore: set up loghooks" && git push -q origin main');
  }
}

export function sourceFile(n) {
  const number = n % FILES;
  return `src/${WORDS[number % WORDS.length]}/m${number % 7}/part-${number}.ts`;
}

/** About 900 bytes an entry, as real ones have. */
export function debugLog(count, shaOf = madeUpSha) {
  const entries = Array.from({ length: count }, (_, index) => {
    const n = index + 1;
    const fields = {
      Date: '2026-03-04',
      Tags: '`#web #Cache #Retry`',
      Severity: 'Logic Bug',
      Environment: 'Node 20.11, React 18.3',
      'File(s)': `\`${sourceFile(n)}\`, \`${sourceFile(n * 7)}\``,
      Symptom: words(n, 18),
      'Root Cause Category': 'Race Condition',
      'Root Cause Context': words(n + 1, 26),
      Fix: `${words(n + 2, 10)}. Commit \`${shaOf(n).slice(0, 10)}\`.`,
      Iterations: '2',
      'Prevention Rule': `${words(n + 3, 10)}. **Why:** ${words(n + 4, 6)}.`,
    };
    const rows = Object.entries(fields).map(([name, value]) => `| **${name}** | ${value} |\n`);
    return `\n### DL-${String(n).padStart(3, '0')} — ${words(n, 4)} ${n}\n\n| Field | Value |\n|-------|-------|\n${rows.join('')}`;
  });
  return `# DEBUG_LOG\n${entries.join('')}`;
}

function madeUpSha(n) {
  return createHash('sha1').update(String(n)).digest('hex');
}

export function devlogEntry(n, sha) {
  const date = new Date((START + n * 600) * 1000).toISOString().slice(0, 19);
  const short = sha.slice(0, 10);
  const text = [
    `---\ndate: ${date}+00:00\nscope: [api]\ntype: feat\ncommits:\n  - "${short}"\n---\n\n# Api - ${words(n, 4)}\n`,
    `**Timestamp:** ${date}+00:00\n**Commits:** \`${short}\`\n**Context:** ${words(n, 8)}.\n`,
    `<!-- loghooks commit=${sha} time=${START + n * 600} patch=0123456789ab files=abcdef subject="feat: ${words(n, 4)} ${n}" -->\n`,
    `## Motivation\n\n${words(n + 1, 30)}.\n\n## Changes Made\n\n### 1. ${words(n, 5)}\n\n## Lessons Learned\n\n${words(n + 2, 20)}.\n`,
    `## Files Changed\n\n- \`${sourceFile(n)}\`\n`,
  ];
  return [`docs/devlog/issue-${Math.floor(n / 200)}/${date.replace(/[T:]/g, '-')}-work.md`, text.join('\n')];
}

export function commit(n, message, files, parent) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const changes = files.map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`).join('');
  return `commit refs/heads/main\ncommitter Bench <bench@example.com> ${START + n * 600} +0000\n${data(message)}${parent ? `from ${parent}\n` : ''}${changes}`;
}

export function words(seed, count) {
  return Array.from(
    { length: count },
    (_, index) => WORDS[(Math.imul(seed + index * 131, 2654435761) >>> 20) % WORDS.length],
  ).join(' ');
}

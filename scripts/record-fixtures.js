// Writes fixtures/0.1.0 again by running a build of release 0.1.0. It needs test/tools and pre-commit.
// Usage: node scripts/record-fixtures.js <a checkout of 0.1.0>/dist/loghooks.cjs
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { answerTo, CALLS } from '../test/compat/calls.js';
import { FOLDER, MANAGERS, readFiles, readSettings, readSetup } from '../test/compat/fixture.js';
import { addLefthook } from '../test/support/hosts.js';
import { adopt, createHome, DL_ANSWERS, PROJECT, Repo } from '../test/support/sandbox.js';

const PROGRAM = resolve(process.argv[2] ?? '');
const START = Date.parse('2025-06-02T09:00:00Z');
const MINUTE = 60_000;
// Dates in the past keep the baseline behind every commit that a test makes.
const CLOCK = `const now = Number(process.env.FIXTURE_NOW);
globalThis.Date = class extends Date {
  constructor(...args) { super(...(args.length > 0 ? args : [now])); }
  static now() { return now; }
};`;
const OWN_HOOK = '#!/bin/sh\necho ran >>"$HOME/seen"\n';

/** Every key of the config, most with a value that is not the default. */
const CONFIG = {
  logs: ['devlog', 'debugLog', 'journal', 'devday', 'simplelog', 'memory'],
  primary: 'devlog',
  commitMessage: 'docs(log): {title}',
  prompt: { timeoutSeconds: 0 },
  gate: {
    mode: 'block',
    fixNeedsDebugLog: true,
    ignorePaths: ['*.snap'],
    ignoreBranches: ['wip/**'],
    ignoreAuthors: ['generator@example.com'],
  },
  relink: 'commit',
  fixDetection: { include: ['^Unbreak'], exclude: ['^Fix the wording'] },
  devlog: { scopes: ['shop'] },
  debugLog: { tracks: ['backend'], tags: ['Billing'] },
  devday: { logDir: 'docs/days', fileNamingScheme: 'flat', orchestrator: 'Test User' },
  simplelog: { root: 'docs/simple', thresholdMinutes: 10, timezone: 'Europe/Berlin' },
};

/** What each repository has before the install, and the install's flags. */
const HOSTS = {
  plain: { files: { '.git/hooks/pre-push': OWN_HOOK } },
  husky: { files: { '.husky/pre-push': OWN_HOOK } },
  'husky-team': {
    files: {
      '.git/hooks/pre-push': OWN_HOOK,
      'package.json': '{\n  "name": "shop",\n  "scripts": { "prepare": "echo built" }\n}\n',
    },
    flags: ['--husky'],
  },
  lefthook: {
    files: {
      'lefthook.yml': '# ours\npre-commit:\n  commands:\n    mark:\n      run: echo ran >>"$HOME/seen"\n',
    },
  },
  'pre-commit': { files: { '.git/hooks/pre-push': OWN_HOOK, '.pre-commit-config.yaml': 'repos: []\n' } },
  'local-hooks-path': {
    files: { '.githooks/pre-push': OWN_HOOK },
    setUp: 'git config core.hooksPath .githooks',
  },
  'global-hooks-path': {
    files: { '../global/pre-push': OWN_HOOK },
    setUp: 'git config --global core.hooksPath "~/global"',
  },
  agents: {
    files: {
      'AGENTS.md': '# Rules\n\nRun the tests.\n',
      '.cursor/rules/own.mdc': 'Run the tests.\n',
      '.claude/settings.json': '{\n  "permissions": { "allow": ["Bash(ls)"] }\n}\n',
    },
    flags: ['--agents'],
  },
};

/** Runs the given build, on a clock that gains a minute with each program. */
class Recorder extends Repo {
  now = START;

  run(program, args, options = {}) {
    this.now += MINUTE;
    const date = new Date(this.now).toISOString();
    const clock = {
      NODE_OPTIONS: `--require ${join(this.home, 'clock.cjs')}`,
      FIXTURE_NOW: String(this.now),
      GIT_AUTHOR_DATE: date,
      GIT_COMMITTER_DATE: date,
    };
    return super.run(program, args, { ...options, env: { ...clock, ...options.env } });
  }

  cli(...args) {
    return this.run(process.execPath, [PROGRAM, ...args]);
  }
}

inNewRepo((repo) => {
  if (repo.cli('--version').stdout !== '0.1.0\n') throw new Error('Name dist/loghooks.cjs of release 0.1.0.');
  rmSync(FOLDER, { recursive: true, force: true });
  save('flags.json', { ...flagsOf(repo, []), prepare: ['--husky'] });
});
for (const name of Object.keys(HOSTS)) inNewRepo((repo) => recordHost(repo, name));
inNewRepo(recordLogs);

function inNewRepo(work) {
  const { home, dir } = createHome();
  const repo = new Recorder(home, dir);
  try {
    repo.write('../clock.cjs', CLOCK);
    repo.must('git init -q --template= --bare ../remote.git && git init -q --template=');
    repo.git('remote', 'add', 'origin', '../remote.git');
    repo.commit('chore: begin', { 'README.md': '# Sample\n' });
    repo.git('push', '-qu', 'origin', 'main');
    work(repo);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

/** The flags of a command and of those beneath it, from the help. A flag that takes a value is given one. */
function flagsOf(repo, words) {
  const [options, commands = ''] = repo.ok(...words, '--help').stdout.split('\nCommands:\n');
  const values = {
    '<YYYY-MM-DD>': '2025-06-02',
    '<true|false>': 'true',
    '<section>': 'did',
    '<type>': 'feat',
  };
  const flags = [...options.matchAll(/^ {2}(--[a-z-]+)(?: (<\S+>))?/gm)].map(([, flag, value]) =>
    value ? `${flag}=${values[flag === '--section' ? '<section>' : value] ?? '1'}` : flag,
  );
  const names = commands.split('\n\n')[0].match(/(?<=^ {2})(?!help)[a-z]+/gm) ?? [];
  const own = flags.length > 0 || names.length === 0 ? { [words.join(' ')]: flags } : {};
  return Object.assign(own, ...names.map((name) => flagsOf(repo, [...words, name])));
}

function recordHost(repo, name) {
  const { files, flags = [], setUp = MANAGERS[name]?.command ?? 'true' } = HOSTS[name];
  for (const [path, text] of Object.entries(files)) repo.write(path, text, text === OWN_HOOK ? 0o755 : 0o644);
  addLefthook(repo);
  repo.must(`git add -A && git commit -q --allow-empty -m "chore: own set-up" && git push -q && ${setUp}`);
  save(`${name}/before-install.json`, readSetup(repo, name));
  adopt(repo, ...flags);
  saveRepo(repo, name);
}

function recordLogs(repo) {
  const work = (subject, path, ...flags) => repo.commit(subject, { [path]: `// ${subject}\n` }, ...flags);
  const draft = (title, ...flags) =>
    repo.draft('--title', title, '--motivation', `Customers asked for ${title}.`, ...flags);
  const dlAdd = (...flags) =>
    repo.cli(
      'dl',
      'add',
      ...DL_ANSWERS,
      '--tag',
      'backend',
      '--tag',
      'Billing',
      '--environment',
      'Node 20',
      ...flags,
    );

  repo.ok('memory', 'init');
  repo.git('add', '-A');
  work('feat(shop): before the install', 'src/old.js');
  repo.git('switch', '-qc', 'early');
  work('feat(shop): dated after the install', 'src/dated.js', '--date=2025-07-01T00:00:00Z');
  repo.git('switch', '-q', 'main');
  repo.ok('install');
  repo.edit('.loghooksrc.json', (text) => `${JSON.stringify({ ...JSON.parse(text), ...CONFIG }, null, 2)}\n`);
  repo.must(
    'git add -A && git commit -qm "chore: set up loghooks" && git branch unfinished && git branch rewritten',
  );

  const titles = {
    devlog: 'apples',
    journal: 'bananas',
    devday: 'cherries',
    simplelog: 'damsons',
    memory: 'figs',
  };
  for (const [log, title] of Object.entries(titles)) {
    repo.write('.loghooksrc.local.json', JSON.stringify({ primary: log }));
    work(`feat(shop): work in ${log}`, `src/${log}.js`);
    draft(title, '--next', 'Add jitter');
  }
  repo.must('rm .loghooksrc.local.json');
  for (const [subject, flags] of [
    ['fix(shop): charge once', ['--incident']],
    ['fix(shop): refund once', []],
  ]) {
    work(subject, 'src/pay.js');
    draft('safe payments', '--lessons', 'Timeouts hide successes.');
    dlAdd(...flags);
  }
  work('feat(shop): generated client', 'src/client.js');
  repo.ok('skip', '--reason', 'Only regenerates the client.');
  work('test(shop): ignored path', 'src/view.snap');
  work('feat(shop): ignored author', 'src/table.js', '--author=Test User <generator@example.com>');
  repo.ok('dl', 'promote', 'DL-001', 'DL-002', '--write');
  repo.ok('journal', 'add', '--did', 'Added retries', '--decision', 'Retry three times');
  repo.ok('day', 'note', 'Retries work', '--decision', 'Retry three times', '--why', 'Deploys are short');
  repo.ok('day', 'report', '--flow', 'Steady');
  repo.ok('log', 'The queue is slow #perf');
  repo.must('git add -A && git commit -qm "docs(log): notes of the day" && git tag v1.0.0');

  // No hook sees these rewrites, so only the fingerprints link the records to their commits.
  repo.git('switch', '-q', 'rewritten');
  const rewrites = {
    reworded: 'git commit -q --amend -m "feat(shop): in other words"',
    amended: 'echo more >>src/amended.js && git commit -qa --amend --no-edit',
    redated: 'git commit -q --amend --no-edit --date=2025-06-03T00:00:00Z',
  };
  for (const [how, rewrite] of Object.entries(rewrites)) {
    work(`feat(shop): ${how}`, `src/${how}.js`);
    draft(`${how} work`);
    repo.must(
      `log=$(git rev-parse HEAD) && git reset -q --hard HEAD~ && ${rewrite} && git cherry-pick $log`,
      {
        env: { LOGHOOKS: '0' },
      },
    );
  }

  // A refused log commit leaves the answers under the git directory.
  repo.git('switch', '-q', 'unfinished');
  work('fix(shop): round totals', 'src/total.js');
  repo.write('.git/hooks/commit-msg', '#!/bin/sh\nexit 1\n', 0o755);
  repo.cli('draft', '--title', 'Rounding', '--motivation', 'Totals were a cent short.');
  dlAdd('--symptom', 'Invoices did not add up.');
  repo.must('rm .git/hooks/commit-msg && git switch -q main');
  saveRepo(repo, 'logs');

  const answers = {};
  for (const [situation, { prepare, calls }] of Object.entries(CALLS)) {
    repo.must('git switch -qf main && git reset -q --hard && git clean -qfd');
    prepare?.(repo);
    answers[situation] = Object.fromEntries(calls.map((call) => [call, answerTo(repo, call)]));
  }
  save('answers.json', answers);
}

function saveRepo(repo, name) {
  const ignored = repo.git('ls-files', '--others').split('\n').join(' ');
  const files = readFiles(repo, `.git/hooks* .git/info .git/loghooks ../global ${ignored}`, name);
  const hooksPath = repo.sh('git config --global core.hooksPath').stdout.trim();
  save(`${name}/clone.json`, {
    settings: readSettings(repo),
    globalSettings: hooksPath ? { 'core.hooksPath': hooksPath } : {},
    files: Object.fromEntries(
      Object.entries(files).filter(([path]) => !path.startsWith('.git/loghooks/runtime/')),
    ),
  });
  save(`${name}/history.fast-export`, repo.run('git', ['fast-export', '--all']).stdout);
  for (const file of ['clone.json', 'history.fast-export']) {
    const text = readFileSync(join(FOLDER, name, file), 'utf8');
    const path = [repo.home, PROJECT, dirname(PROGRAM)].find((each) => text.includes(each));
    if (path) throw new Error(`${name}/${file} holds a path of this machine: ${path}`);
  }
}

function save(path, content) {
  mkdirSync(dirname(join(FOLDER, path)), { recursive: true });
  writeFileSync(
    join(FOLDER, path),
    typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`,
  );
}

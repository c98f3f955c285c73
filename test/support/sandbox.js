import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(PROJECT, 'dist/loghooks.cjs');
export const TOOLS = join(PROJECT, 'test/tools/node_modules');

const GITCONFIG =
  '[user]\nname = Test User\nemail = test@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n[maintenance]\nauto = false\n[receive]\nautogc = false\n';
const SYSTEM_PATH = [dirname(process.execPath), '/usr/local/bin', '/usr/bin', '/bin'].join(delimiter);

/** A work tree in a sandbox. Its environment is built from nothing, so no CI, agent or git variable leaks in. */
export class Repo {
  constructor(home, dir) {
    this.home = home;
    this.dir = dir;
    this.env = {
      PATH: SYSTEM_PATH,
      HOME: home,
      LANG: 'C.UTF-8',
      TZ: 'UTC',
      GIT_CONFIG_NOSYSTEM: '1',
      npm_config_offline: 'true',
      npm_config_update_notifier: 'false',
      GIT_CEILING_DIRECTORIES: dirname(home),
    };
  }

  /** Runs a program. `out` is stdout and stderr together. */
  run(program, args, { env, cwd = '.', input = '' } = {}) {
    const options = {
      cwd: join(this.dir, cwd),
      env: { ...this.env, ...env },
      input,
      encoding: 'utf8',
      timeout: 80_000,
      maxBuffer: 2 ** 28,
    };
    const { status, stdout, stderr, error } = spawnSync(program, args, options);
    if (error && error.code !== 'EPIPE') throw error;
    return { code: status, stdout, stderr, out: stdout + stderr };
  }

  sh(script, options) {
    return this.run('sh', ['-c', script], options);
  }

  /** Runs a shell script that must succeed, and returns its trimmed stdout. */
  must(script, options) {
    return succeeded(this.sh(script, options), script).stdout.trim();
  }

  git(...args) {
    return succeeded(this.run('git', args), `git ${args.join(' ')}`).stdout.trim();
  }

  /** Runs loghooks. A last argument that is an object holds the options. */
  cli(...args) {
    const options = typeof args.at(-1) === 'object' ? args.pop() : {};
    return this.run(process.execPath, [CLI, ...args], options);
  }

  ok(...args) {
    return succeeded(this.cli(...args), `loghooks ${args[0]}`);
  }

  json(...args) {
    const result = this.cli(...args, '--json');
    if (result.stdout === '') throw new Error(`no JSON from ${args.join(' ')}:\n${result.out}`);
    return JSON.parse(result.stdout);
  }

  path(path) {
    return join(this.dir, path);
  }

  write(path, content, mode) {
    mkdirSync(dirname(this.path(path)), { recursive: true });
    writeFileSync(this.path(path), content);
    if (mode) chmodSync(this.path(path), mode);
  }

  read(path) {
    return readFileSync(this.path(path), 'utf8');
  }

  edit(path, change) {
    this.write(path, change(this.read(path)));
  }

  exists(path) {
    return existsSync(this.path(path));
  }

  configure(settings) {
    this.edit('.loghooksrc.json', (text) => JSON.stringify({ ...JSON.parse(text), ...settings }));
    this.git('commit', '-qm', 'chore: configure', '.loghooksrc.json');
  }

  /** Stages files, by default one new one. */
  stage(files) {
    count++;
    const changes = files ?? { [`src/file-${count}.js`]: `export const value = ${count};\n` };
    for (const [path, content] of Object.entries(changes)) this.write(path, content);
    this.git('add', '--', ...Object.keys(changes));
  }

  /** Commits, and returns the SHA. For a plain commit of the default file, the hooks would only print a hint. */
  commit(message, files, ...flags) {
    this.stage(files);
    const env = files || flags.length > 0 ? {} : { LOGHOOKS: '0' };
    succeeded(this.run('git', ['commit', '-qm', message, ...flags], { env }), `git commit ${message}`);
    return this.head();
  }

  head(rev = 'HEAD') {
    return this.git('rev-parse', rev);
  }

  push(...args) {
    return this.run('git', ['push', ...(args.length > 0 ? args : ['origin', 'HEAD'])]);
  }

  /** Writes a record in the primary log, and returns its path. */
  draft(...args) {
    const { out } = this.ok(
      'draft',
      '--title',
      'Some work',
      '--motivation',
      'Customers asked for it.',
      ...args,
    );
    return /Wrote (\S+?),?\s/.exec(out)[1];
  }

  /** The state of each commit that the gate would judge, by subject. Log commits are left out. */
  states(...args) {
    const commits = this.json('status', ...args).commits.filter(({ reason }) => reason !== 'log commit');
    return Object.fromEntries(commits.map(({ subject, state }) => [subject, state]));
  }

  subjects(range = 'origin/main..') {
    return this.git('log', '--reverse', '--format=%s', range).split('\n').filter(Boolean);
  }

  status() {
    return this.run('git', ['status', '--porcelain']).stdout;
  }

  /** Another work tree or folder in the same sandbox. */
  at(name) {
    return new Repo(this.home, join(this.home, name));
  }

  /** A fresh clone of the remote, with no hooks and no unreachable objects. */
  clone(name, ...flags) {
    this.git('clone', '-q', ...flags, `file://${join(this.home, 'remote.git')}`, join(this.home, name));
    return this.at(name);
  }

  /** Counts the starts of a program from now on; returns a function that reads and resets the count. */
  countStarts(program) {
    const [log, real] = [join(this.home, `${program}.starts`), this.must(`command -v ${program}`)];
    this.write(`../counting/${program}`, `#!/bin/sh\necho >>"${log}"\nexec "${real}" "$@"\n`, 0o755);
    this.env.PATH = join(this.home, 'counting') + delimiter + this.env.PATH;
    return () => {
      const starts = existsSync(log) ? readFileSync(log).length : 0;
      rmSync(log, { force: true });
      return starts;
    };
  }
}

export const DL_ANSWERS = [
  ...['--severity', 'Logic Bug', '--category', 'Race Condition', '--symptom', 'Cards were charged twice.'],
  ...['--context', 'A retry repeated a request that had succeeded.', '--fix', 'Sent an idempotency key.'],
  ...['--rule', 'Send an idempotency key with every retried POST.', '--why', 'A timeout hides a success.'],
];

/** The same, with a title and tags for tests that look for them. */
export const DOUBLE_CHARGE = ['--title', 'Double charge', '--tag', 'web', '--tag', 'Retry', ...DL_ANSWERS];

/** A token in GitHub's format, put together here so that no scanner finds one in this repository. */
export const TOKEN = ['ghp', 'wWPw5k4aXcaT4fNP0UcnZwJUVFk6LO0pINUx'].join('_');

/** Every file under some paths, with its mode, link target and checksum. */
export function snapshot(repo, paths) {
  return repo.must(
    `find ${paths} ! -type d -exec stat -c '%n %a %N' {} + -exec cksum {} + 2>/dev/null | sort`,
  );
}

/** Leaves out the code cache, which other tests are writing to. */
export function copyFromProject(name, target) {
  const filter = (path) => path !== join(PROJECT, 'dist/cache');
  cpSync(join(PROJECT, name), target, { recursive: true, filter });
}

export const short = (sha) => sha.slice(0, 7);

let count = 0;
let isBuildingTemplate = false;

/** A folder that is no repository. */
export function emptyFolder() {
  const repo = createHome();
  // Templates outlive the test that needed them first. temp-folder.js removes them.
  if (!isBuildingTemplate)
    onTestFinished(() => rmSync(repo.home, { recursive: true, force: true, maxRetries: 3 }));
  return repo;
}

/**
 * Runs `build` once, and returns a function that gives a test its own copy of the result. The sandbox must
 * hold no absolute path of itself, as a clone or a linked worktree does.
 */
export function template(build) {
  let original;
  return () => {
    if (!original) {
      const outer = isBuildingTemplate;
      isBuildingTemplate = true;
      try {
        original = build();
      } finally {
        isBuildingTemplate = outer;
      }
    }
    const repo = emptyFolder();
    cpSync(original.home, repo.home, { recursive: true, verbatimSymlinks: true });
    return repo;
  };
}

const defaultRepo = template(() => initialise(emptyFolder(), []));

/** A repository with a remote and one pushed commit, and no hooks. */
export function plainRepo(...initFlags) {
  return initFlags.length > 0 ? initialise(emptyFolder(), initFlags) : defaultRepo();
}

/** The same with loghooks installed, and the set-up committed and pushed. */
export const installedRepo = template(() => {
  const repo = plainRepo();
  adopt(repo);
  return repo;
});

export function adopt(repo, ...flags) {
  const result = repo.ok('install', ...flags);
  repo.must('git add -A && git commit -qm "chore: set up loghooks" && git push -q origin HEAD');
  return result;
}

/** The command that a message suggests after a label, with its blanks filled in. */
export function suggested(output, label) {
  const line = output.split('\n').find((each) => each.includes(label));
  if (!line) throw new Error(`no "${label}" in:\n${output}`);
  return line
    .slice(line.indexOf(label) + label.length)
    .trim()
    .replaceAll("'…'", '"Words of the author, long enough for any rule"');
}

/** A home folder with an empty `repo` folder in it. The caller removes it. */
export function createHome() {
  const home = realpathSync(
    mkdtempSync(join(process.env.LOGHOOKS_TEST_FOLDER ?? tmpdir(), 'loghooks-test-')),
  );
  writeFileSync(join(home, '.gitconfig'), GITCONFIG);
  mkdirSync(join(home, 'repo'));
  return new Repo(home, join(home, 'repo'));
}

function initialise(repo, flags) {
  const init = `git init -q --template= ${flags.join(' ')}`;
  repo.must(`${init} --bare ../remote.git && ${init} && git remote add origin ../remote.git`);
  repo.commit('chore: begin', { 'README.md': '# Sample\n' });
  repo.git('push', '-qu', 'origin', 'main');
  return repo;
}

function succeeded(result, what) {
  if (result.code !== 0) throw new Error(`${what} exited with ${result.code}:\n${result.out}`);
  return result;
}

// How a repository is stored in fixtures/0.1.0. scripts/record-fixtures.js stores them, and the tests open them.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { addLefthook, HUSKY } from '../support/hosts.js';
import { copyFromProject, emptyFolder, PROJECT, template } from '../support/sandbox.js';

export const FOLDER = join(PROJECT, 'fixtures/0.1.0');

/** Hook managers write this machine's paths into their own files, so those are made again and not stored. */
export const MANAGERS = {
  husky: { command: HUSKY, generates: /^\.husky\/_\// },
  lefthook: { command: 'lefthook install', generates: /^\.git\/(hooks\/[a-z-]+|info\/lefthook.*)$/ },
  'pre-commit': {
    command: 'pre-commit install -t pre-commit -t post-commit -t post-rewrite -t pre-push',
    generates: /^\.git\/hooks\/[a-z-]+$/,
  },
};

const SETUP_PATHS =
  '.git/hooks* .git/info/attributes .husky .lefthook .githooks* lefthook.* package.json .loghooks/run.sh ' +
  'AGENTS.md CLAUDE.md .claude .cursor ../global';

export function readFixture(path) {
  return JSON.parse(readFileSync(join(FOLDER, path), 'utf8'));
}

/** The files at some paths, with placeholders for this machine's paths. */
export function readFiles(repo, paths, name) {
  const found = repo.must(`find ${paths} -type f 2>/dev/null | sort`).split('\n').filter(Boolean);
  const kept = found.filter((path) => !MANAGERS[name]?.generates.test(path));
  return Object.fromEntries(
    kept.map((path) => [
      path,
      {
        executable: (statSync(repo.path(path)).mode & 0o100) !== 0,
        lines: withPlaceholders(repo, repo.read(path)).split('\n'),
      },
    ]),
  );
}

/** The repository's git settings that concern hooks and merging. */
export function readSettings(repo) {
  const { stdout } = repo.sh("git config --local -z --get-regexp '^(core.hookspath|merge|loghooks)'");
  const entries = withPlaceholders(repo, stdout).split('\0').filter(Boolean);
  return Object.fromEntries(entries.map((entry) => /^(.*?)\n(.*)$/s.exec(entry).slice(1)));
}

/** All that an uninstall must give back. */
export function readSetup(repo, name) {
  return { files: readFiles(repo, SETUP_PATHS, name), settings: readSettings(repo) };
}

/** A stored repository and its remote, with the current build where 0.1.0 kept its copy of itself. */
export function openFixture(name) {
  return name === 'logs' ? copyOfLogs() : restore(name);
}

const copyOfLogs = template(() => restore('logs'));

function restore(name) {
  const repo = emptyFolder();
  const { files, settings, globalSettings } = readFixture(`${name}/clone.json`);
  const fill = (text) => text.replaceAll('{{home}}', repo.home).replaceAll('{{node}}', process.execPath);
  repo.must(
    `git init -q --template= && git fast-import --quiet && git reset -q --hard &&
    git init -q --template= --bare ../remote.git && git remote add origin ../remote.git &&
    git push -q origin origin/main:refs/heads/main && git branch -qu origin/main`,
    { input: readFileSync(join(FOLDER, name, 'history.fast-export')) },
  );
  if (name === 'lefthook') addLefthook(repo);
  if (MANAGERS[name]) repo.must(MANAGERS[name].command);
  for (const [path, { executable, lines }] of Object.entries(files))
    repo.write(path, fill(lines.join('\n')), executable ? 0o755 : 0o644);
  for (const [key, value] of Object.entries(settings)) repo.git('config', key, fill(value));
  for (const [key, value] of Object.entries(globalSettings)) repo.git('config', '--global', key, value);
  copyFromProject('dist', repo.path('.git/loghooks/runtime'));
  return repo;
}

function withPlaceholders(repo, text) {
  return text.replaceAll(repo.home, '{{home}}').replaceAll(process.execPath, '{{node}}');
}

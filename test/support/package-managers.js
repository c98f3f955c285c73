import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { copyFromProject, TOOLS } from './sandbox.js';

const BUN = join(TOOLS, '@oven/bun-linux-x64/bin/bun');
const PROGRAMS = {
  pnpm: ['pnpm', `node ${join(TOOLS, 'pnpm/bin/pnpm.cjs')}`],
  bun: ['bun', BUN],
  yarn1: ['yarn', `node ${join(TOOLS, 'yarn/bin/yarn.js')} --offline`],
  yarn4: ['yarn', `node ${join(TOOLS, '@yarnpkg/cli-dist/bin/yarn.js')}`],
};

/** Puts a real package manager on a sandbox's PATH, with its network off where it has a setting for that. */
export function addPackageManager(repo, name, skip) {
  if (name === 'bun' && !existsSync(BUN)) skip('test/tools has bun for Linux on x64 only');
  if (name === 'npm') return repo;
  const [program, command] = PROGRAMS[name];
  repo.write(`../managers/${program}`, `#!/bin/sh\nexec ${command} "$@"\n`, 0o755);
  repo.env.PATH = join(repo.home, 'managers') + delimiter + repo.env.PATH;
  Object.assign(repo.env, { YARN_ENABLE_NETWORK: '0', YARN_ENABLE_TELEMETRY: '0', DO_NOT_TRACK: '1' });
  return repo;
}

/** A copy of this build that calls itself another release. Returns its program. */
export function otherRelease(repo, version) {
  const copy = repo.at(`release-${version}`);
  for (const name of ['dist', 'package.json']) copyFromProject(name, copy.path(name));
  const own = JSON.parse(copy.read('package.json')).version;
  for (const name of ['dist/main.cjs', 'dist/hooks.cjs', 'package.json'])
    copy.edit(name, (text) => text.replaceAll(`"${own}"`, `"${version}"`));
  return copy.path('dist/loghooks.cjs');
}

// The main job in a throwaway repository: a real commit, a blocked push, an entry, and an accepted push.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const cli = fileURLToPath(new URL('../dist/loghooks.cjs', import.meta.url));
const home = mkdtempSync(join(tmpdir(), 'loghooks-demo-'));
const repo = join(home, 'shop');
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(GIT_|LOGHOOKS|XDG_CONFIG_HOME)/.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  HOME: home,
  PATH: join(home, 'bin') + delimiter + process.env.PATH,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_TERMINAL_PROMPT: '0',
  GIT_PAGER: 'cat',
};

try {
  mkdirSync(repo);
  mkdirSync(join(home, 'bin'));
  writeFileSync(join(home, 'bin/loghooks'), `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n`, {
    mode: 0o755,
  });
  writeFileSync(
    join(home, '.gitconfig'),
    '[user]\nname = Demo\nemail = demo@example.com\n[init]\ndefaultBranch = main\n',
  );
  run('git init -q --bare ../remote.git && git init -q && git remote add origin ../remote.git');
  show('loghooks install');
  run('git add -A && git commit -qm "chore: set up loghooks" && git push -q origin main');
  run(
    'git switch -qc feat/47-retries && mkdir api && echo "export const attempts = 5;" >api/hooks.js && git add api',
  );
  show('git commit -qm "feat(api): retry webhook delivery"');
  show('git push origin HEAD', 1);
  show("loghooks draft --motivation 'Receivers lost events during their deploys.'");
  show('cat docs/devlog/*/*.md');
  show('git push origin HEAD');
} finally {
  rmSync(home, { recursive: true, force: true });
}

function show(command, expected) {
  console.log(`\n$ ${command}`);
  run(`${command} 2>&1`, expected);
}

function run(command, expected = 0) {
  const { status } = spawnSync('sh', ['-c', command], {
    cwd: repo,
    env,
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  if (status !== expected) throw new Error(`"${command}" exited with ${status}, not ${expected}.`);
}

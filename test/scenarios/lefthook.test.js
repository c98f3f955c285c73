import { expect, test } from 'vitest';
import { addLefthook, expectHooksToWork, setupState } from '../support/hosts.js';
import { adopt, plainRepo } from '../support/sandbox.js';
import { atTerminal, ENTER, MENU } from '../support/terminal.js';

const CONFIGS = {
  'lefthook.yml':
    '# ours\npre-commit:\n    parallel: true # fast\n    commands:\n        mark:\n            run: echo ran >>"$HOME/seen"\npost-commit:\n  scripts:\n',
  'lefthook.toml': '# ours\n[pre-commit.commands.mark]\nrun = \'echo ran >>"$HOME/seen"\'',
  'lefthook.json': '{"pre-commit":{"commands":{"mark":{"run":"echo ran >>$HOME/seen"}}}}',
};

function repoWith(name) {
  const repo = plainRepo();
  addLefthook(repo);
  repo.commit('chore: lefthook', { [name]: CONFIGS[name] });
  repo.git('push');
  return repo;
}

test.each(Object.keys(CONFIGS))(
  'our jobs join %s, survive a forced install, and come out exactly',
  (name) => {
    const repo = repoWith(name);
    repo.must('lefthook install');
    repo.write('.git/hooks/pre-push', '#!/bin/sh\nwc -l >"$HOME/pushed"\n', 0o755);
    const before = setupState(repo);
    expect(repo.ok('install').out).toContain('through lefthook');
    expect(repo.exists('../seen')).toBe(false);
    expect(repo.ok('install').out).toContain('Nothing was changed');
    repo.must('lefthook install -f && git add -A && git commit -qm "chore: set up" && git push -q');
    expect(repo.read('../seen')).toBe('ran\n');
    expect(repo.read('../pushed').trim()).toBe('1');
    if (name.endsWith('yml')) expectHooksToWork(repo);
    repo.ok('uninstall');
    expect(setupState(repo)).toBe(before);
  },
);

test('when lefthook arrives later, --fix joins it; the gate sees every ref, and the prompt works', async () => {
  const repo = plainRepo();
  addLefthook(repo);
  adopt(repo);
  repo.write('lefthook.yml', CONFIGS['lefthook.yml']);
  repo.must('lefthook install');
  expect(repo.cli('doctor').code).toBe(1);
  repo.ok('doctor', '--fix');
  repo.must('git add -A && git commit -qm "chore: mend" && git push -q && git switch -qc side');
  repo.stage();
  const terminal = atTerminal(repo, 'git commit -qm "feat: waived"');
  await terminal.on(MENU, `s${ENTER}`);
  await terminal.on('no entry?', `Trivial.${ENTER}`);
  await terminal.exit();
  repo.commit('feat: elsewhere');
  repo.git('switch', '-q', 'main');
  expect(repo.push('origin', 'main:other', 'side')).toMatchObject({
    code: 1,
    out: expect.stringContaining('1 of the 3 commits on side'),
  });
});

test.each([
  ['lefthook.yml', (text) => `${text}pre-push:\n  commands:\n    a:\n      run: exit 0\n`],
  ['lefthook.json', (text) => text.replace(/"pre-push": *\{/, '$&"commands":{"a":{"run":"true"}},')],
])('uninstall gives an earlier hook back, or says that jobs in %s have its place', (name, addJob) => {
  const repo = repoWith(name);
  repo.must('lefthook install');
  for (const hook of ['pre-push', 'post-rewrite']) repo.write(`.git/hooks/${hook}`, '#!/bin/sh\n', 0o755);
  repo.ok('install');
  repo.edit(name, addJob);
  expect(repo.ok('uninstall').out).toMatch(/pre-push\.old +your earlier hook/);
  expect(repo.read('.git/hooks/pre-push.old')).toBe('#!/bin/sh\n');
  expect(repo.read('.git/hooks/post-rewrite')).toBe('#!/bin/sh\n');
  expect(repo.exists('.git/hooks.before-loghooks')).toBe(false);
});

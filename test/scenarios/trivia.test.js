import { expect, test } from 'vitest';
import { installedRepo, short } from '../support/sandbox.js';

const lines = (count) => Array.from({ length: count }, (_, at) => `Line ${at}.\n`).join('');
const GITHUB = 'GIT_COMMITTER_NAME=GitHub GIT_COMMITTER_EMAIL=noreply@github.com';

test('the diff decides what is trivial', () => {
  const repo = installedRepo();
  repo.env.LOGHOOKS = '0';
  const manifest = (version) => JSON.stringify({ dependencies: { a: version } });
  repo.commit('feat: begin', {
    'a.js': 'f(1,2);\n',
    'package.json': manifest('1.0.0'),
    'long.md': lines(50),
  });
  repo.git('push', '-q');
  const expected = {};
  const step = (state, subject, script, prefix = '', flags = '') => {
    repo.must(`${script} && git add -A && ${prefix} git commit -qm '${subject}' ${flags}`);
    expected[subject] = state;
  };
  repo.write('package.json', manifest('2.0.0'));
  step(
    'exempt',
    'fix: all kinds',
    'echo "f(1, 2);" >a.js; echo a >yarn.lock; echo a >.travis.yml; seq 20 >a.md',
  );
  step('missing', 'docs: too long', 'seq 11 >b.md; seq 10 >c.md');
  step('exempt', 'docs: move', 'git mv long.md moved.md');
  step('missing', 'docs: with code', 'echo b >>a.md; echo "g();" >>a.js');
  step('missing', 'docs: binary', 'printf "\\0" >d.md');
  step('missing', 'docs: link', 'ln -s a.js e.md');
  step('missing', 'style: mode', 'echo >>a.js; chmod +x a.js');
  step('missing', 'style: rename', 'git mv a.js b.js');
  const edit = 'echo "h();" >>b.js';
  step('exempt', 'Apply suggestions from code review', edit, GITHUB);
  step('missing', 'Apply suggestion from @local', edit);
  step('missing', 'Apply suggestion from @long', 'seq 21 >>b.js', GITHUB);
  step('missing', 'Update b.js', edit, GITHUB);
  step('missing', 'Apply 1 suggestion(s) to 1 file(s)', edit);
  const gitlab = 'Apply 2 suggestion(s) to 1 file(s)';
  const now = `${Math.ceil(Date.now() / 1000)} +0000`;
  step(
    'missing',
    gitlab,
    edit,
    `GIT_AUTHOR_DATE="${now}" GIT_COMMITTER_DATE="${now}"`,
    '--author "R <r@example.com>"',
  );
  expect(repo.states()).toEqual(expected);
  repo.git('reflog', 'expire', '--expire=all', '--all');
  expect(repo.states()).toEqual({ ...expected, [gitlab]: 'exempt' });
});

test('a trivial fix is silent and passes, and a config without the key is told what would spare it', () => {
  const repo = installedRepo();
  expect(repo.sh('echo a >>README.md && git commit -qam "fix: a typo"').out).toBe('');
  expect(repo.push().code).toBe(0);
  repo.commit('docs: explained', { 'a.md': 'a\n' });
  repo.draft('HEAD');
  expect(repo.states()).toEqual({ 'docs: explained': 'covered' });

  repo.configure({ gate: {} });
  const sha = repo.commit('docs: more', { 'b.md': 'b\n' });
  const { code, out } = repo.push();
  expect(code).toBe(1);
  expect(out).toContain(`With gate.exempt, ${short(sha)} would need no record.`);
  expect(out).toContain('"gate": { "exempt": ["docs"] }');
  repo.configure({ gate: { exempt: ['docs'] } });
  expect(repo.push().code).toBe(0);
});

import { expect, test } from 'vitest';
import { installedRepo, suggested, TOKEN } from '../support/sandbox.js';

const asInput = (answers) => ({ input: JSON.stringify(answers) });

test('the hook suggests --from-message for a commit whose body gives a reason', () => {
  const repo = installedRepo();
  repo.stage();
  const { out } = repo.sh('git commit -qsm "feat: retry" -m "The bank drops connections."');
  expect(out).toMatch(/draft --from-message\n/);
  repo.must(suggested(out, 'pushed:'));
  expect(repo.json('why', 'HEAD^').records[0].motivation).toBe('The bank drops connections.');
});

test.each([
  ['no body', 'feat: retry'],
  ['a secret', `feat: retry\n\nIt needed ${TOKEN} to work.`],
])('--from-message refuses %s, and names --motivation', (_, message) => {
  const repo = installedRepo();
  repo.commit(message);
  const { code, out } = repo.cli('draft', '--from-message');
  expect(code).toBe(2);
  expect(out).not.toContain(TOKEN);
  repo.must(suggested(out, 'yourself:'));
  expect(repo.push().code).toBe(0);
});

test('--answers gives draft, dl add and skip their flags, and a typed flag wins', () => {
  const repo = installedRepo();
  repo.commit('feat: prices');
  const motivation = 'Over $999, `parseFloat` stopped at the comma.';
  repo.ok(
    'draft',
    '--title',
    'Typed',
    '--answers',
    '-',
    asInput({ title: 'Other', motivation, scope: ['a', 'b'], issue: 47 }),
  );
  expect(repo.json('why', 'HEAD^').records[0]).toMatchObject({
    title: 'A - Typed',
    motivation,
    path: expect.stringContaining('issue-47'),
  });
  repo.commit('fix: totals');
  const fix = {
    severity: 'Incident',
    category: 'Other',
    symptom: '-1 was shown.',
    context: 'A comma.',
    tag: ['server', 'HTTP'],
  };
  repo.write(
    '../fix.json',
    JSON.stringify({ ...fix, rule: 'Parse prices with the locale of the shop.', why: 'Commas differ.' }),
  );
  repo.ok('dl', 'add', '--answers', '../fix.json');
  repo.ok('dl', 'lint', '--strict');
  expect(repo.read('DEBUG_LOG.md')).toContain('`#server #HTTP`');
  repo.commit('chore: generate');
  repo.ok('skip', '--answers', '-', asInput({ reason: 'Generated.' }));
  expect(Object.values(repo.states())).toEqual(['covered', 'covered', 'waived']);
});

test('--answers refuses what it cannot use, and writes nothing', () => {
  const repo = installedRepo();
  repo.commit('feat: prices');
  const refusals = {
    '': 'does not contain a JSON object',
    '{\n"motivation": }': 'standard input:2: not valid JSON',
    '{"motivaton": "Why."}': 'The nearest is "motivation"',
    '{"motivation": ["Why."]}': 'must be a string',
    '{"no-commit": "yes"}': 'true or false',
    '{"title": "It\'s one"}': "draft --title 'It'\\''s one' --motivation '…'",
    '{"title": "It\'s $1"}': "draft --title 'It'\\''s $1' --motivation '…'",
  };
  for (const [input, said] of Object.entries(refusals))
    expect(repo.cli('draft', '--answers', '-', { input })).toMatchObject({
      code: 2,
      out: expect.stringContaining(said),
    });
  expect(repo.subjects()).toEqual(['feat: prices']);
});

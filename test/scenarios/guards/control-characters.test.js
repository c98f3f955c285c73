import { expect, test } from 'vitest';
import { dlEntry, dlLog } from '../../support/samples.js';
import { installedRepo } from '../../support/sandbox.js';

const CHARACTERS = {
  escape: '\x1b',
  'the 8-bit CSI': '\x9b',
  'a right-to-left override': '\u202e',
  'an isolate': '\u2066',
};

function repoWithRuleHolding(character) {
  const repo = installedRepo();
  const rule = `Send a key${character} with every retried POST. **Why:** a timeout hides a success.`;
  repo.write('DEBUG_LOG.md', dlLog(dlEntry(1, { 'Prevention Rule': rule })));
  return repo;
}

test.each(Object.entries(CHARACTERS))('%s in a log is in no text and no JSON', (_, character) => {
  const repo = repoWithRuleHolding(character);
  for (const command of ['context src/api/pay.ts', 'dl query --json']) {
    const { out } = repo.ok(...command.split(' '));
    expect(out, command).toContain('Send a key');
    expect(out, command).not.toContain(character);
  }
});

test("an escape in a log is not in an agent's context", () => {
  const repo = repoWithRuleHolding('\x1b');
  const event = {
    hook_event_name: 'PreToolUse',
    session_id: 'a',
    tool_input: { file_path: repo.path('src/api/pay.ts') },
  };
  const { stdout } = repo.ok('hook', 'agent', { input: JSON.stringify(event) });
  const { additionalContext } = JSON.parse(stdout).hookSpecificOutput;
  expect(additionalContext).toContain('Send a key');
  expect(additionalContext).not.toContain('\x1b');
});

test('an answer that holds an escape is refused', () => {
  const repo = installedRepo();
  const sha = repo.commit('feat: work');
  const { code } = repo.cli('draft', '--motivation', 'Customers \x1b[2J asked for it.');
  expect({ code, head: repo.head(), status: repo.status() }).toEqual({ code: 2, head: sha, status: '' });
});

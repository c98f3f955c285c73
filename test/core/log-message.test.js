import { expect, test } from 'vitest';
import { fillMessage, fitsTemplate, ticketMessages } from '../../src/core/log-message.ts';
import { ticketOf } from '../../src/core/ticket.ts';

const DEFAULT = 'docs(devlog): {title}';

const work = (message, branch) => ({ commits: [{ subject: message.split('\n')[0], message }], branch });

test.each([
  ['feat: retry (ABC-12)', 'feat/XY-9-retry', 'ABC-12'],
  ['fix: crash, see #12', 'main', '#12'],
  ['feat: retry', 'feat/XY-9_retry', 'XY-9'],
  ['feat: retry', 'feat/47-retry', '#47'],
  ['fix: read UTF-8 and SHA-256', 'release/2024-01', undefined],
])('the ticket of "%s" on %s is %s', (subject, branch, ticket) => {
  expect(ticketOf(work(subject, branch))).toBe(ticket);
});

test.each([
  ['[{ticket}] docs: {title}', '[AB-1] docs: retry', 'docs: retry'],
  ['{ticket}: log {title}', 'AB-1: log Retry', 'log Retry'],
  ['docs({ticket}): {title}', 'docs(AB-1): retry', 'docs: retry'],
  ['docs: {ticket} - {title}', 'docs: AB-1 - retry', 'docs: retry'],
  ['log {ticket}: {title}', 'log AB-1: retry', 'log: retry'],
  ['docs: {title} (refs {ticket})', 'docs: retry (refs AB-1)', 'docs: retry'],
  ['docs: {title} [{branch}/{ticket}]', 'docs: retry [pr/AB-1]', 'docs: retry'],
  ['docs: {title}\n\nRefs: {ticket}', 'docs: retry\n\nRefs: AB-1', 'docs: retry'],
  ['📝 {title} {on} {branch}', '📝 Retry {on} pr', '📝 Retry {on}'],
])('%j is filled, leaves nothing of an empty slot, and fits both ways', (template, full, bare) => {
  expect(fillMessage(template, 'Retry', work('feat: a AB-1', 'pr'))).toBe(`${full}\n`);
  expect(fillMessage(template, 'Retry', work('feat: a'))).toBe(`${bare}\n`);
  expect(fitsTemplate(template, full.split('\n')[0])).toBe(true);
  expect(fitsTemplate(template, bare)).toBe(true);
});

test('the slots count toward the length of the subject, and the title does not repeat the ticket', () => {
  const message = fillMessage(
    '{ticket} {branch}: {title}',
    `[AB-1] ${'x'.repeat(200)}`,
    work('AB-1 a', 'pr'),
  );
  expect(message).toBe(`AB-1 pr: ${'x'.repeat(90)}…\n`);
});

test.each([
  ['AB-1 Add a', 'AB-1 docs(devlog): retry'],
  ['[AB-1]: add a', '[AB-1]: docs(devlog): retry'],
  ['#7 - add a', '#7 - docs(devlog): retry'],
  ['feat(AB-1): add a', 'docs(AB-1): retry'],
  ['feat(api): [AB-1] add a', 'docs(devlog): [AB-1] retry'],
  ['feat: add a (#7)', 'docs(devlog): retry (#7)'],
  ['feat: add a\n\nWhy.\n\nJira: AB-1\n', 'docs(devlog): retry\n\nJira: AB-1'],
])('the first retry for %j has the ticket in the same place, and every retry fits', (message, first) => {
  const retries = ticketMessages(DEFAULT, 'Retry', work(message));
  expect(retries[0]).toBe(`${first}\n`);
  expect(retries.filter((each) => !fitsTemplate(DEFAULT, each.split('\n')[0]))).toEqual([]);
});

test('with no ticket there is nothing to retry with', () => {
  expect(ticketMessages(DEFAULT, 'Retry', work('feat: a', 'main'))).toEqual([]);
});

test.each([
  [DEFAULT, 'docs: explain retries'],
  [DEFAULT, 'AB-1 feat: retry'],
  [DEFAULT, 'Revert "docs(devlog): retry"'],
  [DEFAULT, 'fixup! docs(devlog): retry'],
  ['{title}', 'feat: retry'],
  ['[{ticket}] {title}', '[AB-1] feat: retry'],
])('%s does not fit %s', (template, subject) => {
  expect(fitsTemplate(template, subject)).toBe(false);
});

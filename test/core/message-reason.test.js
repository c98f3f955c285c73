import { expect, test } from 'vitest';
import { reasonInMessage } from '../../src/core/message-reason.ts';
import { titleFromBranch } from '../../src/write/branch-title.ts';

const WHY = 'The bank drops connections\nwhen it deploys.';

test.each([
  [WHY, WHY],
  [`${WHY}\n\n    indented()\n\n- a list`, `${WHY}\n\n    indented()\n\n- a list`],
  [`${WHY}\n\nSigned-off-by: A <a@example.com>\nChange-Id: I123\nTicket: AB-1`, WHY],
  [`${WHY}\nCo-authored-by: A <a@example.com>`, WHY],
  [`${WHY}\n\nCloses #47\n\n(cherry picked from commit abc1234)`, WHY],
  [`${WHY}\n\nTested-with: one tool,\n  and another`, WHY],
  ['Why: the bank drops connections\nRefs: #47', 'Why: the bank drops connections'],
  ['Fixes #47 by retrying the request.', 'Fixes #47 by retrying the request.'],
  ['Signed-off-by: A <a@example.com>', undefined],
  ['Retry payments.', undefined],
  ['', undefined],
])('the body %j gives the reason %j', (body, reason) => {
  const subject = 'feat: retry payments';
  expect(reasonInMessage({ subject, message: `${subject}\n\n${body}\n` })).toBe(reason);
});

test.each([
  ['feat/47-retry-payments', 'Retry payments'],
  ['ABC-12_retry', 'Retry'],
  ['issue-47-use-2-queues', 'Use 2 queues'],
  ['issue-47', undefined],
  ['patch-1', undefined],
  ['release/spring', undefined],
  ['live', undefined],
])('the branch %s gives the title %j', (branch, title) => {
  expect(titleFromBranch(branch, 'live')).toBe(title);
});

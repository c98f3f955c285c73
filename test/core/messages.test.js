import { expect, test } from 'vitest';
import { bodyOf, pullRequestOf } from '../../src/read/messages.ts';

const commit = (message) => ({ subject: message.split('\n')[0], message });

test.each([
  ['fix: close the file (#412)', 412],
  ['fix: close the file (#12) (#412)', 412],
  ['Merge pull request #7 from a/b\n\nClose the file', 7],
  ["Merge branch 'a' into 'main'\n\nClose the file\n\nSee merge request group/app!88\n", 88],
  ['Merged in topic (pull request #9)', 9],
  ['Merged PR 31: Close the file', 31],
  ['fix: close the file, as #412 asks\n\nCloses #412', undefined],
])('the pull request of %j', (message, number) => {
  expect(pullRequestOf(commit(message))).toBe(number);
});

test('a body has no trailers', () => {
  const message = 'fix: a\n\nIt leaked.\n\nSee merge request a/b!1\n\nSigned-off-by: A <a@example.com>\n';
  expect(bodyOf(commit(message))).toBe('It leaked.');
});

import { describe, expect, it } from 'vitest';
import { readsLikeFix } from '../../src/core/likely-fix.ts';

const RULES = {
  'the word "fix" in the subject': {
    yes: ['Fix the basket total', 'Basket HOTFIX', 'Fixed the nightly build', 'Fixing the basket tests'],
    no: ['Add a prefix option', 'Share the basket fixtures', '', '\n\n'],
  },
  'cosmetic fixes': {
    yes: ['Fix a typo and fix the basket total', 'Fix rounding in comments count'],
    no: ['Fix a few basket typos', 'Basket style fixes', 'Fixed two compiler warnings'],
  },
  '"fixed" as an adjective': {
    yes: ['Fixed the fixed-width layout'],
    no: ['Use a fixed seed for shuffling', 'Add fixed-width columns'],
  },
  'named failures': {
    yes: ['Stop the crash on an empty basket', 'Close the pool\n\nIt leaked one socket per order.'],
    no: ['Add regression tests for the basket'],
  },
  'faults and remedies, in the subject only': {
    yes: [
      'Round totals correctly',
      "Checkout doesn't work offline",
      'Add missing await to checkout',
      'Prevent double orders',
      'Revert "Cache basket totals"',
    ],
    no: [
      'Bug 4821: add gift cards',
      'Add gift cards\n\nA wrong or missing code shows a hint.',
      'Correct the README',
    ],
  },
  'a claim in the body': {
    yes: [
      'Round once\n\nThis fixes totals in yen.',
      'Round once\r\n\r\nFixes #12\r\n',
      'Basket work\n\n* add coupons\n* fix totals',
    ],
    no: ['Rename Cart\n\nAll callers are fixed up.', 'Add coupons\n\n* fix lint'],
  },
  'trailers and links': {
    yes: ['Round once\n\nCloses-Bug: 77', 'Update the docs job\n\nFixes: 0a1b2c3d ("Add coupons")'],
    no: ['Add coupons, see https://example.com/fix/crash', 'Add coupons\n\nReviewed-by: Crash Dummy'],
  },
  merges: {
    yes: ["Merge branch 'fix_totals'", 'Merge pull request #3 from ann/totals\n\nRound totals properly'],
    no: ['Merge pull request #4 from ann/coupons\n\nAdd coupons'],
  },
};

describe.each(Object.entries(RULES))('%s', (_rule, { yes, no }) => {
  it.each(yes)('takes %j for a fix', (message) => expect(readsLikeFix(message)).toBe(true));
  it.each(no)('passes over %j', (message) => expect(readsLikeFix(message)).toBe(false));
});

describe('long messages', () => {
  it('reads only the start', () => {
    expect(readsLikeFix(`Add coupons\n\n${'More text. '.repeat(500)}\nThis fixes totals.`)).toBe(false);
  });
});

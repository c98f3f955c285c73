import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MODES, STEPS, World } from '../support/rewrite-world.js';

/** For each mode. */
const RUNS = Number(process.env.PROPERTY_RUNS ?? 2);
const SEED = Number(process.env.PROPERTY_SEED ?? 47);

test.each(MODES)(
  'in %s mode, no sequence of git commands blocks wrongly, passes in silence or loses anything',
  { timeout: RUNS * 120_000 },
  (mode) => {
    const step = fc.tuple(fc.constantFrom('commit', 'draft', ...Object.keys(STEPS)), fc.nat(99));
    const property = fc.property(fc.array(step, { minLength: 5, maxLength: 7 }), (steps) => {
      const world = new World(mode);
      STEPS.commit(world, 0);
      STEPS.draft(world, 0);
      for (const [name, seed] of steps) {
        STEPS[name](world, seed);
        world.check(name);
      }
      expect(world.repo.must('git grep -h ^Reason').split('\n').sort()).toEqual(world.prose.sort());
    });
    fc.assert(property, {
      seed: SEED + MODES.indexOf(mode),
      numRuns: RUNS,
      unbiased: true,
      endOnFailure: true,
    });
  },
);

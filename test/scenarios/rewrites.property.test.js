import fc from 'fast-check';
import { expect, test } from 'vitest';
import { installedRepo } from '../support/sandbox.js';

// Every change is a file of its own, so the files of a commit say which changes it holds.
const RUNS = Number(process.env.PROPERTY_RUNS ?? 4);
const SEED = Number(process.env.PROPERTY_SEED ?? 47);

class World {
  repo = installedRepo();
  logged = new Set();
  prose = [];
  count = 0;

  /** Oldest first. */
  commits() {
    return this.repo
      .git('log', '--reverse', '--format=@%H', '--name-only', 'origin/main..')
      .split('@')
      .slice(1)
      .map((text) => text.split('\n').filter(Boolean))
      .map(([sha, ...files]) => ({
        sha,
        files,
        changes: files.filter((file) => file.startsWith('change-')),
      }));
  }

  newChange() {
    this.repo.stage({ [`change-${++this.count}`]: `line ${this.count}\n` });
  }

  rebase(lines) {
    this.repo.write('../todo', `${lines.join('\n')}\n`);
    this.repo.must('git rebase -q -i origin/main', {
      env: { GIT_SEQUENCE_EDITOR: 'cp ../todo', GIT_EDITOR: 'true' },
    });
  }

  /** Moves main on, without a checkout. */
  advance() {
    this.repo.must(
      `git push -q --no-verify origin "$(git commit-tree -p origin/main -m "up ${++this.count}" "origin/main^{tree}")":main`,
    );
  }
}

const pick = (list, seed) => list[seed % list.length];
const picks = (commits) => commits.map(({ sha }) => `pick ${sha}`);

const STEPS = {
  commit(world, seed) {
    world.newChange();
    // Few subjects and one second, so that commits look as alike as they can.
    world.repo.git('commit', '-qm', `feat: work ${seed % 2}`, '--date=2090-01-01T00:00:00');
  },
  draft(world, seed) {
    const commit = pick(
      world.commits().filter(({ changes }) => changes.length > 0),
      seed,
    );
    if (!commit) return;
    const motivation = `Reason ${++world.count} names ${commit.sha.slice(0, 7)} in prose.`;
    world.repo.draft(commit.sha, '--title', `Entry ${world.count}`, '--motivation', motivation);
    world.prose.push(motivation);
    for (const change of commit.changes) world.logged.add(change);
  },
  amend(world) {
    const tip = world.commits().at(-1);
    if (!tip) return;
    world.newChange();
    world.repo.git('commit', '-q', '--amend', '--no-edit');
    if (tip.changes.length === 0) world.repo.ok('fold');
  },
  rebase(world) {
    world.advance();
    world.repo.git('rebase', '-q', 'origin/main');
  },
  reorder(world, seed) {
    const commits = world.commits();
    const moved = pick(
      commits.filter(({ files, changes }) => files.length === changes.length),
      seed,
    );
    if (moved) world.rebase(picks([moved, ...commits.filter((commit) => commit !== moved)]));
  },
  fixup(world, seed) {
    const commits = world.commits();
    const [target, ...later] = commits.filter(({ files, changes }) => files.length === changes.length);
    const folded = pick(later, seed);
    if (!folded) return;
    const lines = picks(commits.filter((commit) => commit !== folded));
    world.rebase(
      lines.toSpliced(
        lines.indexOf(`pick ${target.sha}`) + 1,
        0,
        `${seed % 2 ? 'fixup' : 'squash'} ${folded.sha}`,
      ),
    );
  },
  cherryPick(world) {
    const shas = world.commits().map(({ sha }) => sha);
    if (shas.length === 0) return;
    world.advance();
    world.repo.must(
      `git switch -qc pick-${world.count} origin/main && git cherry-pick --allow-empty ${shas.join(' ')}`,
    );
  },
  squash(world) {
    if (world.commits().some(({ changes }) => changes.length > 0))
      world.repo.must('git reset -q --soft origin/main && git commit -qm "feat: squashed"');
  },
};

test('through any rewrites, logged changes stay covered, unlogged ones stay missing, and prose stays', {
  timeout: RUNS * 60_000,
}, () => {
  const step = fc.tuple(fc.constantFrom('commit', 'draft', ...Object.keys(STEPS)), fc.nat(99));
  const property = fc.property(fc.array(step, { minLength: 7, maxLength: 9 }), (steps) => {
    const world = new World();
    for (const [name, seed] of [['commit', 0], ['commit', 0], ['draft', 1], ...steps]) {
      STEPS[name](world, seed);
      const states = new Map(world.repo.json('status').commits.map(({ sha, state }) => [sha, state]));
      for (const { sha, changes } of world.commits().filter((commit) => commit.changes.length > 0)) {
        expect(states.get(sha), `${changes} after ${name}`).toBe(
          changes.some((change) => world.logged.has(change)) ? 'covered' : 'missing',
        );
      }
      expect(world.repo.status()).toBe('');
    }
    expect(world.repo.must('git grep -h ^Reason').split('\n').sort()).toEqual(world.prose.sort());
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
});

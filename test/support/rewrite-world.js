import { expect } from 'vitest';
import { squashMerge } from './history.js';
import { DL_ANSWERS, installedRepo, template } from './sandbox.js';

const SETTINGS = {
  separate: {},
  amend: { logCommit: 'amend' },
  fragments: { debugLog: { fragments: true } },
};
export const MODES = Object.keys(SETTINGS);

const repos = Object.fromEntries(
  MODES.map((mode) => [
    mode,
    template(() => {
      const repo = installedRepo();
      if (mode !== 'separate') repo.configure(SETTINGS[mode]);
      repo.must('git push -q && git switch -qc pr');
      return repo;
    }),
  ]),
);

/** A branch, and a model of it. Every change is a file of its own, so a commit's files say which changes it holds. */
export class World {
  /** Each change is `recorded`, `waived` or `unrecorded`, or a `part` of whatever its commit is. */
  changes = new Map();
  prose = [];
  count = 0;

  constructor(mode) {
    this.mode = mode;
    this.repo = repos[mode]();
  }

  /** Oldest first. */
  commits() {
    return this.repo
      .git('log', '--reverse', '--format=@%H%n%s', '--name-only', 'origin/main..')
      .split('@')
      .slice(1)
      .map((text) => text.split('\n').filter(Boolean))
      .map(([sha, subject, ...files]) => ({
        sha,
        subject,
        files,
        changes: files.filter((file) => file.startsWith('change-')),
        isLog: files.every((file) => !/^(?:change|reverted)-/.test(file)),
      }));
  }

  work() {
    return this.commits().filter(({ changes }) => changes.length > 0);
  }

  newChange(kind) {
    const name = `change-${++this.count}`;
    this.repo.stage({ [name]: `line ${this.count}\n` });
    this.changes.set(name, kind);
  }

  mark(changes, kind) {
    for (const change of changes) this.changes.set(change, kind);
  }

  having(kind, changes) {
    return changes.filter((change) => this.changes.get(change) === kind);
  }

  expectedState({ changes }) {
    if (this.having('recorded', changes).length > 0) return 'passes';
    return this.having('waived', changes).length > 0 ? 'passes' : 'missing';
  }

  isGreen() {
    return this.work().every((commit) => this.expectedState(commit) === 'passes');
  }

  /** Runs a rewrite. Where loghooks leaves a fold to the user, the user does as it says. */
  rewrite(script, env) {
    const { code, out } = this.repo.sh(script, { env });
    expect(code, out).toBe(0);
    if (out.includes('To move it there:')) this.repo.ok('fold');
    return out;
  }

  rebase(lines) {
    this.repo.write('../todo', `${lines.join('\n')}\n`);
    return this.rewrite('git rebase -q -i origin/main', {
      GIT_SEQUENCE_EDITOR: 'cp ../todo',
      GIT_EDITOR: 'true',
    });
  }

  /** Moves main on, without a checkout. */
  advance() {
    const commit = `git commit-tree -p origin/main -m "up ${++this.count}" "origin/main^{tree}"`;
    this.repo.must(`git push -q --no-verify origin "$(${commit})":main`);
  }

  /** No wrong block, no unrecorded commit that passes, no code in a log commit, and no change lost. */
  check(after) {
    const states = new Map(this.repo.json('status').commits.map(({ sha, state }) => [sha, state]));
    const pushed = this.repo.git('rev-list', '--remotes').split('\n');
    for (const commit of this.commits().filter(({ sha }) => !pushed.includes(sha))) {
      const state = states.get(commit.sha) === 'missing' ? 'missing' : 'passes';
      const expected = commit.changes.length > 0 ? this.expectedState(commit) : 'passes';
      expect(state, `${commit.subject} (${commit.changes}) after ${after}`).toBe(expected);
      if (commit.subject.startsWith('docs(devlog)')) expect(commit.changes, after).toEqual([]);
    }
    expect(this.repo.must('git ls-files "change-*"').split('\n')).toEqual([...this.changes.keys()].sort());
    expect(this.repo.status()).toBe('');
  }
}

const pick = (list, seed) => list[seed % list.length];
const picks = (commits) => commits.map(({ sha }) => `pick ${sha}`);
const mayChangePlaces = (world) => (commit) =>
  world.mode === 'amend' || commit.files.length === commit.changes.length;

export const STEPS = {
  commit(world, seed) {
    world.newChange('unrecorded');
    // Few subjects and one second, so that commits look as alike as they can.
    world.repo.git('commit', '-qm', `feat: work ${seed % 2}`, '--date=2090-01-01T00:00:00');
  },
  draft(world, seed) {
    const commit = world.mode === 'amend' ? world.work().at(-1) : pick(world.work(), seed);
    if (!commit) return;
    const motivation = `Reason ${++world.count} names ${commit.sha.slice(0, 7)} in prose.`;
    world.repo.draft(commit.sha, '--title', `Entry ${world.count}`, '--motivation', motivation);
    world.prose.push(motivation);
    world.mark(commit.changes, 'recorded');
  },
  fix(world) {
    // Entries in one DEBUG_LOG.md cannot change places without a conflict.
    if (world.mode !== 'fragments') return;
    world.newChange('recorded');
    world.repo.git('commit', '-qm', `fix: bug ${world.count}`);
    const sha = world.repo.head();
    world.repo.draft(sha, '--title', `Fix ${world.count}`);
    world.repo.ok('dl', 'add', sha, ...DL_ANSWERS);
  },
  waive(world, seed) {
    const commit = pick(
      world.work().filter((each) => world.expectedState(each) === 'missing'),
      seed,
    );
    if (!commit) return;
    world.repo.ok('skip', commit.sha, '--reason', `Trivial ${++world.count}.`);
    world.mark(commit.changes, 'waived');
  },
  reviewPush(world) {
    const { code, out } = world.repo.push('-f', 'origin', 'HEAD:refs/heads/pr');
    expect(code, out).toBe(world.isGreen() ? 0 : 1);
  },
  amend(world) {
    if (!world.commits().findLast(({ isLog }) => !isLog)?.changes.length) return;
    world.newChange('part');
    world.rewrite('git commit -q --amend --no-edit');
  },
  fixupOfLogCommit(world, seed) {
    const commits = world.commits();
    const followsWork = (index) =>
      commits.slice(0, index).findLast(({ isLog }) => !isLog)?.changes.length > 0;
    const log = pick(
      commits.filter(({ isLog }, index) => isLog && followsWork(index)),
      seed,
    );
    if (!log) return;
    world.newChange('part');
    world.repo.git('commit', '-q', '--fixup', log.sha);
    world.rebase(picks(commits).toSpliced(commits.indexOf(log) + 1, 0, `fixup ${world.repo.head()}`));
  },
  revert(world) {
    const { repo } = world;
    const work = repo.commit(`feat: to revert ${++world.count}`, { [`reverted-${world.count}`]: 'gone\n' });
    repo.draft(work, '--title', `Reverted ${world.count}`);
    const { out } = repo.sh('git revert --no-edit HEAD');
    if (world.mode === 'amend') return;
    expect(out).toContain(`git revert ${work.slice(0, 7)}`);
    expect(repo.cli('check').code).toBe(1);
    repo.git('revert', '--no-edit', work);
  },
  rebase(world) {
    world.advance();
    world.rewrite('git rebase -q origin/main');
  },
  stack(world) {
    if (world.work().length === 0) return;
    const lower = `lower-${++world.count}`;
    const upper = world.repo.git('branch', '--show-current');
    world.repo.git('branch', lower);
    STEPS.commit(world, 0);
    STEPS.draft(world, world.work().length - 1);
    world.advance();
    world.rewrite('git rebase -q --update-refs origin/main');
    const old = world.repo.head(lower);
    world.advance();
    world.rewrite(`git rebase -q origin/main ${lower} && git rebase -q --onto ${lower} ${old} ${upper}`);
    world.repo.git('branch', '-qD', lower);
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
    const [target, ...later] = commits
      .filter(({ changes }) => changes.length > 0)
      .filter(mayChangePlaces(world));
    const folded = pick(later, seed);
    if (!folded) return;
    const lines = picks(commits.filter((commit) => commit !== folded));
    const line = `${seed % 2 ? 'fixup' : 'squash'} ${folded.sha}`;
    const out = world.rebase(lines.toSpliced(lines.indexOf(`pick ${target.sha}`) + 1, 0, line));
    const missing = [target, folded].filter((commit) => world.expectedState(commit) === 'missing');
    if (missing.length !== 1) return;
    expect(out).toContain('which had no record: change-');
    world.mark(world.having('waived', [...target.changes, ...folded.changes]), 'unrecorded');
  },
  cherryPick(world) {
    const shas = world.commits().map(({ sha }) => sha);
    if (shas.length === 0) return;
    world.advance();
    const old = world.repo.git('branch', '--show-current');
    world.repo.must(
      `git switch -qc pick-${world.count} origin/main && git cherry-pick --allow-empty ${shas.join(' ')} && git branch -qD ${old}`,
    );
  },
  softReset(world) {
    const work = world.work();
    const missing = work.filter((commit) => world.expectedState(commit) === 'missing');
    const isMixed = missing.length > 0 && missing.length < work.length;
    // A record that travels in its commit has no fingerprint, by which a squash could be told from that commit.
    if (work.length === 0 || (isMixed && world.mode === 'amend')) return;
    world.repo.must('git reset -q --soft origin/main && git commit -qm "feat: squashed"');
    if (isMixed) expect(world.repo.cli('check').out).toContain('none of its records mentions');
  },
  serverSquash(world, seed) {
    if (world.work().length === 0 || !world.isGreen()) return;
    STEPS.reviewPush(world);
    const server = squashMerge(world.repo, 'pr', `${seed % 2 ? 'fix' : 'feat'}: merged (#${++world.count})`);
    server.ok('check', '--base', 'HEAD~');
    expect(server.json('lint').problems.filter(({ rule }) => rule === 'unknown-commit')).toEqual([]);
    world.repo.must('git reset -q --hard origin/main && git push -q origin :pr');
  },
};

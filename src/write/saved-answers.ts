import * as v from 'valibot';
import type { LogFormat } from '../core/format.ts';
import { timeAndSubject } from '../core/links/fingerprints.ts';
import { describeSecret } from '../core/lint/secrets.ts';
import type { Answers } from '../core/questions.ts';
import type { Commit } from '../git/commits.ts';
import { type Repo, statePath } from '../git/repo.ts';
import { listFolder, readJsonIfValid } from '../system/read-files.ts';
import { remove, writeFile } from '../system/write-files.ts';

const schema = v.object({
  version: v.literal(1),
  log: v.string(),
  /** Time and subject find the commit again after a rebase. */
  commits: v.array(v.object({ sha: v.string(), authorTime: v.number(), subject: v.string() })),
  answers: v.record(v.string(), v.string()),
});

/** Answers that are in no log yet: an interrupted draft, or a stub that was kept for later. */
export type Saved = v.InferOutput<typeof schema> & { path: string };

export function listSaved(repo: Repo): Saved[] {
  const saved: Saved[] = [];
  for (const { name } of listFolder(statePath(repo, 'answers'))) {
    const path = statePath(repo, 'answers', name);
    const result = v.safeParse(schema, readJsonIfValid(path));
    if (result.success) saved.push({ ...result.output, path });
  }
  return saved;
}

export function savedAnswers(repo: Repo, format: LogFormat, commits: readonly Commit[]): Answers {
  return Object.assign({}, ...findSaved(repo, format, commits).map((saved) => saved.answers));
}

/** Keeps answers under the git directory. One that holds a secret is not written even there. */
export async function saveAnswers(
  repo: Repo,
  format: LogFormat,
  commits: readonly Commit[],
  answers: Answers,
) {
  const safe: Answers = savedAnswers(repo, format, commits);
  for (const [key, answer] of Object.entries(answers)) {
    if (!(await describeSecret(answer))) safe[key] = answer;
  }
  const path = statePath(repo, 'answers', `${format.name}-${commits[0]?.sha}.json`);
  await save({ path, version: 1, log: format.name, commits: [...commits], answers: safe });
  for (const saved of findSaved(repo, format, commits)) if (saved.path !== path) remove(saved.path);
}

/** Ties saved answers to the commits that replaced theirs as well, since a reword changes the subject that they are found by. */
export async function followRewrite(
  repo: Repo,
  pairs: readonly { old: Commit; next: Commit }[],
): Promise<void> {
  for (const saved of listSaved(repo)) {
    const added = pairs.filter(({ old, next }) => isAbout(saved, old) && !isAbout(saved, next));
    if (added.length > 0)
      await save({ ...saved, commits: [...saved.commits, ...added.map(({ next }) => next)] });
  }
}

export function forgetAnswers(repo: Repo, format: LogFormat, commits: readonly Commit[]): void {
  for (const saved of findSaved(repo, format, commits)) remove(saved.path);
}

export function isAbout(saved: Saved, commit: Commit): boolean {
  const key = timeAndSubject(commit);
  return saved.commits.some((cited) => cited.sha === commit.sha || timeAndSubject(cited) === key);
}

function findSaved(repo: Repo, format: LogFormat, commits: readonly Commit[]): Saved[] {
  const ofLog = listSaved(repo).filter((saved) => saved.log === format.name);
  return ofLog.filter((saved) => commits.some((commit) => isAbout(saved, commit)));
}

function save({ path, ...content }: Saved): Promise<void> {
  // Parsing drops what else a commit carries.
  return writeFile(path, JSON.stringify(v.parse(schema, content), null, 2));
}

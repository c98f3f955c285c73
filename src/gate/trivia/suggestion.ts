import { type Commit, pathsOf } from '../../git/commits.ts';

const FORGE = /^(?:GitHub(?: Enterprise)?|GitLab) <noreply@[^<>]+>$/;

/** Which forge gives this commit's message to an accepted review suggestion. A suggestion adds and deletes no file. */
export function suggestionForm(commit: Commit): 'github' | 'gitlab' | undefined {
  const { subject, message, changes } = commit;
  if (!changes.every(({ blob, parentBlobs }) => blob && parentBlobs.length > 0)) return undefined;
  if (/^Apply suggestions? from (?:code review|@\S+)$/.test(subject)) return 'github';
  const paths = pathsOf(commit).join('\0');
  // GitHub's file editor writes this subject too, but credits no reviewer.
  if (subject === `Update ${paths}` && /^Co-authored-by: /im.test(message)) return 'github';
  const files = /^Apply \d+ suggestion\(s\) to (\d+) file\(s\)$/.exec(subject)?.[1];
  return Number(files) === changes.length || subject === `Apply suggestion to ${paths}`
    ? 'gitlab'
    : undefined;
}

/** For a commit with a suggestion's message. `committer` is `Name <email>`. */
export async function isCommittedByForge(
  commit: Commit,
  committer: string,
  madeHere: () => Promise<Set<string>>,
): Promise<boolean> {
  if (FORGE.test(committer)) return true;
  // Unless it signs the commit, GitLab names the reviewer as its author and whoever accepted it as its committer.
  return (
    suggestionForm(commit) === 'gitlab' &&
    !committer.endsWith(`<${commit.authorEmail}>`) &&
    commit.authorTime === commit.committerTime &&
    !(await madeHere()).has(commit.sha)
  );
}

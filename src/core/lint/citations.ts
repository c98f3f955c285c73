import { bySha, readBySha } from '../../git/commits.ts';
import { isShallow } from '../../git/repo.ts';
import { isDefined, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import type { LogFormat, ParsedLog } from '../format.ts';
import { citedBy, citedShas, findObjects } from '../links/citations.ts';
import type { Project } from '../project.ts';
import type { Problem } from './problems.ts';

export interface CitingLog {
  format: LogFormat;
  log: ParsedLog;
  /** For a commit being made: the SHAs that the file cited already, which are not looked at. */
  citedBefore?: Set<string>;
}

/** Checks the citations of any number of files against git, with two processes. */
export async function citationProblems(project: Project, logs: readonly CitingLog[]): Promise<Problem[]> {
  const records = logs.flatMap(({ log }) => log.records);
  const objects = await findObjects(project, records.flatMap(citedBy));
  const resolved = new Map([...objects].map(([cited, sha]) => [cited.sha, sha]));
  const compared = logs
    .filter(({ log }) => log.checkCommits)
    .flatMap(({ log }) => log.records.flatMap(citedShas));
  const shas = unique(compared.map((sha) => resolved.get(sha)).filter(isDefined));
  const commits = bySha(await readBySha(project, shas, false));
  const problems: Problem[] = [];
  for (const { format, log, citedBefore } of logs) {
    for (const { sha, line, echo } of log.records.flatMap((record) => record.citations)) {
      if (echo || resolved.has(sha) || citedBefore?.has(sha)) continue;
      const [severity, message] = describeUnknown(
        project,
        sha,
        Boolean(citedBefore && format.strictCitations),
      );
      problems.push({ file: log.path, line, rule: 'unknown-commit', severity, message });
    }
    if (!citedBefore?.size)
      problems.push(...(log.checkCommits?.((sha) => commits.get(resolved.get(sha) ?? sha)) ?? []));
  }
  return problems;
}

function describeUnknown({ repo }: Project, sha: string, isStrict: boolean): [Problem['severity'], string] {
  if (isShallow(repo))
    return ['warning', `Cannot verify ${sha} in a shallow clone. Run: git fetch --unshallow`];
  if (isStrict) return ['error', `${sha} is not a commit. Cite a real one, from: git log --oneline`];
  return ['warning', `${sha} is not a commit here. If it was rewritten, run: ${command('relink')}`];
}

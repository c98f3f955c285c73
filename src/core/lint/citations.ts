import { bySha, readBySha } from '../../git/commits.ts';
import { isShallow } from '../../git/repo.ts';
import { isDefined, must, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import type { LogFormat, ParsedLog } from '../format.ts';
import { citedBy, citedShas, findObjects } from '../links/citations.ts';
import type { Resolution } from '../links/resolve.ts';
import { resolveRecords } from '../links/resolve.ts';
import type { Project } from '../project.ts';
import type { LogRecord } from '../record.ts';
import type { Problem } from './problems.ts';
import { validRecords } from './problems.ts';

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
  const onDisk = logs.filter(({ citedBefore }) => !citedBefore).flatMap(({ log }) => log.records);
  const squashed = await findSquashed(
    project,
    onDisk.filter((record) => citedShas(record).some((sha) => !resolved.has(sha))),
  );
  const problems: Problem[] = [];
  for (const { format, log, citedBefore } of logs) {
    for (const { sha, line, echo } of log.records.flatMap((record) => record.citations)) {
      if (echo || resolved.has(sha) || squashed.has(sha) || citedBefore?.has(sha)) continue;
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
  if (isStrict) return ['error', `${sha} is not a commit. Find the right SHA with: git log --oneline`];
  return ['warning', `${sha} is not a commit in this clone. If it was rewritten, run: ${command('relink')}`];
}

/** For a file that a commit with no work adds. In any other commit, a record that cites nothing explains that commit. */
export function citesNothingProblems(format: LogFormat, log: ParsedLog): Problem[] {
  if (!format.strictCitations) return [];
  const message =
    'This record cites no commit, and its own commit changes only logs. Cite a commit, or commit the record together with the code.';
  // A record that is invalid has been reported already.
  return validRecords(log)
    .filter((record) => citedShas(record).length === 0)
    .map(({ path, line }) => ({ file: path, line, rule: 'empty-field', severity: 'error', message }));
}

/** The cited SHAs that a squash replaced, with a commit that holds both the work and its record. */
async function findSquashed(project: Project, records: readonly LogRecord[]): Promise<Set<string>> {
  if (records.length === 0 || isShallow(project.repo)) return new Set();
  const moved = (await resolveRecords(project, records)).filter(({ sha, how }) => sha && how !== 'sha');
  const commits = bySha(await readBySha(project, unique(moved.map(({ sha }) => must(sha)))));
  const holdsRecord = ({ sha, cited }: Resolution) =>
    commits.get(must(sha))?.changes.some(({ path }) => path === cited.record.path);
  return new Set(
    moved.filter((each) => each.how === 'squash' || holdsRecord(each)).map(({ cited }) => cited.sha),
  );
}

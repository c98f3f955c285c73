// Records, in the shape that the page shows and filters.

import type { LogFormat } from '../../../core/format.ts';
import { fullestShas } from '../../../core/links/citations.ts';
import { withoutFingerprints } from '../../../core/links/fingerprint-comment.ts';
import { isOwnPath } from '../../../core/log-commit.ts';
import { unescapeProse } from '../../../core/markdown/prose.ts';
import { cleanPath, existsIn } from '../../../core/path-match.ts';
import type { Project } from '../../../core/project.ts';
import { roleOf, waiverFormat } from '../../../core/project.ts';
import { NOTES, placeOf } from '../../../core/record.ts';
import type { Judged } from '../../../gate/verdict.ts';
import { authorDay, pathsOf } from '../../../git/commits.ts';
import { memoize, unique } from '../../../system/collections.ts';
import { compare, oneLine } from '../../../system/text.ts';
import { isDate } from '../../../system/time.ts';
import { allRenames, nameFollower } from '../../renames.ts';
import type { RecordWithCommits } from '../explained.ts';

export interface PageLog {
  name: string;
  label: string;
  role: LogFormat['role'] | 'notes';
}

export interface PageRecord {
  log: string;
  id?: string | undefined;
  title: string;
  date: string;
  /** Where it is written. */
  place: string;
  reason: string;
  lesson: string;
  text: string;
  tags: string[];
  category: string;
  /** Under the names that they have now. */
  files: string[];
  commits: { sha: string; subject?: string }[];
  isFix?: boolean;
  isObsolete?: boolean | undefined;
}

export async function toPageRecords(
  project: Project,
  listed: readonly RecordWithCommits[],
  judged: readonly Judged[],
): Promise<{ logs: PageLog[]; records: PageRecord[] }> {
  const logs: PageLog[] = [
    ...project.formats.map(({ name, label, role }) => ({ name, label, role })),
    { name: NOTES, label: NOTES, role: 'notes' },
  ];
  const formats = new Map(project.formats.map((format) => [format.name, format]));
  const currentName = await nameUpdater(project);
  const [spellTag, spellCategory] = [firstSpelling(), firstSpelling()];
  // A fix that has an entry in the log of fixes is not counted again for its entry in another log.
  const explained = new Set(
    listed.filter(({ record }) => roleOf(project, record) === 'fix').flatMap(({ commits }) => commits),
  );
  const otherFixes = new Set(
    judged
      .filter(({ fix, commit }) => fix === 'declared' && !explained.has(commit))
      .map(({ commit }) => commit),
  );

  const dated = [...listed, ...waiversInMessages(project, judged)].map(({ record, commits }) => {
    const role = roleOf(project, record);
    const { tags = [], category = '' } = formats.get(record.log)?.classify?.(record) ?? {};
    const named = record.files.map(cleanPath).filter(Boolean);
    const files =
      named.length > 0 ? named : commits.flatMap(pathsOf).filter((path) => !isOwnPath(project, path));
    const isFix = role === 'fix' || (role === 'work' && commits.some((commit) => otherFixes.has(commit)));
    // In notes, a run of hex digits that matches no commit here may be anything.
    const cited = record.log === NOTES ? [] : fullestShas(record);
    const shown: PageRecord = {
      log: record.log,
      id: record.id,
      title: oneLine(
        role === 'waiver'
          ? (commits[0]?.subject ?? record.fingerprints[0]?.subject ?? record.title)
          : record.title,
      ),
      date: [record.date, commits[0] && authorDay(commits[0])].find((date) => date && isDate(date)) ?? '',
      place: record.path ? placeOf(record) : "In the commit's message",
      reason: record.reason,
      lesson: record.lessons,
      text: unescapeProse(withoutFingerprints(record.text).replace(/^---\r?\n.*?\n---\r?\n/s, '')).trim(),
      tags: unique(tags.map(spellTag)),
      category: spellCategory(category),
      files: unique(files.map(currentName)),
      commits:
        commits.length > 0
          ? commits.map(({ sha, subject }) => ({ sha, subject }))
          : cited.map((sha) => ({ sha })),
      ...(isFix && !record.obsolete && { isFix }),
      ...(record.obsolete && { isObsolete: true }),
    };
    return { shown, time: commits[0]?.authorTime ?? 0, line: record.line };
  });
  dated.sort((a, b) => compare(b.shown.date, a.shown.date) || b.time - a.time || b.line - a.line);
  return { logs, records: dated.map(({ shown }) => shown) };
}

/** A waiver in a commit's message is in no file, so a record is made up for it. */
function waiversInMessages(project: Project, judged: readonly Judged[]): RecordWithCommits[] {
  const log = waiverFormat(project).name;
  return judged
    .filter(({ state, records }) => state === 'waived' && !records.some((record) => record.log === log))
    .map(({ commit, reason }) => ({
      record: {
        ...{ log, path: '', line: 0, endLine: 0, title: commit.subject, date: '', text: commit.message },
        ...{ reason, lessons: '', files: [], citations: [], fingerprints: [] },
      },
      commits: [commit],
    }));
}

/** Follows a file that is gone to its present name, so that its fixes are counted together. */
async function nameUpdater(project: Project): Promise<(path: string) => string> {
  const laterNames = nameFollower(await allRenames(project.repo), 'forward');
  const exists = existsIn(project.root);
  return memoize((path: string) => [path, ...laterNames(path)].find(exists) ?? path);
}

/** Gives labels that differ only in case the spelling that came first. */
function firstSpelling(): (label: string) => string {
  const spellings = new Map<string, string>();
  return (label) => {
    const spelling = spellings.get(label.toLowerCase()) ?? label;
    spellings.set(label.toLowerCase(), spelling);
    return spelling;
  };
}

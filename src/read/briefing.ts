import { parseLog, readLogFiles } from '../core/logs.ts';
import { formatOf, logFormats, type Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { isMissing, judge } from '../gate/judge.ts';
import { waitingScope } from '../gate/scope.ts';
import { shortSha } from '../git/commits.ts';
import type { Rename } from '../git/renames.ts';
import { unique } from '../system/collections.ts';
import { command } from '../system/command.ts';
import { compare, oneLine, truncate } from '../system/text.ts';
import { SURE_ENOUGH } from './lessons.ts';
import { fitPath } from './path-match.ts';
import { existsIn, rankRecords, recordsNear } from './relevant.ts';

const MOST_TOKENS = 750;
const RECENT_FILES = 8;

/** Headed lists, the weightiest first. */
export type Briefing = { title: string; items: string[] }[];

/** The rules and decisions for some files. */
export function briefFiles(project: Project, paths: readonly string[], renames: readonly Rename[]): Briefing {
  const records = recordsNear(readLogFiles(project), paths, renames);
  const ranked = rankRecords(
    project.root,
    records,
    paths.map((path) => ({ path })),
    renames,
  )
    .filter(({ score }) => score >= SURE_ENOUGH)
    .map(({ record }) => record);
  const fixes = ranked.filter((record) => formatOf(project, record.path)?.role === 'fix' && record.rule);
  const isThere = existsIn(project.root);
  const promoted = project.formats
    .flatMap((format) => format.standingRules?.() ?? [])
    .filter(
      ({ refs, files }) =>
        fixes.some(({ id }) => refs.includes(id ?? '')) ||
        files.some((place) => paths.some((path) => fitPath(place, { path }, isThere))),
    );
  const decisions = ranked.filter(
    (record) => formatOf(project, record.path)?.role === 'work' && record.reason,
  );
  return fit([
    {
      title: 'Rules',
      items: [
        ...promoted.map(({ id, rule, why }) => `${id}: ${rule} Why: ${why}`),
        ...fixes.map(({ id, lessons }) => `${id}: ${lessons}`),
      ],
    },
    { title: 'Decisions', items: decisions.map(describe) },
  ]);
}

/** Where the work stands: what lacks memory, what comes next, and what was done lately. */
export async function briefProject(project: Project): Promise<Briefing> {
  const verdict = await judge(project, await waitingScope(project));
  const missing = verdict.commits.filter(isMissing).reverse();
  const logs = project.formats
    .filter(({ role }) => role !== 'waiver')
    .map((format) => readLogFiles(project, [format], RECENT_FILES).map(parseLog));
  const newestFirst = (records: LogRecord[]) => records.toReversed().sort((a, b) => compare(b.date, a.date));
  const steps = logFormats(project).flatMap(
    (format) => (format.openSteps && readLogFiles(project, [format], 1).flatMap(format.openSteps)) ?? [],
  );
  const recent = newestFirst(logs.flat().flatMap((log) => log.records)).filter(
    ({ reason, obsolete, isStarter }) => reason && !obsolete && !isStarter,
  );
  return fit([
    {
      title: `Commits that still lack memory (see: ${command('status')})`,
      items: missing
        .slice(0, 6)
        .map(({ commit, reason }) => `${shortSha(commit.sha)} ${truncate(commit.subject, 72)}: ${reason}`),
    },
    { title: 'Next steps', items: unique(steps).slice(0, 6) },
    { title: 'Recent entries', items: recent.slice(0, 8).map(describe) },
  ]);
}

export function briefingText(briefing: Briefing): string {
  return briefing
    .map(({ title, items }) => [`${title}:`, ...items.map((item) => `- ${item}`)].join('\n'))
    .join('\n\n');
}

function describe({ date, id, title, reason, lessons, path }: LogRecord): string {
  const lead = oneLine(reason).startsWith(title.replace(/…$/, '')) ? '' : `${title}: `;
  return `${id ?? date} ${lead}${truncate(oneLine(reason), 160)}${lessons && ` Lesson: ${truncate(oneLine(lessons), 160)}`}${id ? '' : ` (${path})`}`;
}

/** Takes items from each list in turn until the budget is spent, so that no list crowds out another. */
function fit(briefing: Briefing): Briefing {
  const lists = briefing
    .filter(({ items }) => items.length > 0)
    .map(({ title, items }) => ({ title, all: items, items: [] as string[] }));
  let left = MOST_TOKENS - lists.reduce((sum, { title }) => sum + tokensIn(title), 0);
  for (let round = 0; round < 40; round++) {
    for (const list of lists.filter(({ all, items }) => items.length === round && round < all.length)) {
      const item = truncate(oneLine(list.all[round]?.replaceAll('**', '') ?? ''), 480);
      if (tokensIn(item) > left) continue;
      list.items.push(item);
      left -= tokensIn(item);
    }
  }
  return lists.filter(({ items }) => items.length > 0).map(({ title, items }) => ({ title, items }));
}

/** A cautious estimate: under four characters a token in English, and one in scripts beyond ASCII. */
function tokensIn(text: string): number {
  const ascii = text.replace(/[^\p{ASCII}]/gu, '').length;
  return Math.ceil(ascii / 3.7) + (text.length - ascii) + 2;
}

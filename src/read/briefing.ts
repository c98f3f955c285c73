import { withLogsInUse } from '../core/detect.ts';
import type { LogFormat } from '../core/format.ts';
import { listLogFiles, oldestFirstByName, readListedFile } from '../core/logs.ts';
import { passageAbout } from '../core/notes/records.ts';
import { isSure } from '../core/path-match.ts';
import { logFormats, openProject, type Project, roleOf } from '../core/project.ts';
import { type LogRecord, NOTES, placeOf } from '../core/record.ts';
import type { Records } from '../core/records/index.ts';
import { openRecords } from '../core/records/index.ts';
import type { ContextResult } from '../core/results.ts';
import { judgeWaiting } from '../gate/judge.ts';
import { isMissing } from '../gate/verdict.ts';
import { shortSha } from '../git/commits.ts';
import type { Rename } from '../git/history.ts';
import { must, unique } from '../system/collections.ts';
import { command } from '../system/command.ts';
import { fromRoot } from '../system/read-files.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { compare, oneLine, truncate } from '../system/text.ts';
import { nameOf, staleNote } from './found.ts';
import { findRelevant, matcherFor } from './relevant.ts';
import { allRenames, renamesSoFar } from './renames.ts';
import { findStale } from './stale.ts';

const MAX_TOKENS = 750;
const MAX_RECENT = 8;
const MAX_NOTES = 5;
const MAX_ITEMS = 20;
const MAX_ITEM_LENGTH = 480;

/** Lists with titles, the most important first. */
export type Briefing = { title: string; items: string[] }[];

/** The `context` command. `typed` are paths as the user typed them. */
export async function brief(typed: readonly string[] = []): Promise<Briefing> {
  const project = withLogsInUse(await openProject());
  const paths = typed.map((path) => fromRoot(project.root, path));
  return withProgress('reading the logs', () =>
    paths.length > 0 ? briefFiles(project, paths, allRenames(project.repo)) : briefProject(project),
  );
}

export function briefingJson(briefing: Briefing): ContextResult {
  return { version: 1, sections: briefing, text: briefingText(briefing) };
}

export function describeEmptyBriefing(paths: readonly string[]): string {
  return `The logs have nothing ${paths.length > 0 ? 'on those files' : 'to show yet'}.`;
}

/** The rules and decisions for some files. */
export async function briefFiles(
  project: Project,
  paths: readonly string[],
  pendingRenames: Promise<Rename[]>,
): Promise<Briefing> {
  const [query, renames] = await Promise.all([openRecords(project, logFormats(project)), pendingRenames]);
  const match = matcherFor(
    project.root,
    paths.map((path) => ({ path })),
    renames,
  );
  const ranked = query((records) => findRelevant(records, match))
    .filter(isSure)
    .map(({ record }) => record);
  const fixes = ranked.filter((record) => roleOf(project, record) === 'fix' && record.rule);
  const promoted = project.formats
    .flatMap((format) => format.standingRules?.() ?? [])
    .filter(
      ({ refs, files }) =>
        fixes.some(({ id }) => id && refs.includes(id)) || files.some((file) => match(file).some(isSure)),
    );
  const decisions = ranked.filter((record) => roleOf(project, record) === 'work' && record.reason);
  const isAsked = (file: string) => match(file).some(isSure);
  const notes = ranked
    .filter(({ log }) => log === NOTES)
    .slice(0, MAX_NOTES)
    .map((record) => ({
      ...record,
      reason: passageAbout(record, isAsked),
      path: placeOf(record),
    }));
  const listed = [...fixes.slice(0, MAX_ITEMS), ...decisions.slice(0, MAX_ITEMS), ...notes];
  const stale = await findStale(project, listed, () => pendingRenames);
  const rules = [
    ...promoted.map(({ id, rule, why }) => `${id}: ${rule} Why: ${why}`),
    ...fixes
      .slice(0, MAX_ITEMS)
      .map((record) => withNote(`${nameOf(record)}: ${record.lessons}`, stale.get(record))),
  ];
  return fitBudget([
    { title: 'Rules', items: rules },
    {
      title: 'Decisions',
      items: decisions.slice(0, MAX_ITEMS).map((record) => withNote(describe(record), stale.get(record))),
    },
    { title: 'Notes', items: notes.map((record) => withNote(describe(record), stale.get(record))) },
  ]);
}

/** Where the work stands: what lacks a record, what comes next, and what was done lately. */
export async function briefProject(project: Project): Promise<Briefing> {
  const verdict = await judgeWaiting(project);
  const missing = verdict.commits.filter(isMissing).reverse();
  const steps = logFormats(project).flatMap((format) => openSteps(project, format));
  const recent = (await openRecords(project, logFormats(project)))(findRecent);
  const stale = await findStale(project, recent, renamesSoFar);
  return fitBudget([
    {
      title: `Commits that still lack a record (see: ${command('status')})`,
      items: missing
        .slice(0, 6)
        .map(({ commit, reason }) => `${shortSha(commit.sha)} ${truncate(commit.subject, 72)}: ${reason}`),
    },
    { title: 'Next steps', items: unique(steps).slice(0, 6) },
    { title: 'Recent entries', items: recent.map((record) => withNote(describe(record), stale.get(record))) },
  ]);
}

export function briefingText(briefing: Briefing): string {
  return briefing
    .map(({ title, items }) => [`${title}:`, ...items.map((item) => `- ${item}`)].join('\n'))
    .join('\n\n');
}

function openSteps(project: Project, format: LogFormat): string[] {
  const newest = format.openSteps && oldestFirstByName(listLogFiles(project, format)).at(-1);
  const file = newest && readListedFile(project, format, newest);
  return (file && format.openSteps?.(file)) || [];
}

function findRecent(records: Records): LogRecord[] {
  const days = [...records.lookUp('dates', () => true)].sort(([a], [b]) => compare(b, a));
  const recent: LogRecord[] = [];
  for (const number of days.flatMap(([, numbers]) => numbers.reverse())) {
    const record = records.read(number);
    // The sections of one document are one piece of work, and notes with no date may be of any age.
    const isListed = recent.some(({ path, date }) => path === record.path && date === record.date);
    if (record.log === NOTES && (isListed || !record.date)) continue;
    if (record.reason && !record.obsolete && !record.isStarter) recent.push(record);
    if (recent.length === MAX_RECENT) break;
  }
  return recent.map((record) =>
    record.log === NOTES ? { ...record, reason: passageAbout(record) } : record,
  );
}

function describe({ date, id, title, reason, lessons, path }: LogRecord): string {
  const lead = oneLine(reason).startsWith(title.replace(/…$/, '')) ? '' : `${title}: `;
  return `${id ?? date} ${lead}${truncate(oneLine(reason), 160)}${lessons && ` Lesson: ${truncate(oneLine(lessons), 160)}`}${id ? '' : ` (${path})`}`;
}

/** A long item is cut before its note, so that the note is never lost. */
function withNote(item: string, stale: string | undefined): string {
  const note = staleNote(stale && truncate(stale, 200));
  return truncate(oneLine(item), MAX_ITEM_LENGTH - note.length) + note;
}

/** Takes items from each list in turn until the budget is spent, so that no list crowds out another. */
function fitBudget(briefing: Briefing): Briefing {
  const lists = briefing
    .filter(({ items }) => items.length > 0)
    .map(({ title, items }) => ({ title, all: items, items: [] as string[] }));
  let left = MAX_TOKENS - lists.reduce((sum, { title }) => sum + tokensIn(title), 0);
  for (let round = 0; round < MAX_ITEMS; round++) {
    for (const list of lists.filter(({ all, items }) => items.length === round && round < all.length)) {
      const item = truncate(oneLine(must(list.all[round]).replaceAll('**', '')), MAX_ITEM_LENGTH);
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

// What the page shows: which commits, which records, and the gate's verdict on them.
import { basename } from 'node:path';
import { readBaseline } from '../../../core/baseline.ts';
import { withLogsInUse } from '../../../core/detect.ts';
import type { Project } from '../../../core/project.ts';
import { mainRoot } from '../../../core/project.ts';
import { openRecords } from '../../../core/records/index.ts';
import { judgeHistory } from '../../../gate/history.ts';
import { judge } from '../../../gate/judge.ts';
import type { Scope } from '../../../gate/scope.ts';
import type { Judged } from '../../../gate/verdict.ts';
import { shortSha } from '../../../git/commits.ts';
import { findForge } from '../../../git/forge.ts';
import { isAncestor } from '../../../git/history.ts';
import { headSha } from '../../../git/refs.ts';
import { isShallow } from '../../../git/repo.ts';
import { localDate } from '../../../system/time.ts';
import { findExplanations } from '../../why/explanations.ts';
import { joinByRecord } from '../explained.ts';
import type { Selection } from '../select.ts';
import { historyScope, selectScope } from '../select.ts';
import { type PageLog, type PageRecord, toPageRecords } from './records.ts';
import { type Share, shareOverTime } from './share.ts';

/** The data that templates/report/page.js reads. */
export interface Page {
  name: string;
  about: string;
  commitUrl: string | undefined;
  logs: PageLog[];
  /** Newest first. */
  records: PageRecord[];
  share: Share & { note: string };
}

export async function collectPage(project: Project, selection: Selection): Promise<Page> {
  const isWhole = selection.range === undefined && selection.since === undefined;
  const reading = withLogsInUse(project);
  const [head, forge, query] = await Promise.all([
    headSha(project),
    findForge(project),
    openRecords(reading),
  ]);
  const scope = isWhole ? await historyScope(project, { tip: head }) : await selectScope(project, selection);
  const onDisk = query((records) => [...records.all()]);
  const explanations = await findExplanations(reading, query, scope.commits, head);
  const links = explanations.flatMap((explanation) => explanation.links);
  const judged = (await isCheckedOut(project, scope, head))
    ? await judgeHistory(project, scope, links, onDisk)
    : (await judge(project, scope)).commits;

  const { since } = selection;
  const unlinked = onDisk.filter(
    ({ date }) => isWhole || (since !== undefined && !selection.range && date >= since),
  );
  const found = [
    ...explanations.map(({ record, about }) => ({ record, commits: about })),
    ...judged.flatMap(({ commit, records }) => records.map((record) => ({ record, commits: [commit] }))),
    ...unlinked.map((record) => ({ record, commits: [] })),
  ];
  const listed = joinByRecord(found, ({ path, text }) => `${path}\n${text.trimEnd()}`);
  return {
    name: forge?.name ?? basename(mainRoot(project)),
    about: describeScope(selection, scope),
    commitUrl: forge?.commitUrl,
    ...(await toPageRecords(reading, listed, judged)),
    share: { ...shareOverTime(judged), note: describeShare(project, judged) },
  };
}

/** Whether the logs on disk can have the records of these commits. Another branch's records are only in its commits. */
async function isCheckedOut(
  project: Project,
  { tips: [tip] }: Scope,
  head: string | undefined,
): Promise<boolean> {
  return !tip || (head !== undefined && (await isAncestor(project, tip.sha, head)));
}

function describeScope({ range, since }: Selection, { tips: [tip], commits }: Scope): string {
  const part = [range && `in ${range}`, since && `since ${since}`].filter(Boolean).join(' ');
  return [
    part ? `Project records ${part}` : 'Project records',
    `${commits.length.toLocaleString('en')} ${commits.length === 1 ? 'commit' : 'commits'}${tip ? `, up to ${shortSha(tip.sha)}` : ''}`,
    `written by loghooks on ${localDate()}`,
  ].join(' · ');
}

function describeShare({ repo }: Project, judged: readonly Judged[]): string {
  const exempt = judged.filter(({ state }) => state === 'exempt').length;
  if (exempt === judged.length) return 'No commit here has needed a record yet.';
  return [
    exempt > 0 &&
      `Commits that need no record are left out (${exempt.toLocaleString('en')}), such as those that change only logs or are from before the install.`,
    !readBaseline(repo) && 'loghooks is not installed here, so the whole history counts.',
    isShallow(repo) && 'This clone is shallow, so older commits are not counted.',
  ]
    .filter(Boolean)
    .join(' ');
}

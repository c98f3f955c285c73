import type { Project } from '../../core/project.ts';
import type { Scope } from '../../gate/scope.ts';
import { baseScope, waitingScope } from '../../gate/scope.ts';
import { readCommits, unknownRevision } from '../../git/commits.ts';
import { resolveCommits } from '../../git/objects.ts';
import { currentBranch, defaultBranchRefs, headSha } from '../../git/refs.ts';
import { must } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { quoted } from '../../system/text.ts';
import { isDate, localDate, localSeconds } from '../../system/time.ts';
export interface Selection {
  /** `A..B`, or one revision: the base that HEAD is compared with. */
  range?: string | undefined;
  /** YYYY-MM-DD. */
  since?: string | undefined;
}

const DAYS_IN = { d: 1, w: 7, m: 30, y: 365 };

/** The commits that a report is about. By default, those of this branch that the default branch lacks. */
export async function selectScope(project: Project, { range, since }: Selection): Promise<Scope> {
  if (range === undefined && since === undefined) {
    const [base] = await defaultBranchRefs(project);
    const isOwnBase = base === `refs/heads/${await currentBranch(project)}`;
    return base && !isOwnBase ? baseScope(project, { base }) : waitingScope(project);
  }
  const ends = range === undefined ? { tip: await headSha(project) } : await readRange(project, range);
  return historyScope(project, { ...ends, since });
}

/** The history of `tip`, pushed or not, less what `base` has and what is older than `since`. */
export async function historyScope(
  project: Project,
  { tip, base, since }: { tip: string | undefined; base?: string; since?: string | undefined },
): Promise<Scope> {
  if (!tip) return { tips: [], commits: [], originals: [] };
  const flags = [
    '--topo-order',
    ...(since ? [`--max-age=${Math.max(0, localSeconds(`${since}T00:00`))}`] : []),
  ];
  const commits = await readCommits(project, { revs: base ? [tip, `^${base}`] : [tip], flags });
  return {
    tips: [{ sha: tip, name: 'HEAD', branch: undefined }],
    commits,
    originals: base ? [base] : [],
    hasBase: true,
  };
}

/** A date, or a time ago such as "7d" or "2 weeks ago", as YYYY-MM-DD. Git's own parser would take a typo for today. */
export function readSince(typed: string): string {
  if (isDate(typed)) return typed;
  const words = typed
    .toLowerCase()
    .replace('today', '0d')
    .replace('yesterday', '1d')
    .replace(/^last /, '1 ');
  const [, count, unit] =
    /^(\d{1,4})[ .]?(d|w|m|y|days?|weeks?|months?|years?)(?:[ .]ago)?$/.exec(words) ?? [];
  if (!unit) {
    const remedy = "Give one as YYYY-MM-DD, or as in --since '1 week ago'.";
    throw new UserError(`--since ${quoted(typed)} is not a date.`, remedy);
  }
  const day = new Date();
  day.setDate(day.getDate() - Number(count) * DAYS_IN[unit[0] as keyof typeof DAYS_IN]);
  return localDate(day);
}

async function readRange(project: Project, range: string): Promise<{ base: string; tip: string }> {
  const [, from = range, to] = /^(.*?)\.{2,3}(.*)$/.exec(range) ?? [];
  const revs = [from || 'HEAD', to || 'HEAD'];
  const shas = await resolveCommits(project, revs);
  const [base, tip] = revs.map((rev) => shas.get(rev) ?? unknownRevision(rev));
  return { base: must(base), tip: must(tip) };
}

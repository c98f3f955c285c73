import type { Project } from '../core/project.ts';
import { primaryFormat } from '../core/project.ts';
import { commitCells } from '../gate/commit-rows.ts';
import { reachedFrom } from '../gate/scope.ts';
import type { Judged, Verdict } from '../gate/verdict.ts';
import { needsFixRecord } from '../gate/verdict.ts';
import { unexplainedFixes, withoutRecord } from '../gate/waiting.ts';
import { currentBranch, headSha } from '../git/refs.ts';
import { command } from '../system/command.ts';
import { columns, limit } from '../system/terminal/layout.ts';
import { BRAND, style, warn } from '../system/terminal/output.ts';
import { plural } from '../system/text.ts';
import { chooseWaiting } from './amend.ts';
import { deferBranch, isDeferred } from './deferred.ts';
import { finishEntries } from './entry.ts';
import { catchInterrupt } from './interview.ts';
import type { Menus } from './menus.ts';
import { beginMenus, offerFix, offerWork, writeStubs } from './menus.ts';
import { findOpenOperation } from './open-operation.ts';

const FIX_MARKS = { declared: 'fix', likely: 'fix?', no: '' };

/** The prompt after a commit. A fix gets its interview, and other work one menu for the branch. */
export async function offerAfterCommit(
  project: Project,
  verdict: Verdict,
  latest: Judged,
  lessons: string[],
): Promise<void> {
  const { prompt, gate } = project.config;
  const menus = beginMenus(
    project,
    gate.mode === 'block' ? 'ask when I push' : 'later',
    prompt.timeoutSeconds,
  );
  const isFix = unexplainedFixes(project, verdict).includes(latest);
  const all = withoutRecord(project, verdict).filter(
    (judged) => judged === latest || !needsFixRecord(judged),
  );
  const waiting = chooseWaiting(project, verdict, all);
  const { label } = primaryFormat(project);
  const heading = `${plural(waiting.length, 'commit has', 'commits have')} no ${label} entry`;
  if (!isFix && isDeferred(project, verdict, latest)) {
    warn(...lessons, `${BRAND}: ${heading} yet. To write it now: ${command('draft')}`);
    return;
  }
  await runMenus(menus, async () => {
    warn(...(isFix ? lessons : []));
    if (isFix) await offerFix(menus, latest, true);
    else {
      const rows = waiting.map(({ commit, fix }) => [...commitCells(commit), FIX_MARKS[fix]]);
      warn('', `${BRAND}  ${heading}`, ...limit(columns(rows), 8), ...lessons);
      await offerWork(
        menus,
        waiting.map(({ commit }) => commit),
      );
      if (menus.left) warn(style.dim(`To write it before you push: ${command('draft')}`));
    }
    if (menus.left === 'enter' || menus.left === 'timeout') deferBranch(project, verdict);
  });
}

/** The prompt below a blocked push, for the commits of the checked-out branch. It asks only for what the gate needs. */
export async function offerAtPush(project: Project, { scope, commits }: Verdict): Promise<void> {
  const [branch, head] = await Promise.all([currentBranch(project), headSha(project)]);
  const tip = scope.tips.find((each) => each.sha === head && !each.isTag);
  if (!tip || !branch || (tip.branch && tip.branch !== branch) || findOpenOperation(project)) return;
  const reached = new Set(reachedFrom(tip.sha, scope.commits));
  const waiting = commits.filter(
    (judged) => reached.has(judged.commit) && judged.needs.length > 0 && judged.uncommitted.length === 0,
  );
  const work = waiting.filter((judged) => !needsFixRecord(judged)).map(({ commit }) => commit);
  const menus = beginMenus(project, 'not now', project.config.prompt.timeoutSeconds);
  const isDone = await runMenus(menus, async () => {
    if (work.length > 0) {
      warn(
        '',
        `${BRAND}  you can also write the ${primaryFormat(project).label} entry for ${work.length > 1 ? `these ${work.length} commits` : 'this commit'} here`,
      );
      await offerWork(menus, work);
    }
    for (const fix of waiting.filter(needsFixRecord)) await offerFix(menus, fix, false);
  });
  if (isDone && menus.entries.length > 0)
    warn(`${style.bold('Now push again.')} The blocked push could not include the new record.`);
}

/** Asks, and then writes what was chosen. Returns false after Ctrl-C. */
function runMenus(menus: Menus, ask: () => Promise<void>): Promise<boolean> {
  const work = async () => {
    await ask();
    warn(...(await finishEntries(menus.project, menus.entries)));
    await writeStubs(menus);
  };
  return catchInterrupt(work, () => menus.resume);
}

import type { JsonOption } from '../../../cli/define.ts';
import { problemLines, problemsJson } from '../../../core/lint/problems.ts';
import type { Project } from '../../../core/project.ts';
import { command } from '../../../system/command.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { print, printJson, style, warn } from '../../../system/terminal/output.ts';
import { entryFinder } from '../guards/entry-key.ts';
import { standingGuards } from '../guards/file.ts';
import { describeGuard } from '../guards/messages.ts';
import { readGuardFiles } from '../guards/on-disk.ts';
import { holdsAtHead, readEntryFix } from '../guards/prove.ts';
import { suggestionLines } from '../guards/suggest.ts';
import type { OpenedLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { entryName } from '../parse.ts';

export async function listGuards(
  project: Project,
  log: OpenedLog,
  wanted: Entry | undefined,
  { json }: JsonOption,
): Promise<ExitCode> {
  const { files, problems } = readGuardFiles(project.root);
  const find = entryFinder(log.entries());
  const [guards, lines]: [object[], string[]] = [[], []];
  for (const each of standingGuards(files)) {
    const entry = find(each.entry);
    if (!entry || entry.obsolete || (wanted && entry !== wanted)) continue;
    const holds = await holdsAtHead(project, each);
    guards.push({ id: entry.id, title: entry.title, path: each.path, ...each.condition, holds });
    lines.push(
      `${holds ? style.green('holds ') : style.red('broken')}  ${describeGuard(entry, each.condition)}`,
    );
  }
  if (json) printJson({ version: 1, guards, problems: problemsJson(problems) });
  else if (lines.length > 0) print(...lines);
  else if (!wanted)
    print(`There are no guards. To get a suggestion for an entry: ${command('dl guard <id>')}`);
  else if (wanted.obsolete) print(`${wanted.id} is superseded, so its guards no longer apply.`);
  else {
    print(`${entryName(wanted)} has no guard.`);
    print(...(await suggestionLines(wanted, await readEntryFix({ project, log, entry: wanted }))));
  }
  if (!json) warn(...problemLines(problems));
  return problems.length > 0 ? 1 : 0;
}

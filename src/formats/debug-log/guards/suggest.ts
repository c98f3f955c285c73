import type { LogFile } from '../../../core/format.ts';
import { findSecrets } from '../../../core/lint/secrets.ts';
import type { Project } from '../../../core/project.ts';
import type { Commit } from '../../../git/commits.ts';
import { command } from '../../../system/command.ts';
import { commonStart, oneLine, splitLines } from '../../../system/text.ts';
import { filesOf } from '../fields.ts';
import { readDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import type { Pattern } from './match.ts';
import { guardsOf, readGuardFiles } from './on-disk.ts';
import type { Fix } from './prove.ts';
import { provingFiles, readFix } from './prove.ts';
import { isSource } from './trees.ts';

const [MIN_LENGTH, MAX_LENGTH] = [8, 100];
const MAX_TRIES = 20;
/** Comments and imports come and go while the fix stays. */
const NOT_CODE = /^(?:\/[/*]|[*#]|--|<!--|(?:import|from|use|using|package)\s)/;

/** For the entry that was just written under this title. It only prints a command, and adds no question. */
export async function suggestAfterEntry(project: Project, commits: readonly Commit[], title: string) {
  // With no parent, there is no bug to prove a guard against.
  if (commits[0]?.parents.length === 0) return [];
  const entries = readDebugLog(project)?.entries() ?? [];
  const entry = entries.findLast((each) => each.title === title);
  if (!entry || guardsOf(entry, entries, readGuardFiles(project.root).files).length > 0) return [];
  return suggestionLines(entry, await readFix(project, commits, filesOf(entry)));
}

export async function suggestionLines({ id }: Entry, fix: Fix): Promise<string[]> {
  const pattern = suggestPattern(fix);
  if (!pattern || (await findSecrets(pattern.text)).length > 0) return [];
  return [
    `To block a push that undoes the fix:  ${command('dl guard', [id], { [pattern.kind]: pattern.text })}`,
  ];
}

/** Code that the fix added, or else removed, and that would be accepted as a guard. */
export function suggestPattern(fix: Fix): Pattern | undefined {
  const [before, after] = [linesOf(fix.before), linesOf(fix.after)];
  const added = [...after].filter((line) => !before.has(line)).slice(0, MAX_TRIES);
  const removed = [...before].filter((line) => !after.has(line)).slice(0, MAX_TRIES);
  const candidates = (kind: Pattern['kind'], lines: string[], others: string[]) =>
    lines
      .flatMap((line) => [changedPart(line, others), line])
      .filter((text) => text.length >= MIN_LENGTH && text.length <= MAX_LENGTH && /\p{L}{2}/u.test(text))
      .map((text) => ({ kind, text }));
  return [...candidates('require', added, removed), ...candidates('forbid', removed, added)].find(
    (pattern) => !/\p{Cc}/u.test(pattern.text) && provingFiles(pattern, fix),
  );
}

function linesOf(files: readonly LogFile[]): Set<string> {
  const lines = files
    .filter(({ path }) => isSource(path))
    .flatMap(({ text }) => splitLines(text).map(oneLine));
  return new Set(lines.filter((line) => !NOT_CODE.test(line)));
}

/** A line from the first word in which it differs from its other version. Less text survives more edits. */
function changedPart(line: string, others: readonly string[]): string {
  const shared = Math.max(0, ...others.map((other) => commonStart([line, other])));
  const start = /\w/.test(line[shared] ?? '') ? line.slice(0, shared).search(/\w*$/) : shared;
  return line
    .slice(start)
    .replace(/^[\s,;]+|\)?[\s,;{]+$/g, (edge) => (start === 0 && edge.startsWith(')') ? ')' : ''));
}

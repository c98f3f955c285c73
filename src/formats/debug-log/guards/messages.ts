import type { GuardProblem, LogFile } from '../../../core/format.ts';
import type { Problem } from '../../../core/lint/problems.ts';
import { redact } from '../../../core/lint/secrets.ts';
import type { Project } from '../../../core/project.ts';
import { shortSha } from '../../../git/commits.ts';
import { must } from '../../../system/collections.ts';
import { BLANK, command, pasteQuote } from '../../../system/command.ts';
import { fromCwd } from '../../../system/read-files.ts';
import { listSome, oneLine, quoted } from '../../../system/text.ts';
import { splitRule } from '../fields.ts';
import type { Entry } from '../parse.ts';
import { entryName, fieldOf } from '../parse.ts';
import { isPending } from '../pending/names.ts';
import type { Guard } from './file.ts';
import { guardName } from './file.ts';
import type { Condition } from './match.ts';
import { describePattern, hasText, lineOfText } from './match.ts';

/** `files` are the guard's files as they are now. */
export async function brokenProblem(
  { path, condition }: Guard,
  entry: Entry,
  files: readonly LogFile[],
  hasOthers: boolean,
): Promise<GuardProblem> {
  const { name, lesson, text } = await textsForMessage(entry, condition.text);
  const isRequired = condition.kind === 'require';
  const faultyFile = isRequired ? files[0] : files.find((file) => hasText(file, condition));
  const names = listSome(files.length > 0 ? files.map((file) => file.path) : condition.files, 3);
  const line = faultyFile ? lineOfText(faultyFile, condition) : 1;
  let fault = `\`${text}\` is back in ${faultyFile?.path}:${line}.`;
  if (isRequired) fault = `\`${text}\` is gone ${faultyFile ? 'from' : 'with'} ${names}.`;
  const only = hasOthers && guardName(path);
  const guardCommand = (flags: Parameters<typeof command>[2]) => () =>
    command('dl guard', [entry.id], { only, ...flags, reason: BLANK });
  return {
    file: faultyFile?.path ?? must(condition.files[0]),
    line,
    rule: 'guard-broken',
    severity: 'error',
    message: `The guard of ${name} is broken: ${fault}`,
    lesson,
    advice: `If the bug is back, ${isRequired ? 'restore' : 'remove'} that text and commit. If the change is intended:`,
    waysOut: [
      ['Replace the guard:', guardCommand({ require: BLANK })],
      ['Or remove it:', guardCommand({ remove: true })],
    ],
  };
}

/** A guard whose file was deleted, edited or damaged. `source` is a commit that has it whole. */
export async function lostProblem(
  { root }: Project,
  { path }: Guard,
  entry: Entry,
  source: string,
  damage: Problem | undefined,
  isThere: boolean,
): Promise<GuardProblem> {
  const { name, lesson } = await textsForMessage(entry, '');
  const file = pasteQuote(fromCwd(root, path));
  const restore = `git checkout ${shortSha(source)} -- ${file} && git commit -m 'chore: restore a guard' ${file}`;
  return {
    file: path,
    line: damage?.line ?? 1,
    rule: damage?.rule ?? (isThere ? 'guard-edited' : 'guard-deleted'),
    severity: 'error',
    message: damage
      ? `The guard of ${name} is damaged. ${path}:${damage.line}: ${damage.message}`
      : `The guard of ${name} was ${isThere ? 'edited' : 'deleted'} by hand: ${path}`,
    lesson,
    waysOut: [
      ['Put it back:', () => restore],
      [
        'Then, to remove the guard:',
        () => command('dl guard', [entry.id], { only: guardName(path), remove: true, reason: BLANK }),
      ],
    ],
  };
}

export function damagedProblem(problem: Problem): GuardProblem {
  const message = `A guard is damaged. ${problem.file}:${problem.line}: ${problem.message}`;
  return { ...problem, message, waysOut: [] };
}

async function textsForMessage(entry: Entry, guarded: string) {
  const { rule, why } = splitRule(fieldOf(entry, 'Prevention Rule'));
  const whole = why && why !== rule ? `${rule} Why: ${why}` : rule;
  const [title, lesson, text] = await redact([entry.title, whole, guarded].map(oneLine));
  const name = `${isPending(entry) ? '' : `${entry.id} `}${quoted(must(title))}`;
  return { name, lesson: must(lesson), text: must(text) };
}

export function describeGuard(entry: Entry, condition: Condition): string {
  return `${entryName(entry)} ${describePattern(condition)} in ${listSome(condition.files, 3)}.`;
}

import { posix } from 'node:path';
import type { Command } from 'commander';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from '../../cli/define.ts';
import { openProject } from '../../core/project.ts';
import { groupBy } from '../../system/collections.ts';
import type { ExitCode } from '../../system/errors.ts';
import { labelledProse } from '../../system/terminal/layout.ts';
import { print, printJson, style } from '../../system/terminal/output.ts';
import { plural } from '../../system/text.ts';
import { DEVLOG_ROOT } from './parse.ts';
import { describe, normalizeEntries, pruneEntries, readEntries } from './upkeep.ts';

interface UpkeepOptions extends JsonOption {
  write?: boolean;
}

export function defineDevlog(program: Command): void {
  const parent = define(program, 'devlog', `keep ${DEVLOG_ROOT} in shape`, 'devlog summary issue-47');
  define(
    parent,
    'summary [context]',
    'a context folder as a timeline; by default every folder',
    'devlog summary issue-47',
  )
    .option(...JSON_FLAG)
    .action(act(summary));
  define(
    parent,
    'normalize [path...]',
    "bring old entries into today's shape, dropping and inventing nothing",
    'devlog normalize --write',
  )
    .option('--write', 'change the files; default: a dry run')
    .option(...JSON_FLAG)
    .action(act(normalize));
  define(
    parent,
    'prune',
    'list the entries that have outlived a release cycle, with their lessons',
    'devlog prune --write',
  )
    .option(
      '--releases <count>',
      'how many release tags must hold an entry; 2 is one whole cycle',
      (value) => Math.max(1, wholeNumber(value)),
      2,
    )
    .option('--write', 'delete the files; default: a dry run')
    .option(...JSON_FLAG)
    .action(act(prune));
}

async function summary(context: string | undefined, options: JsonOption): Promise<ExitCode> {
  const project = await openProject();
  const entries = readEntries(project, context === undefined ? [] : [context]).map(describe);
  if (options.json) printJson({ entries });
  else {
    const blocks = [...groupBy(entries, ({ path }) => posix.dirname(path))].flatMap(([folder, own]) => [
      `${style.bold(posix.basename(folder))}  ${style.dim(plural(own.length, 'entry', 'entries'))}`,
      ...own.map(({ date, title, motivation, decisions, lessons }) =>
        [
          `${date}  ${style.bold(title)}`,
          ...labelledProse({ Why: motivation, Decided: decisions, Lessons: lessons }),
        ].join('\n'),
      ),
    ]);
    print(blocks.join('\n\n') || 'There are no devlog entries.');
  }
  return 0;
}

async function normalize(paths: string[], options: UpkeepOptions): Promise<ExitCode> {
  const project = await openProject();
  const results = await normalizeEntries(project, paths, options.write ?? false);
  const changed = plural(results.filter(({ changes }) => changes.length > 0).length, 'entry', 'entries');
  const lines = results.flatMap(({ path, changes, needs }) => [
    style.bold(path),
    ...changes.map((change) => `  ${change}`),
    ...needs.map((need) => `  ${style.yellow('For its author:')} ${need}`),
  ]);
  if (options.json) printJson({ entries: results });
  else
    print(
      [
        ...lines,
        results.length === 0
          ? 'Every entry is in shape.'
          : options.write
            ? `Changed ${changed}.`
            : `A dry run. --write would change ${changed}.`,
      ].join('\n'),
    );
  return 0;
}

async function prune(options: UpkeepOptions & { releases: number }): Promise<ExitCode> {
  const project = await openProject();
  const { tag, entries } = await pruneEntries(project, options.releases, options.write ?? false);
  const count = plural(entries.length, 'entry', 'entries');
  if (options.json) printJson({ entries });
  else if (entries.length === 0)
    print(`No entry is in ${plural(options.releases, 'release tag')} yet, so all are kept.`);
  else {
    const lines = entries.flatMap(({ path, title, lessons }) => [
      `${style.bold(title)}  ${style.dim(path)}`,
      ...labelledProse({ Lessons: lessons }),
    ]);
    const closing = options.write
      ? `Deleted ${count} from ${tag} or before. Git still has them.`
      : `A dry run. Move the lessons that still hold into lasting docs; then --write deletes ${count}.`;
    print([...lines, '', closing].join('\n'));
  }
  return 0;
}

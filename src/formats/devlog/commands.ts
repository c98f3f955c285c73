import { posix } from 'node:path';
import type { Command } from 'commander';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from '../../cli/define.ts';
import { readLogFiles } from '../../core/logs.ts';
import { isNotes } from '../../core/notes.ts';
import type { Project } from '../../core/project.ts';
import { openProject } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { filesAt, releaseTags } from '../../git/history.ts';
import { uncommittedFiles } from '../../git/worktree.ts';
import { groupBy, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import type { ExitCode } from '../../system/errors.ts';
import { UserError } from '../../system/errors.ts';
import { isSelected } from '../../system/paths.ts';
import { exists, fromCwd, fromRoot } from '../../system/read-files.ts';
import { labelledProse } from '../../system/terminal/layout.ts';
import { print, printJson, style } from '../../system/terminal/output.ts';
import { compare, plural, quoted } from '../../system/text.ts';
import { removeAndTidy } from '../../system/write-files.ts';
import { withLogLock } from '../../write/edit-logs.ts';
import { normalizeEntries } from './normalize.ts';
import type { Entry } from './parse.ts';
import { parseEntry, sectionText, toRecord } from './parse.ts';

type WriteOptions = JsonOption & { write?: boolean };

export function defineDevlog(program: Command): void {
  const parent = define(
    program,
    'devlog',
    [
      'summarise, tidy and prune the devlog entries',
      'The devlog has one Markdown file for each piece of work. To write an entry, use "loghooks draft".',
    ],
    'devlog summary issue-47',
  );
  const summaryHelp = [
    'list the entries in order of time',
    'A context is a folder of the devlog, such as issue-47. Name one to list only its entries.',
  ];
  define(parent, 'summary [context]', summaryHelp, 'devlog summary issue-47')
    .option(...JSON_FLAG)
    .action(act(summary));
  const normalizeHelp = [
    'convert older entries to the current format',
    'It corrects file names, frontmatter and the order of sections. No text is dropped or made up.',
  ];
  define(parent, 'normalize [path...]', normalizeHelp, 'devlog normalize --write')
    .option('--write', 'change the files; without this flag, the changes are only listed')
    .option(...JSON_FLAG)
    .action(act(normalize));
  const pruneHelp = [
    'list or delete the entries from earlier releases',
    'Their lessons are shown, so that you can move them into your docs first. Git keeps deleted entries.',
  ];
  const releasesHelp = 'prune only the entries that are in at least this many release tags';
  define(parent, 'prune', pruneHelp, 'devlog prune --write')
    .option('--releases <count>', releasesHelp, (value) => Math.max(1, wholeNumber(value)), 2)
    .option('--write', 'delete the files; without this flag, they are only listed')
    .option(...JSON_FLAG)
    .action(act(prune));
}

async function summary(context: string | undefined, options: JsonOption): Promise<ExitCode> {
  const entries = readEntries(await openProject(), context === undefined ? [] : [context]).map(summarise);
  if (options.json) {
    printJson({ entries });
    return 0;
  }
  const blocks: string[] = [];
  for (const [folder, own] of groupBy(entries, ({ path }) => posix.dirname(path))) {
    const count = plural(own.length, 'entry', 'entries');
    blocks.push(`${style.bold(posix.basename(folder))}  ${style.dim(count)}`);
    for (const { date, title, motivation, decisions, lessons } of own) {
      const prose = labelledProse({ Why: motivation, Decided: decisions, Lessons: lessons });
      blocks.push([`${date}  ${style.bold(title)}`, ...prose].join('\n'));
    }
  }
  print(blocks.join('\n\n') || 'There are no devlog entries.');
  return 0;
}

async function normalize(paths: string[], { json, write = false }: WriteOptions): Promise<ExitCode> {
  const project = await openProject();
  const format = openFormat(project, 'devlog');
  const named = new Set(paths.filter(exists).map((path) => fromRoot(project.root, path)));
  const isLeftAlone = (entry: Entry) => isNotes(format, entry) && !named.has(entry.path);
  const { results, notes } = await withLogLock(project, async () => {
    const files = readEntries(project, paths);
    const entries = files.filter((entry) => !isLeftAlone(entry));
    return { results: await normalizeEntries(project, entries, write), notes: files.filter(isLeftAlone) };
  });
  if (json) {
    printJson({ entries: results });
    return 0;
  }
  if (notes[0]) {
    const example = command('devlog normalize', [fromCwd(project.root, notes[0].path)]);
    print(
      `Skipped ${plural(notes.length, 'file')} of free-form notes. To convert one to an entry, give its path:`,
      `  ${example}`,
    );
  }
  if (results.length === 0) print('Every entry is in the current format.');
  else {
    for (const { path, changes, needs } of results) {
      const forAuthor = needs.map((need) => `  ${style.yellow('To correct by hand:')} ${need}`);
      print(style.bold(path), ...changes.map((change) => `  ${change}`), ...forAuthor);
    }
    const changed = plural(results.filter(({ changes }) => changes.length > 0).length, 'entry', 'entries');
    print(write ? `Changed ${changed}.` : `This was a dry run. --write would change ${changed}.`);
  }
  return 0;
}

async function prune({ json, write, releases }: WriteOptions & { releases: number }): Promise<ExitCode> {
  const project = await openProject();
  const tag = (await releaseTags(project))[releases - 1];
  const format = openFormat(project, 'devlog');
  const inTag = tag
    ? await Promise.all(format.roots.map((root) => filesAt(project, `refs/tags/${tag}`, root)))
    : [];
  const released = new Set(inTag.flat());
  // An entry with uncommitted edits is kept, because git could not give those back.
  const edited = new Set((await uncommittedFiles(project, format.roots)).map(({ path }) => path));
  const entries = readEntries(project, [])
    .filter((entry) => released.has(entry.path) && !edited.has(entry.path) && !isNotes(format, entry))
    .map(summarise);
  if (write) for (const { path } of entries) removeAndTidy(posix.join(project.root, path), project.root);
  if (json) printJson({ entries });
  else if (entries.length === 0)
    print(`No entry is in ${plural(releases, 'release tag')} yet, so all are kept.`);
  else {
    for (const { path, title, lessons } of entries)
      print(`${style.bold(title)}  ${style.dim(path)}`, ...labelledProse({ Lessons: lessons }));
    const count = plural(entries.length, 'entry', 'entries');
    const dryRun = `This was a dry run. Move the lessons that still hold into lasting docs; then --write deletes ${count}.`;
    print('', write ? `Deleted ${count} from ${tag} or before. Git still has them.` : dryRun);
  }
  return 0;
}

/** Oldest first, with any notes. Each of `names` is a path, or the name of a context folder. No name selects every entry. */
function readEntries(project: Project, names: string[]): Entry[] {
  const format = openFormat(project, 'devlog');
  const files = readLogFiles(project, format);
  const chosen = names.flatMap((name) => {
    const spellings = [name, `issue-${name}`, name.replaceAll('/', '-')];
    const folders = format.roots.flatMap((root) => spellings.map((each) => `${root}/${each}`));
    if (exists(name)) folders.push(fromRoot(project.root, name));
    const found = files.filter(({ path }) => isSelected(path, folders));
    if (found.length > 0) return found;
    const contexts = unique(files.map(({ path }) => posix.basename(posix.dirname(path))));
    const remedy = contexts.length > 0 ? `The contexts are: ${contexts.slice(-20).join(', ')}` : undefined;
    throw new UserError(`${quoted(name)} contains no devlog entry.`, remedy);
  });
  const entries = (names.length > 0 ? unique(chosen) : files).map(parseEntry);
  return entries.sort((a, b) => compare(posix.basename(a.path), posix.basename(b.path)));
}

function summarise(entry: Entry) {
  const { path, title, date, reason: motivation, lessons } = toRecord(entry);
  return { path, title, date, motivation, decisions: sectionText(entry, 'Key Technical Details'), lessons };
}

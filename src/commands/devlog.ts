import { join, posix } from 'node:path';
import type { Command } from 'commander';
import { groupBy, unique } from '../base/collections.ts';
import { type ExitCode, UserError } from '../base/errors.ts';
import { isWithin } from '../base/paths.ts';
import { plural, quoted } from '../base/text.ts';
import { editBytes } from '../files/encoding.ts';
import { exists, fromRoot, insideRoot, readBytes, realPath } from '../files/read.ts';
import { moveFile, removeAndTidy, writeFile } from '../files/write.ts';
import { devlog } from '../formats/devlog/index.ts';
import { namedShas, normalizeEntry } from '../formats/devlog/normalize.ts';
import { DEVLOG_ROOT, type Entry, parseEntry, sectionText, toRecord } from '../formats/devlog/parse.ts';
import { isError } from '../formats/shared/problems.ts';
import { parseSubject } from '../gate/message.ts';
import { readEach } from '../git/commits.ts';
import { resolveCommits } from '../git/objects.ts';
import { filesAt, releaseTags } from '../git/releases.ts';
import { uncommittedFiles } from '../git/worktree.ts';
import { readLogFiles } from '../project/logs.ts';
import { openProject, type Project } from '../project/project.ts';
import { withLogLock } from '../store/edit-logs.ts';
import { labelledProse } from '../terminal/layout.ts';
import { print, printJson, style } from '../terminal/output.ts';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from './define.ts';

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
  const results = await withLogLock(project, async () => {
    const entries = readEntries(project, paths);
    const ids = await resolveCommits(project, entries.flatMap(namedShas));
    const commits = new Map(
      (await readEach(project, unique(ids.values()), false)).map((commit) => [
        commit.sha,
        { ...commit, ...parseSubject(commit.subject) },
      ]),
    );
    const taken = new Set<string>();
    const outcomes = [];
    for (const entry of entries) {
      const next = normalizeEntry(entry, (sha) => commits.get(ids.get(sha) ?? ''));
      const [from, to] = [insideRoot(project.root, entry.path), insideRoot(project.root, next.path)];
      const isLink = from !== join(realPath(project.root), entry.path);
      const path = isLink || exists(to) || taken.has(to) ? entry.path : next.path;
      taken.add(to);
      if (options.write && next.changes.length > 0) {
        await writeFile(
          from,
          editBytes(entry.path, readBytes(from), () => next.text),
          { label: entry.path },
        );
        if (path !== entry.path) {
          moveFile(from, to);
          removeAndTidy(from, project.root);
        }
      }
      const needs = devlog(project.config).parse({ path, text: next.text }).problems().filter(isError);
      outcomes.push({
        path: entry.path,
        changes: next.changes.filter((change) => path === next.path || !change.startsWith('moves')),
        needs: needs.map(({ message }) => message),
      });
    }
    return outcomes.filter(({ changes, needs }) => changes.length + needs.length > 0);
  });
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
  const tag = (await releaseTags(project))[options.releases - 1];
  const released = new Set(tag ? await filesAt(project, `refs/tags/${tag}`, DEVLOG_ROOT) : []);
  // Git could not give back what is not committed.
  const edited = new Set((await uncommittedFiles(project, [DEVLOG_ROOT])).map(({ path }) => path));
  const entries = readEntries(project, [])
    .filter(({ path }) => released.has(path) && !edited.has(path))
    .map(describe);
  if (options.write)
    for (const { path } of entries) removeAndTidy(posix.join(project.root, path), project.root);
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

/** Oldest first. Each of `typed` is a path, or the name of a context folder. */
function readEntries(project: Project, typed: string[]): Entry[] {
  const sources = readLogFiles(project, [devlog(project.config)]);
  const chosen = typed.flatMap((name) => {
    const folder = exists(name) ? fromRoot(project.root, name) : undefined;
    const named = [name, `issue-${name}`, name.replaceAll('/', '-')].map(
      (context) => `${DEVLOG_ROOT}/${context}`,
    );
    const found = sources.filter(({ path }) =>
      [folder ?? [], named].flat().some((each) => isWithin(path, each)),
    );
    if (found.length > 0) return found;
    const contexts = unique(sources.map(({ path }) => posix.basename(posix.dirname(path))));
    throw new UserError(
      `${quoted(name)} holds no devlog entry.`,
      contexts.length > 0 ? `The contexts are: ${contexts.slice(-20).join(', ')}` : undefined,
    );
  });
  const entries = (typed.length > 0 ? unique(chosen) : sources).map(({ path, text }) =>
    parseEntry({ path, text }),
  );
  return entries.sort((a, b) => posix.basename(a.path).localeCompare(posix.basename(b.path)));
}

function describe(entry: Entry) {
  const { path, title, date, reason, lessons } = toRecord(entry);
  return {
    path,
    title,
    date,
    motivation: reason,
    decisions: sectionText(entry, 'Key Technical Details'),
    lessons,
  };
}

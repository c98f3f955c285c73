import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { act, define, repeated, wholeNumber } from '../../cli/define.ts';
import { DATE_FLAG, reportWritten } from '../../cli/reports.ts';
import { openWorkspace, type Workspace } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { statePath } from '../../git/repo.ts';
import { BLANK, command, sameCommand } from '../../system/command.ts';
import { type ExitCode, UserError } from '../../system/errors.ts';
import { readText } from '../../system/read-files.ts';
import { columns } from '../../system/terminal/layout.ts';
import { personIsPresent } from '../../system/terminal/presence.ts';
import { oneLine, truncate } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';
import { writeFile } from '../../system/write-files.ts';
import { requireText } from '../../write/answers.ts';
import { editLogs } from '../../write/edit-logs.ts';
import { editText } from '../../write/editor.ts';
import { type BulletChange, changeBullet, replaceDay, sourceOfDay } from './edit.ts';
import {
  bulletText,
  JOURNAL,
  type Journal,
  LINK_PREFIX,
  REQUIRED,
  SECTIONS,
  type SectionName,
  sectionNamed,
} from './parse.ts';
import { type Additions, addToDay, findDay, formatBullet, openJournal, requireDay } from './write.ts';

type AddOptions = { date?: string } & Record<string, unknown>;

interface EditOptions {
  date?: string;
  section?: SectionName;
  bullet: number;
  replace?: string;
  remove?: boolean;
  moveTo?: SectionName;
  position?: number;
}

const BULLETS: Partial<Record<SectionName, (text: string) => string>> = {
  'AI-assisted': (text) => formatBullet(text, /^Prompt:/.test(text) ? '' : 'Prompt:'),
  Screenshots: (text) =>
    formatBullet(
      text.startsWith('![')
        ? text
        : `![](assets/devlog/${encodeURI(basename(text)).replace(/[()]/g, '\\$&')})`,
    ),
  Links: (text) => formatBullet(text, text.startsWith(LINK_PREFIX) ? '' : LINK_PREFIX),
};

export function defineJournal(program: Command): void {
  const parent = define(program, 'journal', `work with ${JOURNAL}`, 'journal add --did "Added retries"');
  const add = define(
    parent,
    'add',
    "create a date's entry, or add to its sections",
    'journal add --goal "Stop losing events" --did "Added retries" --next "Add jitter"',
  ).option(...DATE_FLAG);
  for (const [flag, name] of Object.entries(SECTIONS))
    add.option(`--${flag} <text>`, `a bullet under ${name}; repeatable`, repeated);
  add.action(act(addBullets));
  define(
    parent,
    'edit',
    "change one date's entry: in your editor, or one bullet by flags",
    'journal edit --section did --bullet 2 --move-to result',
  )
    .option(...DATE_FLAG)
    .option('--section <name>', `the bullet's section: ${Object.keys(SECTIONS).join(', ')}`, section)
    .option('--bullet <number>', 'which of its bullets', wholeNumber, 1)
    .addOption(new Option('--replace <text>', 'its new text').conflicts(['remove', 'moveTo', 'position']))
    .addOption(new Option('--remove', 'remove it').conflicts(['moveTo', 'position']))
    .option('--move-to <section>', 'move it to a section', section)
    .option('--position <number>', 'move it to this place (default: the last)', wholeNumber)
    .action(act(edit));
}

async function addBullets(options: AddOptions): Promise<ExitCode> {
  const date = options.date ?? localDate();
  const additions: Additions = {};
  for (const [flag, name] of Object.entries(SECTIONS)) {
    const texts = (options[flag.replace('-f', 'F')] ?? []) as string[];
    for (const text of texts) await requireText(`--${flag}`, text);
    additions[name] = texts.map((text) => (BULLETS[name] ?? formatBullet)(text.trim()));
  }
  return write(await openWorkspace(), (journal) => {
    const isNew = !findDay(journal, date);
    const lacking = Object.entries(SECTIONS).filter(
      ([, name]) => isNew && REQUIRED.includes(name) && !additions[name]?.length,
    );
    if (lacking.length > 0)
      throw new UserError(
        `${date} has no entry yet, and a new one needs ${REQUIRED.join(', ')}.`,
        `Run: ${sameCommand({ flags: Object.fromEntries(lacking.map(([flag]) => [flag, BLANK])) })}`,
      );
    if (Object.values(additions).flat().length === 0)
      throw new UserError(
        'there is nothing to add.',
        `For example: ${sameCommand({ flags: { did: BLANK } })}`,
      );
    return addToDay(journal, date, additions);
  });
}

async function edit(options: EditOptions): Promise<ExitCode> {
  const workspace = await openWorkspace();
  const { date = localDate(), section: name, bullet, replace, remove, position } = options;
  const moveTo = options.moveTo ?? (position === undefined ? undefined : name);
  if (replace !== undefined) await requireText('--replace', replace);
  const change: BulletChange | undefined =
    replace !== undefined ? { replace } : remove ? { remove } : moveTo && { moveTo, position };
  if (change && name) return write(workspace, (journal) => changeBullet(journal, date, name, bullet, change));
  const journal = openJournal(readText(workspace.root, JOURNAL)?.text);
  if (!change && !name && personIsPresent()) return editInEditor(workspace, journal, date);
  const rows = requireDay(journal, date).sections.flatMap((each) =>
    each.bullets.map((lines, index) => [
      each.name,
      String(index + 1),
      truncate(oneLine(bulletText(lines)), 60),
    ]),
  );
  throw new UserError(
    [
      'name a bullet and what to do with it, or run this at a terminal to use your editor.',
      ...columns(rows),
    ].join('\n'),
    `For example: ${command('journal edit', [], { date, section: 'did', bullet: '1', replace: BLANK })}`,
  );
}

async function editInEditor(workspace: Workspace, journal: Journal, date: string): Promise<ExitCode> {
  const before = sourceOfDay(journal, date).text;
  const edited = await editText(`${before}\n`);
  try {
    return await write(workspace, (current) => {
      if (sourceOfDay(current, date).text !== before)
        throw new UserError(`the entry for ${date} changed while you were editing it.`);
      return edited.trim() === before ? current.text : replaceDay(current, date, edited);
    });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const name = `journal-${date}-${process.pid}.md`;
    const kept = workspace.repo ? statePath(workspace.repo, 'answers', name) : join(tmpdir(), name);
    await writeFile(kept, edited);
    throw new UserError(error.message, `The journal is unchanged. Your text is kept in ${kept}`);
  }
}

async function write(workspace: Workspace, change: (journal: Journal) => string): Promise<ExitCode> {
  const plan = () => ({ path: JOURNAL, title: '', apply: (text?: string) => change(openJournal(text)) });
  return reportWritten(
    workspace,
    await editLogs(workspace, [{ format: openFormat(workspace, 'journal'), plan }]),
  );
}

function section(typed: string): SectionName {
  const name = sectionNamed(typed);
  if (!name) throw new InvalidArgumentError(`It must be one of: ${Object.keys(SECTIONS).join(', ')}.`);
  return name;
}

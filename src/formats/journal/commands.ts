import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { act, DATE_FLAG, define, repeated, wholeNumber } from '../../cli/define.ts';
import { reportWritten } from '../../cli/reports.ts';
import { redact } from '../../core/lint/secrets.ts';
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
import {
  type Additions,
  addToDay,
  type BulletChange,
  changeBullet,
  findDay,
  formatBullet,
  openJournal,
  replaceDay,
  requireDay,
  sourceOfDay,
} from './write.ts';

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

export function defineJournal(program: Command): void {
  const parent = define(
    program,
    'journal',
    [
      `write to the journal, ${JOURNAL}`,
      'The journal is one file with an entry for each date, the newest first.',
    ],
    "journal add --did 'Added retries'",
  );
  const addExample = "journal add --goal 'Stop losing events' --did 'Added retries' --next 'Add jitter'";
  const add = define(parent, 'add', "create a date's entry, or add to its sections", addExample);
  add.option(...DATE_FLAG);
  for (const [flag, name] of Object.entries(SECTIONS))
    add.option(`--${flag} <text>`, `a bullet under ${name}; repeatable`, repeated);
  add.action(act(addBullets));
  const editHelp = [
    "change one date's entry",
    'It opens the entry in your editor. To change one bullet without an editor, use the flags.',
  ];
  define(parent, 'edit', editHelp, 'journal edit --section did --bullet 2 --move-to result')
    .option(...DATE_FLAG)
    .option('--section <name>', `the bullet's section: ${Object.keys(SECTIONS).join(', ')}`, parseSection)
    .option('--bullet <number>', "the bullet's number in that section", wholeNumber, 1)
    .addOption(
      new Option('--replace <text>', 'replace the bullet with this text').conflicts([
        'remove',
        'moveTo',
        'position',
      ]),
    )
    .addOption(new Option('--remove', 'remove the bullet').conflicts(['moveTo', 'position']))
    .option('--move-to <section>', 'move the bullet to this section', parseSection)
    .option('--position <number>', 'move the bullet to this position (default: the last)', wholeNumber)
    .action(act(edit));
}

async function addBullets(options: AddOptions): Promise<ExitCode> {
  const date = options.date ?? localDate();
  const additions: Additions = {};
  for (const [flag, name] of Object.entries(SECTIONS)) {
    // Commander stores --user-facing as userFacing.
    const texts = (options[flag.replace('-f', 'F')] ?? []) as string[];
    for (const text of texts) await requireText(`--${flag}`, text);
    additions[name] = texts.map((text) => formatForSection(name, text.trim()));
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
    if (Object.values(additions).flat().length > 0) return addToDay(journal, date, additions);
    throw new UserError('there is nothing to add.', `For example: ${sameCommand({ flags: { did: BLANK } })}`);
  });
}

/** Three sections have a fixed form for their bullets, which is added unless the text has it already. */
function formatForSection(name: SectionName, text: string): string {
  if (name === 'AI-assisted' && !text.startsWith('Prompt:')) return formatBullet(text, 'Prompt:');
  if (name === 'Links' && !text.startsWith(LINK_PREFIX)) return formatBullet(text, LINK_PREFIX);
  if (name !== 'Screenshots' || text.startsWith('![')) return formatBullet(text);
  return `- ![](assets/devlog/${encodeURI(basename(text)).replaceAll('(', '%28').replaceAll(')', '%29')})`;
}

async function edit(options: EditOptions): Promise<ExitCode> {
  const workspace = await openWorkspace();
  const { date = localDate(), section: name, bullet, replace } = options;
  if (replace !== undefined) await requireText('--replace', replace);
  const change = readChange(options);
  if (change && name) return write(workspace, (journal) => changeBullet(journal, date, name, bullet, change));
  const journal = openJournal(readText(workspace.root, JOURNAL)?.text);
  if (!change && !name && personIsPresent()) return editInEditor(workspace, journal, date);
  const rows = requireDay(journal, date).sections.flatMap(({ name, bullets }) =>
    bullets.map((lines, index) => [name, String(index + 1), truncate(oneLine(bulletText(lines)), 60)]),
  );
  const message = 'name a bullet and a change to it, or run this at a terminal to use your editor.';
  const example = command('journal edit', [], { date, section: 'did', bullet: '1', replace: BLANK });
  throw new UserError([message, ...columns(rows)].join('\n'), `For example: ${example}`);
}

function readChange({ replace, remove, section, moveTo, position }: EditOptions): BulletChange | undefined {
  if (replace !== undefined) return { replace };
  if (remove) return { remove };
  if (moveTo) return { moveTo, position };
  return section && position !== undefined ? { moveTo: section, position } : undefined;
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
    await writeFile(kept, (await redact(edited.split('\n'))).join('\n'));
    throw new UserError(error.message, `The journal is unchanged. Your text is kept in ${kept}`);
  }
}

async function write(workspace: Workspace, change: (journal: Journal) => string): Promise<ExitCode> {
  const plan = () => ({ path: JOURNAL, apply: (text?: string) => change(openJournal(text)) });
  const format = openFormat(workspace, 'journal');
  return reportWritten(workspace, await editLogs(workspace, [{ format, plan }]));
}

function parseSection(typed: string): SectionName {
  const name = sectionNamed(typed);
  if (!name) throw new InvalidArgumentError(`It must be one of: ${Object.keys(SECTIONS).join(', ')}.`);
  return name;
}

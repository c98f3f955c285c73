import { basename, join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import rules from '../../../templates/memory-rules.md?raw';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from '../../cli/define.ts';
import { reportWritten } from '../../cli/reports.ts';
import { agentsFile } from '../../core/agent-files.ts';
import type { LogEdit, LogFile, LogFormat } from '../../core/format.ts';
import { withoutFingerprints } from '../../core/links/fingerprint-comment.ts';
import { readLogFiles } from '../../core/logs.ts';
import { appendBlock, replaceLine, splice } from '../../core/markdown/edit.ts';
import { portableProgram } from '../../core/program-name.ts';
import { homeOf, mainRoot, openWorkspace, type Workspace } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { command } from '../../system/command.ts';
import { type ExitCode, UserError } from '../../system/errors.ts';
import { exists, readText } from '../../system/read-files.ts';
import { print, printJson, warn } from '../../system/terminal/output.ts';
import { compare, fill, fold, quoted } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';
import { requireText } from '../../write/answers.ts';
import { editLogs } from '../../write/edit-logs.ts';
import type { MemoryLine } from './lines.ts';
import {
  addFact,
  escapeContent,
  type Fact,
  formatFact,
  hasFact,
  INIT_LOG,
  isLevel,
  parseLines,
  pathOfDay,
  scoreOf,
  stampOf,
  unescapeContent,
  withCitationsOf,
} from './lines.ts';

interface FactOptions {
  content?: string;
  factual?: boolean;
  refLevel?: string;
}

type FactLine = Required<MemoryLine> & { path: string };

const FACT_FLAGS: [string, string, (value: string) => unknown][] = [
  ['--content <text>', 'the text to remember, on one line', String],
  ['--factual <true|false>', 'whether it is an established fact', parseBoolean],
  ['--ref-level <level>', 'how important it is: low, medium, high, critical or a number', parseLevel],
];

export function defineMemory(program: Command): void {
  const parent = define(
    program,
    'memory',
    [
      'read and write the easy-memory log of one-line notes',
      'This log is for coding agents. It has a file for each day, and each line in it has an ID.',
    ],
    'memory search retry',
  );
  define(parent, 'init', "create the log's folder, and add its rules to AGENTS.md", 'memory init').action(
    act(init),
  );
  define(parent, 'today', "print today's file", 'memory today')
    .option(...JSON_FLAG)
    .action(act(today));
  const searchHelp = [
    'find the lines that have any of the words',
    'Facts come first, then the more important lines, then the newer ones.',
  ];
  define(parent, 'search <word...>', searchHelp, 'memory search retry webhook')
    .option('--max-results <count>', 'show at most this many lines', wholeNumber, 5)
    .option(...JSON_FLAG)
    .action(act(search));
  const writeExample = "memory write --content 'Retries need a key' --factual true --ref-level high";
  const write = define(parent, 'write', "add a line to today's file, and print its ID", writeExample);
  const updateExample = 'memory update --id <id> --factual false';
  const update = define(parent, 'update', 'change a line, and set its time to now', updateExample);
  update.requiredOption('--id <id>', "the line's ID");
  for (const flag of FACT_FLAGS) {
    write.requiredOption(...flag);
    update.option(...flag);
  }
  write.action(act(writeFact));
  update.action(act(updateFact));
  define(parent, 'delete', 'remove a line', 'memory delete --id <id>')
    .requiredOption('--id <id>', "the line's ID")
    .action(act(({ id }: { id: string }) => changeLine(id, () => '', 'Deleted')));
}

async function init(): Promise<ExitCode> {
  const workspace = await openWorkspace();
  const format = openFormat(workspace, 'memory');
  const block = fill(rules, { program: portableProgram(workspace.root) }).trimEnd();
  const addRules = (text = '') =>
    /^##\seasy-memory rules\s*$/im.test(text) ? text : appendBlock(text, block);
  const initLog = { path: INIT_LOG, apply: (text = `${block}\n\nDate: ${localDate()}\n`) => text };
  const agents = { path: agentsFile(workspace.root), apply: addRules };
  const files = await editLogs(workspace, [
    { format, plan: () => initLog },
    // The agents file is this work tree's own, even if the log is in the main work tree.
    { format: { ...format, isLocal: false }, plan: () => agents },
  ]);
  return reportWritten(workspace, files);
}

async function today(options: JsonOption): Promise<ExitCode> {
  const { workspace, format } = await openMemory();
  const path = pathOfDay(new Date());
  const text = readText(homeOf(workspace, format), path)?.text ?? '';
  if (options.json) printJson({ entries: factsIn({ path, text }).map(factJson) });
  else if (text.trim()) print(text.trimEnd());
  else warn('Nothing has been written today yet.');
  return 0;
}

async function search(words: string[], options: JsonOption & { maxResults: number }): Promise<ExitCode> {
  const wanted = words.map(fold).filter(Boolean);
  const { workspace, format } = await openMemory();
  const textOf = (fact: Fact) => fold(unescapeContent(withoutFingerprints(fact.content)) + fact.paths);
  const hits = readFacts(workspace, format)
    .filter(({ fact }) => wanted.some((word) => textOf(fact).includes(word)))
    .reverse()
    .sort(
      (a, b) =>
        Number(b.fact.factual) - Number(a.fact.factual) ||
        scoreOf(b.fact.level) - scoreOf(a.fact.level) ||
        compare(b.fact.time, a.fact.time),
    )
    .slice(0, options.maxResults);
  if (options.json) printJson({ entries: hits.map(factJson) });
  else print(...hits.map(({ path, line }) => `${basename(path)}: ${line.text}`));
  if (hits.length > 0)
    warn(`If a line proves wrong, update or delete it: ${command('memory update --id <id>')}`);
  else warn('No line matches. If you know of a line that proved wrong, update or delete it.');
  return 0;
}

async function writeFact({ content, factual, refLevel }: Required<FactOptions>): Promise<ExitCode> {
  const { workspace, format } = await openMemory();
  const edit = addFact(new Date(), { content: await checkContent(content), factual, level: refLevel });
  await editLogs(workspace, [{ format, plan: () => edit }]);
  print(edit.id);
  return 0;
}

async function updateFact(options: FactOptions & { id: string }): Promise<ExitCode> {
  const { id, content, factual, refLevel } = options;
  if (content === undefined && factual === undefined && refLevel === undefined)
    throw new UserError('there is nothing to change.', 'Add --content, --factual or --ref-level.');
  const checked = content !== undefined && (await checkContent(content));
  const change = (fact: Fact) =>
    formatFact({
      ...fact,
      content: checked ? withCitationsOf(fact.content, checked) : fact.content,
      factual: factual ?? fact.factual,
      level: refLevel ?? fact.level,
      time: stampOf(new Date()),
    });
  return changeLine(id, change, 'Updated');
}

/** Replaces the one line with this ID. An empty replacement removes it. */
async function changeLine(id: string, change: (fact: Fact) => string, verb: string): Promise<ExitCode> {
  const { workspace, format } = await openMemory();
  const plan = (): LogEdit => {
    const [found, repeat] = readFacts(workspace, format).filter(({ fact }) => fact.id === id);
    if (!found) {
      const remedy = `Find it: ${command('memory search <words>')}`;
      throw new UserError(`no line has the ID ${quoted(id)}.`, remedy);
    }
    const { path, line } = found;
    if (repeat) {
      const message = `${path}:${line.number} and ${repeat.path}:${repeat.line.number} both have the ID ${quoted(id)}.`;
      throw new UserError(message, 'Nothing was changed. Edit the file to give one of them another ID.');
    }
    const text = change(found.fact);
    const edit = text ? replaceLine(line, text) : { start: line.start, end: line.next, text };
    return { path, apply: (current = '') => splice(current, [edit]) };
  };
  await editLogs(workspace, [{ format, plan }]);
  print(`${verb} ${id}`);
  return 0;
}

async function openMemory(): Promise<{ workspace: Workspace; format: LogFormat }> {
  const workspace = await openWorkspace();
  if ([workspace.root, mainRoot(workspace)].some((root) => exists(join(root, INIT_LOG))))
    return { workspace, format: openFormat(workspace, 'memory') };
  throw new UserError('the easy-memory log is not set up here.', `Run: ${command('memory init')}`);
}

function readFacts(workspace: Workspace, format: LogFormat): FactLine[] {
  return readLogFiles(workspace, format).flatMap(factsIn);
}

function factsIn({ path, text }: LogFile): FactLine[] {
  return parseLines(text)
    .filter(hasFact)
    .map((line) => ({ path, ...line }));
}

function factJson({ path, line, fact: { id, level: refLevel, factual, content, time } }: FactLine) {
  return { path, line: line.number, id, refLevel, factual, content: unescapeContent(content), time };
}

async function checkContent(content: string): Promise<string> {
  const text = await requireText('--content', content);
  if (!/[\r\n\u2028\u2029]/.test(text)) return escapeContent(text);
  const remedy = 'Nothing was written. Join the lines, or write several.';
  throw new UserError('--content must be one line.', remedy);
}

function parseBoolean(value: string): boolean {
  if (!/^(?:true|false)$/i.test(value)) throw new InvalidArgumentError('It must be true or false.');
  return value.toLowerCase() === 'true';
}

function parseLevel(value: string): string {
  if (!isLevel(value))
    throw new InvalidArgumentError('A level has only letters, digits, dots, dashes and underscores.');
  return value;
}

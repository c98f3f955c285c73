import type { Command } from 'commander';
import { act, define } from '../../../cli/define.ts';
import { BLANK, command, sameCommand } from '../../../system/command.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { columns, limit } from '../../../system/terminal/layout.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { flagsToAnswers } from '../../../write/answers.ts';
import { editLogs } from '../../../write/edit-logs.ts';
import { type OpenLog, openDebugLog } from '../open.ts';
import { type Entry, normaliseId } from '../parse.ts';
import { clustersToPromote, describeCluster, promoteCommand, proposeRule, rulesFileOf } from '../promote.ts';
import { type Query, queryEntries } from '../query.ts';
import { addRule, formatRule, parseRules } from '../rules.ts';
import { LOG_FLAG, THRESHOLD_FLAG } from './options.ts';
import { filterFlags } from './query.ts';

type PromoteOptions = Pick<Query, 'tag' | 'category' | 'file'> & {
  log?: string;
  write?: boolean;
  promoteThreshold: number;
};

const WORDS = ['rule', 'why', 'where'];

export function definePromote(dl: Command): void {
  const description = 'turn a cluster of entries into a rule in PREVENTION_RULES.md; by default the largest';
  filterFlags(
    define(
      dl,
      'promote [id...]',
      description,
      'dl promote --tag Retry --rule "Key every retried POST" --write',
    ),
  )
    .option('--rule <text>', "the rule, as an imperative (default: the newest entry's own)")
    .option('--why <text>', "its reason (default: the newest entry's own)")
    .option('--where <text>', "where it applies (default: the entries' files)")
    .option(...THRESHOLD_FLAG)
    .option(...LOG_FLAG)
    .option('--write', 'write the rule; default: a dry run')
    .action(act(promote));
}

async function promote(ids: string[], options: PromoteOptions): Promise<ExitCode> {
  const open = await openDebugLog(options.log);
  const isChosen = ids.length > 0 || options.tag || options.category || options.file;
  const [largest, ...others] = isChosen ? [] : clustersToPromote(open, options.promoteThreshold);
  const entries = isChosen ? chooseEntries(open, ids, options) : largest?.entries;
  if (!entries) {
    print(`No category, tag or file has ${options.promoteThreshold} active entries that are in no rule yet.`);
    return 0;
  }
  const given = await flagsToAnswers(
    options,
    WORDS,
    WORDS.map((key) => ({ key, label: key, required: true })),
  );
  const rule = { ...proposeRule(entries), ...given };
  if (!rule.rule || !rule.why)
    throw new UserError(
      'these entries have no finished Prevention Rule to start from.',
      `Run: ${sameCommand({ flags: { rule: given.rule ?? BLANK, why: given.why ?? BLANK } })}`,
    );
  const { path, text } = rulesFileOf(open);
  const same = parseRules(text).find(({ refs }) => refs.join() === rule.refs.join());
  if (same) {
    print(`${same.id} in ${path} already covers these entries. Nothing was changed.`);
    return 0;
  }
  if (options.write)
    await editLogs(open.workspace, [
      {
        format: open.format,
        plan: () => ({ path, title: '', apply: (current) => addRule(path, current, rule) }),
      },
    ]);
  print(
    formatRule(text, rule),
    '',
    options.write
      ? `${style.green('Wrote')} ${path}`
      : `A dry run. Add --write to put this in ${path}; --rule and --why change its words.`,
    ...(others.length > 0
      ? [
          '',
          'Other clusters:',
          ...limit(columns(others.map((each) => [describeCluster(each), promoteCommand(each)])), 8),
        ]
      : []),
  );
  return 0;
}

function chooseEntries(open: OpenLog, ids: string[], options: PromoteOptions): Entry[] {
  const entries = queryEntries(open.log(), { ...options, ...(ids.length > 0 ? { id: ids } : {}) });
  const absent = ids.map(normaliseId).find((id) => !entries.some((entry) => entry.id === id));
  if (entries.length > 0 && !absent) return entries;
  throw new UserError(
    absent ? `${absent} is not among the active entries that match.` : 'no active entry matches.',
    `See what there is: ${command('dl stats')}`,
  );
}

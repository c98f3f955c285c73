import type { Command } from 'commander';
import { act, define } from '../../../cli/define.ts';
import type { LogEdit } from '../../../core/format.ts';
import { codeSpan } from '../../../core/markdown/prose.ts';
import { unique } from '../../../system/collections.ts';
import { BLANK, command, sameCommand } from '../../../system/command.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { columns, limit } from '../../../system/terminal/layout.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { flagsToAnswers } from '../../../write/answers.ts';
import { editLogs } from '../../../write/edit-logs.ts';
import { clustersToPromote, describeCluster, promoteCommand, rulesFileOf } from '../clusters.ts';
import { filesOf, isStubHint, splitRule, tagsOf } from '../fields.ts';
import { type OpenedLog, openDebugLog } from '../open.ts';
import { type Entry, fieldOf, normaliseId } from '../parse.ts';
import type { Rule } from '../rules.ts';
import { addRule, formatRule, parseRules } from '../rules.ts';
import { LOG_FLAG, THRESHOLD_FLAG } from './options.ts';
import { filterFlags, type Query, queryEntries } from './query.ts';

type PromoteOptions = Pick<Query, 'tag' | 'category' | 'file'> & {
  log?: string;
  write?: boolean;
  promoteThreshold: number;
};

const RULE_FLAGS = ['rule', 'why', 'where'];
const MAX_PLACES = 6;

export function definePromote(dl: Command): void {
  const description = [
    'turn similar entries into one rule in PREVENTION_RULES.md',
    'Choose the entries by number or with the filter flags.',
    'By default it takes the largest cluster: the entries that share a category, a tag or a file.',
  ];
  const example = "dl promote --tag Retry --rule 'Key every retried POST' --write";
  filterFlags(define(dl, 'promote [id...]', description, example))
    .option('--rule <text>', "the rule, as an imperative (default: the newest entry's own)")
    .option('--why <text>', "the reason for the rule (default: the newest entry's own)")
    .option('--where <text>', "where the rule applies (default: the entries' files)")
    .option(...THRESHOLD_FLAG)
    .option(...LOG_FLAG)
    .option('--write', 'write the rule; without this flag, it is only printed')
    .action(act(promote));
}

async function promote(ids: string[], options: PromoteOptions): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const isChosen = ids.length > 0 || options.tag || options.category || options.file;
  const [largest, ...others] = isChosen ? [] : clustersToPromote(opened, options.promoteThreshold);
  const entries = isChosen ? chooseEntries(opened, ids, options) : largest?.entries;
  if (!entries) {
    print(`No category, tag or file has ${options.promoteThreshold} active entries that no rule covers yet.`);
    return 0;
  }
  const questions = RULE_FLAGS.map((key) => ({ key, label: key, required: true }));
  const given = await flagsToAnswers(options, RULE_FLAGS, questions);
  const rule = { ...proposeRule(entries), ...given };
  if (!rule.rule || !rule.why)
    throw new UserError(
      'these entries have no finished Prevention Rule to start from.',
      `Run: ${sameCommand({ flags: { rule: given.rule ?? BLANK, why: given.why ?? BLANK } })}`,
    );
  const { path, text } = rulesFileOf(opened);
  const same = parseRules(text).find(({ refs }) => refs.join() === rule.refs.join());
  if (same) {
    print(`${same.id} in ${path} already covers these entries. Nothing was changed.`);
    return 0;
  }
  if (options.write) {
    const edit: LogEdit = { path, apply: (current) => addRule(path, current, rule) };
    await editLogs(opened.workspace, [{ format: opened.format, plan: () => edit }]);
  }
  const dryRun = `This was a dry run. Add --write to put this in ${path}; --rule and --why change its words.`;
  print(formatRule(text, rule), '', options.write ? `${style.green('Wrote')} ${path}` : dryRun);
  const otherRows = others.map((cluster) => [describeCluster(cluster), promoteCommand(cluster)]);
  if (others.length > 0) print('', 'Other clusters:', ...limit(columns(otherRows), 8));
  return 0;
}

/** A rule for some entries. Its words are those of the newest one's own Prevention Rule: none are made up. */
function proposeRule(entries: readonly Entry[]): Rule {
  const newest = entries
    .map((entry) => splitRule(fieldOf(entry, 'Prevention Rule')))
    .findLast(({ rule, why }) => rule && why && !isStubHint(rule));
  const files = unique(entries.flatMap(filesOf));
  const places = files.length > 0 ? files : unique(entries.flatMap(tagsOf)).map((tag) => `#${tag}`);
  const more = places.length > MAX_PLACES ? `, and ${places.length - MAX_PLACES} more` : '';
  const where = places.slice(0, MAX_PLACES).map(codeSpan).join(', ') + more;
  return { rule: '', why: '', ...newest, where, refs: entries.map(({ id }) => id) };
}

function chooseEntries(opened: OpenedLog, ids: string[], options: PromoteOptions): Entry[] {
  const entries = queryEntries(opened, ids.length > 0 ? { ...options, id: ids } : options);
  const absent = ids.map(normaliseId).find((id) => !entries.some((entry) => entry.id === id));
  if (entries.length > 0 && !absent) return entries;
  const message = absent
    ? `${absent} is not among the active entries that match.`
    : 'no active entry matches.';
  throw new UserError(message, `To see the categories and tags in use: ${command('dl stats')}`);
}

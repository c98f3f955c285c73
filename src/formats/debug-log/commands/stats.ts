import type { Command } from 'commander';
import { act, wholeNumber } from '../../../cli/define.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { clip, columns } from '../../../system/terminal/layout.ts';
import { print, printJson, style } from '../../../system/terminal/output.ts';
import { oneLine } from '../../../system/text.ts';
import {
  countEntries,
  describeCluster,
  findClusters,
  hasManyIterations,
  listIds,
  type Tally,
  tallyEntries,
} from '../clusters.ts';
import { iterationsOf } from '../fields.ts';
import { openDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { listedId } from '../parse.ts';
import { loadVocabulary, MANY_ITERATIONS } from '../vocabulary.ts';
import { defineReading, type ReadOptions, THRESHOLD_FLAG } from './options.ts';

const BAR_WIDTH = 24;

export function defineStats(dl: Command): void {
  const description = [
    'count the active entries by category, tag and severity',
    'It also counts them by track (such as web or ios) and by iterations (attempts that failed).',
  ];
  defineReading(dl, 'stats', description, 'dl stats --top 5')
    .option('--top <count>', 'show at most this many rows in each list', wholeNumber, 10)
    .option(...THRESHOLD_FLAG)
    .action(act(stats));
}

async function stats(options: ReadOptions & { top: number; promoteThreshold: number }): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const entries = opened.entries();
  const vocabulary = loadVocabulary(opened.workspace);
  const active = entries.filter((entry) => !entry.obsolete);
  const { files: _, ...tallies } = tallyEntries(active, vocabulary);
  const long = active.filter(hasManyIterations);
  const clusters = findClusters(entries, vocabulary, options.promoteThreshold);
  if (options.json) {
    const countsOf = (list: Tally[]) =>
      Object.fromEntries(list.map((each) => [each.name, each.entries.length]));
    const idsOf = (members: Entry[]) => members.map(({ id }) => id);
    printJson({
      total: entries.length,
      active: active.length,
      obsolete: entries.length - active.length,
      ...Object.fromEntries(Object.entries(tallies).map(([key, list]) => [key, countsOf(list)])),
      manyIterations: idsOf(long),
      clusters: clusters.map((each) => ({ kind: each.kind, name: each.name, ids: idsOf(each.entries) })),
    });
    return 0;
  }
  const printSection = (title: string, lines: string[]) => {
    if (lines.length > 0) print('', style.bold(title), ...lines.slice(0, options.top));
    if (lines.length > options.top) print(style.dim(`  … and ${lines.length - options.top} more`));
  };
  print(`${countEntries(entries)}.`);
  printSection('Categories', bars(tallies.categories));
  printSection('Tracks', bars(tallies.tracks, '#'));
  printSection('Tags', bars(tallies.tags, '#'));
  printSection('Severities', bars(tallies.severities));
  printSection('Iterations', bars(tallies.iterations));
  const longRows = long.map((entry) => [listedId(entry), String(iterationsOf(entry)), oneLine(entry.title)]);
  printSection(`${MANY_ITERATIONS} or more iterations`, columns(longRows));
  const clusterRows = clusters.map((each) => [
    describeCluster(each),
    String(each.entries.length),
    listIds(each.entries),
  ]);
  printSection(`Clusters of ${options.promoteThreshold} or more, to promote`, columns(clusterRows));
  return 0;
}

function bars(tallies: Tally[], prefix = ''): string[] {
  const most = tallies.reduce((highest, { entries }) => Math.max(highest, entries.length), 1);
  const bar = (count: number) =>
    style.cyan('█'.repeat(Math.ceil((count / most) * Math.min(BAR_WIDTH, most * 4))));
  return columns(
    tallies.map(({ name, entries }) => [
      prefix + clip(oneLine(name), 36),
      `${String(entries.length).padStart(String(most).length)} ${bar(entries.length)}`,
    ]),
  );
}

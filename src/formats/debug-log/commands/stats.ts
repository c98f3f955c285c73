import type { Command } from 'commander';
import { act, wholeNumber } from '../../../cli/define.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { clip, columns } from '../../../system/terminal/layout.ts';
import { print, printJson, style } from '../../../system/terminal/output.ts';
import { oneLine } from '../../../system/text.ts';
import { iterationsOf } from '../fields.ts';
import { openDebugLog } from '../open.ts';
import { describeCluster, listIds } from '../promote.ts';
import { countEntries, findClusters, MANY_ITERATIONS, type Tally, tallyEntries, tookLong } from '../stats.ts';
import { loadVocabulary } from '../vocabulary.ts';
import { defineReading, type ReadOptions, THRESHOLD_FLAG } from './options.ts';

const BAR_WIDTH = 24;

export function defineStats(dl: Command): void {
  defineReading(
    dl,
    'stats',
    'count the active entries by category, track, tag, severity and iterations',
    'dl stats --top 5',
  )
    .option('--top <count>', 'the most rows in each list', wholeNumber, 10)
    .option(...THRESHOLD_FLAG)
    .action(act(stats));
}

async function stats(options: ReadOptions & { top: number; promoteThreshold: number }): Promise<ExitCode> {
  const { workspace, log } = await openDebugLog(options.log);
  const { entries } = log();
  const vocabulary = loadVocabulary(workspace);
  const active = entries.filter((entry) => !entry.obsolete);
  const { files: _, ...tallies } = tallyEntries(active, vocabulary);
  const long = active.filter(tookLong);
  const clusters = findClusters(entries, vocabulary, options.promoteThreshold);
  if (options.json) {
    const counts = Object.entries(tallies).map(([key, list]) => [
      key,
      Object.fromEntries(list.map((each) => [each.name, each.entries.length])),
    ]);
    printJson({
      total: entries.length,
      active: active.length,
      obsolete: entries.length - active.length,
      ...Object.fromEntries(counts),
      manyIterations: long.map(({ id }) => id),
      clusters: clusters.map(({ kind, name, entries: members }) => ({
        kind,
        name,
        ids: members.map(({ id }) => id),
      })),
    });
    return 0;
  }
  const section = (title: string, lines: string[]) => {
    const rest = lines.length > options.top ? [style.dim(`  … and ${lines.length - options.top} more`)] : [];
    return lines.length > 0 ? ['', style.bold(title), ...lines.slice(0, options.top), ...rest] : [];
  };
  print(
    `${countEntries(entries)}.`,
    ...section('Categories', bars(tallies.categories)),
    ...section('Tracks', bars(tallies.tracks, '#')),
    ...section('Tags', bars(tallies.tags, '#')),
    ...section('Severities', bars(tallies.severities)),
    ...section('Iterations', bars(tallies.iterations)),
    ...section(
      `${MANY_ITERATIONS} or more iterations`,
      columns(long.map((entry) => [entry.id, String(iterationsOf(entry)), oneLine(entry.title)])),
    ),
    ...section(
      `Clusters of ${options.promoteThreshold} or more, to promote`,
      columns(
        clusters.map((each) => [describeCluster(each), String(each.entries.length), listIds(each.entries)]),
      ),
    ),
  );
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

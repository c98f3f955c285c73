import type { Command } from 'commander';
import { openProject } from '../core/project.ts';
import { briefJson, reportOn } from '../read/report/brief.ts';
import { briefMarkdown } from '../read/report/markdown.ts';
import { readSince } from '../read/report/select.ts';
import type { ExitCode } from '../system/errors.ts';
import { print, printJson } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import type { JsonOption } from './define.ts';
import { act, define, JSON_FLAG } from './define.ts';

interface ReportOptions extends JsonOption {
  since?: string;
}

export function defineReport(program: Command): void {
  define(
    program,
    'report [range]',
    'a brief for a reviewer, in Markdown; by default for this branch',
    'report main..HEAD',
  )
    .option('--since <date>', "a summary of every log from that day on: YYYY-MM-DD, or as in '1 week ago'")
    .option(...JSON_FLAG)
    .action(act(report));
}

async function report(range: string | undefined, options: ReportOptions): Promise<ExitCode> {
  const project = await openProject();
  const selection = { range, since: options.since === undefined ? undefined : readSince(options.since) };
  const brief = await withProgress('reading the commits and the logs', () => reportOn(project, selection));
  if (options.json) printJson(briefJson(brief));
  else print(briefMarkdown(brief));
  return 0;
}

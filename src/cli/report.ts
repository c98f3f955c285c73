import type { Command } from 'commander';
import { openProject } from '../core/project.ts';
import { briefJson, reportOn } from '../read/report/brief.ts';
import { briefMarkdown } from '../read/report/markdown.ts';
import { describePage, writePage } from '../read/report/page/write.ts';
import { readSince } from '../read/report/select.ts';
import type { ExitCode } from '../system/errors.ts';
import { print, printJson } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import type { JsonOption } from './define.ts';
import { act, define, JSON_FLAG } from './define.ts';

interface ReportOptions extends JsonOption {
  since?: string;
  html?: string;
}

export function defineReport(program: Command): void {
  define(
    program,
    'report [range]',
    [
      "summarise a branch's records for a reviewer",
      'It prints Markdown: why the changes were made, the bugs fixed, and the commits with no record.',
      "Name a range to report on other commits than this branch's.",
    ],
    'report main..HEAD',
  )
    .option(
      '--since <date>',
      "summarise every log from that day on; give YYYY-MM-DD, or words such as '1 week ago'",
    )
    .option(
      '--html <file>',
      'write a self-contained web page instead, which by default covers the whole project',
    )
    .option(...JSON_FLAG)
    .action(act(report));
}

async function report(range: string | undefined, options: ReportOptions): Promise<ExitCode> {
  const project = await openProject();
  const selection = { range, since: options.since === undefined ? undefined : readSince(options.since) };
  if (options.html !== undefined) {
    const page = await writePage(project, selection, options.html);
    if (options.json) printJson(page);
    else print(...describePage(page));
    return 0;
  }
  const brief = await withProgress('reading the commits and the logs', () => reportOn(project, selection));
  if (options.json) printJson(briefJson(brief));
  else print(briefMarkdown(brief));
  return 0;
}

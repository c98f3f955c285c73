import { commitsToCite } from '../../core/facts.ts';
import type { ConfiguredFolder, FormatDefinition, OpenedFormat } from '../../core/format.ts';
import type { Problem } from '../../core/lint/problems.ts';
import { collect, quoting, reportUnreadable } from '../../core/lint/problems.ts';
import { parseFrontmatter } from '../../core/markdown/frontmatter.ts';
import { answersAsProse, MOTIVATION, NEXT, titleQuestion } from '../../core/questions.ts';
import { isWithin } from '../../system/paths.ts';
import { isDate, isTime } from '../../system/time.ts';
import { addCheckpoint, createConfig } from './checkpoint.ts';
import { openSteps } from './next-steps.ts';
import { type DevDay, dateOfFile, parseDevDay, toRecord } from './parse.ts';
import { DEVDAY_CONFIG, loadDevdaySettings, settingsSchema, USUAL_FOLDERS } from './settings.ts';

export const devday: FormatDefinition = {
  name: 'devday',
  role: 'work',
  settings: settingsSchema,
  pathspecs: ['*devday_*.md'],
  folder: { key: 'logDir', configs: [DEVDAY_CONFIG], usual: USUAL_FOLDERS },
  commands: { day: async () => (await import('./commands.ts')).defineDay },
  open,
};

function open(project: ConfiguredFolder): OpenedFormat {
  const settings = loadDevdaySettings(project);
  return {
    label: 'DevDay',
    roots: [settings.logDir],
    signs: [DEVDAY_CONFIG],
    owns: (path) => isWithin(path, settings.logDir) && dateOfFile(path) !== undefined,
    isCompanion: (path) => path === DEVDAY_CONFIG,
    recognises(file) {
      if (/^#\s+Dev\sDay\sLog\b/im.test(file.text) || parseFrontmatter(file.text)) return true;
      return parseDevDay(file).checkpoints.length > 0;
    },
    parse(file) {
      const day = parseDevDay(file);
      const records = day.checkpoints.map((checkpoint) => toRecord(day, checkpoint));
      return { ...file, records, problems: () => check(day) };
    },
    openSteps: (file) => [...openSteps(parseDevDay(file)).values()],
    questions: (facts) => [
      { ...titleQuestion(facts), label: 'Summary' },
      { ...MOTIVATION, label: "What's happening, and why?" },
      NEXT,
    ],
    compose({ facts, answers, read }) {
      const motivation = answersAsProse(answers).join('\n\n');
      const note = {
        ...facts,
        commits: commitsToCite(facts),
        answers: { title: facts.title, ...answers, motivation },
      };
      const config = createConfig(settings, facts.now, facts.defaultBranch, read);
      return [addCheckpoint(settings, note, read), ...config];
    },
  };
}

function check(day: DevDay): Problem[] {
  return collect(day.path, (error, warning) => {
    const title = day.parts.find((part) => /^Dev\sDay\sLog:/.test(part.title));
    const named = title && /\d{4}-\d\d-\d\d/.exec(title.title)?.[0];
    if (!isDate(day.date)) {
      const message = `${day.date} is not a date. Name the file devday_YYYYMMDD.md.`;
      error(1, 'file-name', message, { fileLevel: true });
    } else if (named !== day.date) {
      const message = `The file must open with its own date: # Dev Day Log: ${day.date}`;
      error(title?.heading.number ?? 1, 'header', message, { fileLevel: true });
    }
    for (const checkpoint of day.checkpoints) {
      const { time, heading } = checkpoint;
      if (!isTime(time.padStart(5, '0'))) {
        const message = quoting(time, 'is not a time. Use HH:MM, on the 24-hour clock.');
        error(heading.number, 'time', message, { about: heading.text });
      }
      const { reason, citations } = toRecord(day, checkpoint);
      if (reason === '' && citations.length > 0) {
        const message = "This checkpoint does not say what's happening, so it covers no commit.";
        warning(heading.number, 'empty-section', message, { about: heading.text });
      }
    }
    reportUnreadable(day, error);
  });
}

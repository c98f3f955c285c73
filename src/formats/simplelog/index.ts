import type { ConfiguredFolder, FormatDefinition, OpenedFormat } from '../../core/format.ts';
import { formatCommitToken } from '../../core/links/citations.ts';
import { formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { parseFrontmatter } from '../../core/markdown/frontmatter.ts';
import { joinBlocks, writeBlocks } from '../../core/markdown/layout.ts';
import { answersAsProse, MOTIVATION } from '../../core/questions.ts';
import { isDefined } from '../../system/collections.ts';
import { isWithin } from '../../system/paths.ts';
import { oneLine } from '../../system/text.ts';
import { checkDailyLog, documentNames } from './check.ts';
import { dateOfFile, parseDailyLog, toRecord } from './parse.ts';
import { loadSimplelogSettings, SIMPLEDOC_CONFIGS, settingsSchema } from './settings.ts';
import { addEntry } from './write.ts';

const OWN_LINE = /^(?:tz:|##\s\d\d:\d\d\s*$)/m;

export const simplelog: FormatDefinition = {
  name: 'simplelog',
  role: 'work',
  settings: settingsSchema,
  pathspecs: ['*[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9].md'],
  pathspecWhile: { file: 'simpledoc.json', pathspec: '*.md' },
  folder: { key: 'root', configs: SIMPLEDOC_CONFIGS, usual: ['docs/logs'] },
  commands: { log: async () => (await import('./commands.ts')).defineLog },
  open,
};

function open(project: ConfiguredFolder): OpenedFormat {
  const settings = loadSimplelogSettings(project);
  return {
    label: 'SimpleLog',
    roots: [settings.root],
    owns: (path) => isWithin(path, settings.root) && dateOfFile(path) !== undefined,
    recognises: ({ text }) => parseFrontmatter(text) !== undefined || OWN_LINE.test(text),
    // Other tools' daily notes have frontmatter too.
    showsUse: ({ text }) => OWN_LINE.test(text),
    names: settings.names && documentNames(settings.names),
    parse(file) {
      const log = parseDailyLog(file);
      const records = log.blocks.map((block) => toRecord(log, block)).filter(isDefined);
      return { ...file, records, problems: () => checkDailyLog(log) };
    },
    questions: () => [{ ...MOTIVATION, label: 'Log entry: what did you do, and why?' }],
    compose({ facts, answers, read }) {
      const title = oneLine(answers.title ?? facts.title);
      // One paragraph, unless there is code in it: the words and the citation must stay together.
      const text = [`Work: ${title}`, ...answersAsProse(answers, { withNext: true })].join('\n\n');
      const blocks = writeBlocks(text, true);
      const gap = blocks.at(-1)?.kind === 'fence' ? '\n\n' : '\n';
      const citations = `${gap}${formatCommitToken(facts.commits)}\n\n${formatFingerprints(facts.commits, 'definition')}`;
      const block = joinBlocks(blocks) + (facts.isInCommit ? '' : citations);
      return { ...addEntry(settings, { block, now: facts.now, author: facts.author }, read), title };
    },
  };
}

import { commitsToCite } from '../../core/facts.ts';
import type { Draft, FormatDefinition, LogEdit, LogFile, OpenedFormat } from '../../core/format.ts';
import { findCommitTokens, formatCommitToken, withoutCommitTokens } from '../../core/links/citations.ts';
import {
  formatFingerprint,
  parseFingerprints,
  withoutFingerprints,
} from '../../core/links/fingerprint-comment.ts';
import type { Message, Problem } from '../../core/lint/problems.ts';
import { collect, quoting } from '../../core/lint/problems.ts';
import { ownWords, pathsIn } from '../../core/markdown/prose.ts';
import { answersAsProse, MOTIVATION } from '../../core/questions.ts';
import type { LogRecord } from '../../core/record.ts';
import { oneLine, truncate } from '../../system/text.ts';
import {
  addFact,
  dateOfFile,
  escapeContent,
  filesOf,
  hasFact,
  INIT_LOG,
  isLevel,
  isStamp,
  LEVELS,
  MEMORY_ROOT,
  type MemoryLine,
  parseLines,
  unescapeContent,
} from './lines.ts';

const LINE_FORM = '[ID:…] [REF:…] [FACT:true|false] content [TIME:YYYY-MM-DD:HH:MM]';

export const memory: FormatDefinition = {
  name: 'memory',
  role: 'work',
  pathspecs: [MEMORY_ROOT],
  commands: { memory: async () => (await import('./commands.ts')).defineMemory },
  open,
};

function open(): OpenedFormat {
  return {
    label: 'memory',
    roots: [MEMORY_ROOT],
    signs: [INIT_LOG],
    isLocal: true,
    owns: (path) => dateOfFile(path) !== undefined,
    isCompanion: (path) => path === INIT_LOG,
    recognises: ({ text }) => /^[ \t]*\[(?:ID|REF|FACT):/m.test(text),
    parse(file) {
      const lines = parseLines(file.text);
      const records = lines.filter(hasFact).map((line) => toRecord(file, line));
      return { ...file, records, problems: () => check(file.path, lines) };
    },
    questions: () => [
      { ...MOTIVATION, label: 'What should be remembered?', long: false },
      { key: 'factual', label: 'Is it a fact?', choices: ['true', 'false'], isExtra: true },
      { key: 'level', label: 'Reference level', choices: LEVELS, example: 'medium', isExtra: true },
    ],
    compose,
  };
}

function compose({ facts, answers }: Draft): LogEdit {
  const prose = answersAsProse(answers, { withNext: true }).join(' ');
  const words = escapeContent(oneLine(answers.title ? `${answers.title}: ${prose}` : prose));
  const fingerprints = commitsToCite(facts).map(({ fingerprint }) => formatFingerprint(fingerprint));
  const content = facts.isInCommit
    ? words
    : [words, formatCommitToken(facts.commits), ...fingerprints].join(' ');
  const fact = { content, level: answers.level ?? 'medium', factual: answers.factual !== 'false' };
  return { ...addFact(facts.now, fact), title: answers.title ?? facts.title };
}

function toRecord({ path }: LogFile, { line, fact }: Required<MemoryLine>): LogRecord {
  const words = unescapeContent(withoutCommitTokens(withoutFingerprints(fact.content))).trim();
  const citations = findCommitTokens(line);
  return {
    log: 'memory',
    path,
    line: line.number,
    endLine: line.number,
    title: truncate(words, 80),
    date: fact.time.slice(0, 10),
    reason: ownWords(words),
    lessons: '',
    files: [...filesOf(fact), ...pathsIn(words)],
    citations,
    fingerprints: parseFingerprints(line.text, line),
    // A line that cites nothing was written before its commits existed, so it covers those near its time.
    coversAround: citations.length === 0 && isStamp(fact.time) ? fact.time.replace(':', 'T') : undefined,
    text: line.text,
  };
}

function check(path: string, lines: MemoryLine[]): Problem[] {
  return collect(path, (error) => {
    const seen = new Set<string>();
    for (const { line, fact } of lines) {
      const report = (rule: string, message: Message) =>
        error(line.number, rule, message, { about: fact?.id ?? line.text });
      if (!fact) {
        report('line', `This line does not have the form ${LINE_FORM}.`);
        continue;
      }
      const { id, level, content, time } = fact;
      if (!isLevel(level))
        report('level', quoting(level, 'is not a level. Use letters, digits, dots, dashes or underscores.'));
      if (content.trim() === '')
        report('empty-field', 'This line has no content. Write some, or delete the line.');
      if (!isStamp(time)) report('time', quoting(time, 'is not a time. Use YYYY-MM-DD:HH:MM.'));
      if (seen.has(id))
        report(
          'repeated-id',
          quoting(id, 'is on an earlier line too. Give this line another ID.', 'The ID '),
        );
      seen.add(id);
    }
  });
}

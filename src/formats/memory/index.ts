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
import { MOTIVATION, wholeStory } from '../../core/questions.ts';
import type { LogRecord } from '../../core/record.ts';
import { oneLine, truncate } from '../../system/text.ts';
import {
  addFact,
  dateOfFile,
  escapeContent,
  filesOf,
  INIT_LOG,
  isLevel,
  isStamp,
  MEMORY_ROOT,
  type MemoryLine,
  parseLines,
  unescapeContent,
} from './lines.ts';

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
    recognises: () => true,
    parse(file) {
      const lines = parseLines(file.text);
      return {
        ...file,
        records: lines.flatMap((line) => toRecord(file, line)),
        problems: () => check(file.path, lines),
      };
    },
    questions: () => [
      { ...MOTIVATION, label: 'What should be remembered?', long: false },
      { key: 'factual', label: 'Is it a fact?', choices: ['true', 'false'] },
      {
        key: 'level',
        label: 'Reference level',
        choices: ['low', 'medium', 'high', 'critical'],
        example: 'medium',
      },
    ],
    compose,
  };
}

function compose({ facts, answers }: Draft): LogEdit {
  const words = escapeContent(
    oneLine([answers.title ? `${answers.title}:` : [], wholeStory(answers, true)].flat().join(' ')),
  );
  const content = [
    words,
    formatCommitToken(facts.commits),
    ...facts.commits.map(({ fingerprint }) => formatFingerprint(fingerprint)),
  ].join(' ');
  const edit = addFact(facts.now, {
    content,
    level: answers.level ?? 'medium',
    factual: answers.factual !== 'false',
  });
  return { ...edit, title: answers.title ?? facts.title };
}

function toRecord({ path }: LogFile, { line, fact }: MemoryLine): LogRecord[] {
  if (!fact) return [];
  const words = unescapeContent(withoutCommitTokens(withoutFingerprints(fact.content))).trim();
  const citations = findCommitTokens(line);
  return [
    {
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
      // This memory is written before its commits exist.
      coversAround: citations.length === 0 && isStamp(fact.time) ? fact.time.replace(':', 'T') : undefined,
      text: line.text,
    },
  ];
}

function check(path: string, lines: MemoryLine[]): Problem[] {
  return collect(path, (error) => {
    const seen = new Set<string>();
    for (const { line, fact } of lines) {
      const report = (rule: string, message: Message) =>
        error(line.number, rule, message, { about: fact?.id ?? line.text });
      if (!fact) {
        report(
          'line',
          'This line does not have the form [ID:…] [REF:…] [FACT:true|false] content [TIME:YYYY-MM-DD:HH:MM].',
        );
        continue;
      }
      if (!isLevel(fact.level))
        report(
          'level',
          quoting(fact.level, 'is not a level. Use letters, digits, dots, dashes or underscores.'),
        );
      if (fact.content.trim() === '')
        report('empty-field', 'This line has no content. Write some, or delete the line.');
      if (!isStamp(fact.time)) report('time', quoting(fact.time, 'is not a time. Use YYYY-MM-DD:HH:MM.'));
      if (seen.has(fact.id))
        report(
          'repeated-id',
          quoting(fact.id, 'is on an earlier line too. Give this one another.', 'The ID '),
        );
      seen.add(fact.id);
    }
  });
}

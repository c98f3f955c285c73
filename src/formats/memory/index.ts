import type { Draft, LogEdit, LogFile, LogFormat, LogRecord, Problem } from '../../core/format.ts';
import { findCommitTokens, formatCommitToken, withoutCommitTokens } from '../../core/links/citations.ts';
import {
  formatFingerprint,
  parseFingerprints,
  withoutFingerprints,
} from '../../core/links/fingerprint-comment.ts';
import { collect } from '../../core/lint/problems.ts';
import { splice } from '../../core/markdown/edit.ts';
import { ownWords, pathsIn } from '../../core/markdown/prose.ts';
import { MOTIVATION, wholeStory } from '../../core/questions.ts';
import { oneLine, quoted, truncate } from '../../system/text.ts';
import {
  dateOfFile,
  escapeContent,
  type Fact,
  filesOf,
  formatFact,
  INIT_LOG,
  isLevel,
  MEMORY_ROOT,
  type MemoryLine,
  parseLines,
  pathOfDay,
  secondsOf,
  stampOf,
  unescapeContent,
} from './lines.ts';

export function memory(): LogFormat {
  return {
    name: 'memory',
    label: 'memory',
    role: 'work',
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

/** Adds a line to today's file, under a new ID. */
export function addFact(
  now: Date,
  given: Pick<Fact, 'level' | 'factual' | 'content'>,
): LogEdit & { id: string } {
  const id = crypto.randomUUID().replaceAll('-', '');
  const line = formatFact({ ...given, id, paths: '', time: stampOf(now) });
  const apply = (text = '') =>
    splice(text, [
      {
        start: text.length,
        end: text.length,
        text: `${/[^\r\n]$/.test(text.slice(-1)) ? '\n' : ''}${line}\n`,
      },
    ]);
  return { id, path: pathOfDay(now), title: '', apply };
}

/** New words for a line. What it cited stays cited, unless the new words cite by themselves. */
export function withCitationsOf(old: string, content: string): string {
  return content.includes('commits=')
    ? content
    : [content, ...(old.match(/\bcommits=[0-9a-f,]{7,}|<!-- loghooks [^<>]*-->/g) ?? [])].join(' ');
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
  const seconds = secondsOf(fact.time);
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
      ...(citations.length === 0 && seconds !== undefined ? { coversAround: seconds } : {}),
      text: line.text,
    },
  ];
}

function check(path: string, lines: MemoryLine[]): Problem[] {
  return collect(path, (error) => {
    const seen = new Set<string>();
    for (const { line, fact } of lines) {
      const report = (rule: string, message: string) =>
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
          `${quoted(fact.level)} is not a level. Use letters, digits, dots, dashes or underscores.`,
        );
      if (fact.content.trim() === '')
        report('empty-field', 'This line has no content. Write some, or delete the line.');
      if (secondsOf(fact.time) === undefined)
        report('time', `${quoted(fact.time)} is not a time. Use YYYY-MM-DD:HH:MM.`);
      if (seen.has(fact.id))
        report('repeated-id', `The ID ${quoted(fact.id)} is on an earlier line too. Give this one another.`);
      seen.add(fact.id);
    }
  });
}

import type { LogFile } from '../../core/format.ts';
import { findCommitTokens, withoutCommitTokens } from '../../core/links/citations.ts';
import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import type { MarkdownDocument } from '../../core/markdown/document.ts';
import { locateRecord, parseDocument } from '../../core/markdown/document.ts';
import { headingOf, type Line, proseOf } from '../../core/markdown/lines.ts';
import { ownWords, pathsIn, unescapeProse } from '../../core/markdown/prose.ts';
import type { LogRecord } from '../../core/record.ts';
import { must } from '../../system/collections.ts';
import { oneLine, truncate } from '../../system/text.ts';

export interface DailyLog extends MarkdownDocument {
  /** From the file's name. */
  date: string;
  sections: { time: string; line: Line }[];
  blocks: Line[][];
}

const STAMP =
  /^(?:[-*+]\s)?(\d\d:\d\d)(:\d\d)?([+-]\d\d:\d\d|Z)(?:\s\[?([A-Z][A-Za-z_]+\/[\w+/-]+)\]?)?(?:\s|$)/;
// What a block may hold besides words: [WARN], #tag, key=value and key="a value".
const MARKS = /(?<!\S)(?:\[[A-Z]+\]|#[\w-]+|[\w.-]+=(?:"[^"\n]*"|\S*))/g;

export function dateOfFile(path: string): string | undefined {
  return /(?:^|\/)(\d{4}-\d\d-\d\d)\.md$/.exec(path)?.[1];
}

export function parseDailyLog(file: LogFile): DailyLog {
  const log: DailyLog = {
    ...parseDocument(file),
    date: dateOfFile(file.path) ?? '',
    sections: [],
    blocks: [],
  };
  let block: Line[] | undefined;
  let blanks: Line[] = [];
  for (const line of log.lines) {
    const heading = headingOf(line);
    if (heading && heading.level <= 2) {
      if (heading.level === 2) log.sections.push({ time: heading.title, line });
      block = undefined;
    } else if (line.text === '' && !line.fenced && !line.comment) {
      blanks.push(line);
      continue;
    } else if (block && (blanks.length === 0 || continuesBlock(line) || continuesWork(block, line)))
      block.push(...blanks.slice(0, 100), line);
    else {
      block = [line];
      log.blocks.push(block);
    }
    blanks = [];
  }
  return log;
}

/** The zone that a block's timestamp prefix names. */
export function zoneOf([first]: Line[]): string | undefined {
  return STAMP.exec(first?.text ?? '')?.[4];
}

/** Undefined for a block that holds only comments. */
export function toRecord(log: DailyLog, block: Line[]): LogRecord | undefined {
  const whole = proseOf(block);
  if (whole === '') return undefined;
  const [stamp = '', time, seconds = ':00', offset] = STAMP.exec(whole) ?? [];
  const words = unescapeProse(withoutCommitTokens(whole.slice(stamp.length)));
  return {
    log: 'simplelog',
    ...locateRecord(log, { heading: must(block[0]), lines: block }),
    title: truncate(oneLine(must(words.split('\n')[0])), 80),
    date: log.date,
    ...(time && { timestamp: `${log.date}T${time}${seconds}${offset}` }),
    reason: ownWords(words.replace(MARKS, '')) && words,
    lessons: '',
    files: pathsIn(words),
    citations: block.flatMap(findCommitTokens),
    fingerprints: findFingerprints(block),
  };
}

/** Prettier puts blank lines around a fence. They do not end a drafted entry, so that its text and its citation stay in one record. */
function continuesWork(block: Line[], line: Line): boolean {
  const last = must(block.at(-1));
  return must(block[0]).text.startsWith('Work: ') && !last.comment && (line.fenced || last.fenced);
}

/** After a blank line, a list, an indented line or a comment belongs to the block above. */
function continuesBlock({ text }: Line): boolean {
  return text === '' || (/^(?:\s|[-*+]\s|\d+[.)]\s)/.test(text) && !STAMP.test(text));
}

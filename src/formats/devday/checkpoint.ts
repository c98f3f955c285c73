import header from '../../../templates/devday-header.md?raw';
import type { CitedCommit } from '../../core/facts.ts';
import type { Draft, LogEdit } from '../../core/format.ts';
import { formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { appendBlock, refuseUnreadable, splice } from '../../core/markdown/edit.ts';
import { codeSpan, escapeInline, escapeProse } from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { fill, oneLine, truncate } from '../../system/text.ts';
import { localDate, localTime } from '../../system/time.ts';
import { type DevDay, type FieldName, parseDevDay } from './parse.ts';
import { DEVDAY_CONFIG, type DevdaySettings } from './settings.ts';

const MAX_FILES = 10;

export interface Note {
  now: Date;
  branch: string | undefined;
  /** Oldest first. */
  commits: readonly CitedCommit[];
  files: readonly string[];
  /** `motivation` is the text; also `title`, `next`, `decision`, `why` and `impact`. */
  answers: Answers;
}

export function pathOfDay({ logDir, fileNamingScheme }: DevdaySettings, date: string): string {
  const [year, month] = date.split('-');
  const folder =
    fileNamingScheme === 'flat' ? [] : [year, `${month}-${nameOf(date, { month: 'long' }).toLowerCase()}`];
  return [logDir, ...folder, `devday_${date.replaceAll('-', '')}.md`].filter(Boolean).join('/');
}

/** The day's file: the one that exists under either naming scheme, else where the config puts it. */
export function findDayFile(settings: DevdaySettings, date: string, read: Draft['read']): string {
  const other = pathOfDay(
    { ...settings, fileNamingScheme: settings.fileNamingScheme === 'flat' ? 'yearMonth' : 'flat' },
    date,
  );
  const own = pathOfDay(settings, date);
  return read(own) === undefined && read(other) !== undefined ? other : own;
}

/** A day's file that is ready to be written to: readable, and begun if it was not there. */
export function openDay(
  settings: DevdaySettings,
  path: string,
  date: string,
  text: string | undefined,
): DevDay {
  const day = parseDevDay({ path, text: text?.trim() ? text : newDay(settings, date) });
  refuseUnreadable(path, day);
  return day;
}

/** Appends a checkpoint, and changes nothing above it. */
export function addCheckpoint(settings: DevdaySettings, note: Note, read: Draft['read']): LogEdit {
  const { now, branch, commits, files, answers } = note;
  const date = localDate(now);
  const path = findDayFile(settings, date, read);
  const title = truncate(oneLine(answers.title ?? answers.motivation?.split('\n')[0] ?? ''), 100);
  const below = (name: FieldName, text: string) => (text ? `**${name}:**\n${text}` : '');
  const beside = (name: FieldName, text = '') => (text ? `**${name}:** ${escapeInline(text)}` : '');
  const bullets = commits
    .toReversed()
    .map(({ short, subject }) => `- ${codeSpan(short)} ${escapeInline(subject)}`);
  const blocks = [
    `## ${localTime(now)} — ${escapeInline(title)}`,
    [branch && `**Branch:** ${codeSpan(branch)}`, below('Recent commits', bullets.join('\n'))]
      .filter(Boolean)
      .join('\n'),
    formatFingerprints(commits),
    below("What's happening", escapeProse(answers.motivation ?? '')),
    beside('Decision', answers.decision),
    beside('Why', answers.why),
    beside('Impact', answers.impact),
    beside('Next step', answers.next),
    below(
      'Files in focus',
      files
        .slice(0, MAX_FILES)
        .map((file) => `- ${codeSpan(file)}`)
        .join('\n'),
    ),
    '---',
  ];
  const apply = (current?: string) => {
    const { text } = openDay(settings, path, date, current);
    return splice(text, [appendBlock(text, blocks.filter(Boolean).join('\n\n'))]);
  };
  return { path, title, apply };
}

/** DevDay's own config, on first use. */
export function firstUse(
  settings: DevdaySettings,
  now: Date,
  defaultBranch: string,
  read: Draft['read'],
): LogEdit[] {
  if (read(DEVDAY_CONFIG) !== undefined) return [];
  const { name, tagline } = settings.project();
  const { logDir, fileNamingScheme, orchestrator } = settings;
  const config = {
    version: 1,
    projectName: name,
    tagline,
    logDir,
    defaultBranch,
    fileNamingScheme,
    orchestrator,
    createdAt: now.toISOString(),
  };
  return [
    { path: DEVDAY_CONFIG, title: '', apply: (text) => text ?? `${JSON.stringify(config, null, 2)}\n` },
  ];
}

function newDay(settings: DevdaySettings, date: string): string {
  const { name, tagline } = settings.project();
  return fill(header, {
    date,
    weekday: nameOf(date, { weekday: 'long' }),
    project: escapeInline([name, tagline].filter(Boolean).join(' — ')),
    orchestrator: settings.orchestrator && `**Orchestrator:** ${escapeInline(settings.orchestrator)}\n`,
  });
}

function nameOf(date: string, part: Intl.DateTimeFormatOptions): string {
  return new Date(date).toLocaleDateString('en-US', { ...part, timeZone: 'UTC' });
}

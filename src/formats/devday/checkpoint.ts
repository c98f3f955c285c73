import header from '../../../templates/devday-header.md?raw';
import type { CitedCommit } from '../../core/facts.ts';
import type { Draft, LogEdit } from '../../core/format.ts';
import { formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { appendBlock, refuseUnreadable } from '../../core/markdown/edit.ts';
import { codeSpan, escapeInline, escapeProse, pageCodeSpan } from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { fill, oneLine, truncate } from '../../system/text.ts';
import { localDate, localTime } from '../../system/time.ts';
import { type DevDay, type FieldName, parseDevDay } from './parse.ts';
import { DEVDAY_CONFIG, type DevdaySettings } from './settings.ts';

const MAX_FILES = 10;

type Read = Draft['read'];

export interface Note {
  now: Date;
  branch: string | undefined;
  /** Oldest first. */
  commits: readonly CitedCommit[];
  files: readonly string[];
  /** `motivation` is the text; also `title`, `next`, `decision`, `why` and `impact`. */
  answers: Answers;
}

function pathOfDay(logDir: string, isFlat: boolean, date: string): string {
  const [year, month] = date.split('-');
  const folder = isFlat ? [] : [year, `${month}-${nameOf(date, { month: 'long' }).toLowerCase()}`];
  return [logDir, ...folder, `devday_${date.replaceAll('-', '')}.md`].filter(Boolean).join('/');
}

/** The day's file: the one that exists under either naming scheme, else where the config puts it. */
export function findDayFile(settings: DevdaySettings, date: string, read: Read): string {
  const isFlat = settings.fileNamingScheme === 'flat';
  const [own, other] = [pathOfDay(settings.logDir, isFlat, date), pathOfDay(settings.logDir, !isFlat, date)];
  return read(own) === undefined && read(other) !== undefined ? other : own;
}

/** A day's file that is ready to be written to: readable, and begun if it was not there. */
export function openDay(settings: DevdaySettings, path: string, date: string, text?: string): DevDay {
  const day = parseDevDay({ path, text: text?.trim() ? text : newDay(settings, date) });
  refuseUnreadable(path, day);
  return day;
}

/** Appends a checkpoint, and changes nothing above it. */
export function addCheckpoint(settings: DevdaySettings, note: Note, read: Read): LogEdit {
  const { now, branch, commits, files, answers } = note;
  const date = localDate(now);
  const path = findDayFile(settings, date, read);
  const title = truncate(oneLine(answers.title ?? answers.motivation?.split('\n')[0] ?? ''), 100);
  const blockField = (name: FieldName, text: string) =>
    text && `**${name}:**\n${/^(?:- |\d+\. |```)/.test(text) ? '\n' : ''}${text}`;
  const inlineField = (name: FieldName, text = '') => text && `**${name}:** ${escapeInline(text)}`;
  const commitBullets = commits.map(({ short, subject }) =>
    `- ${codeSpan(short)} ${escapeInline(subject)}`.trimEnd(),
  );
  const recent = blockField('Recent commits', commitBullets.reverse().join('\n'));
  const fileBullets = files.slice(0, MAX_FILES).map((file) => `- ${pageCodeSpan(file)}`);
  const blocks = [
    `## ${localTime(now)} — ${escapeInline(title)}`.trimEnd(),
    [branch && `**Branch:** ${pageCodeSpan(branch)}`, recent].filter(Boolean).join('\n'),
    formatFingerprints(commits, 'definition'),
    blockField("What's happening", escapeProse(answers.motivation ?? '')),
    inlineField('Decision', answers.decision),
    inlineField('Why', answers.why),
    inlineField('Impact', answers.impact),
    inlineField('Next step', answers.next),
    blockField('Files in focus', fileBullets.join('\n')),
    '---',
  ];
  const apply = (current?: string) => {
    const { text } = openDay(settings, path, date, current);
    return appendBlock(text, blocks.filter(Boolean).join('\n\n'));
  };
  return { path, title, apply };
}

/** Writes DevDay's own config file, unless it exists. */
export function createConfig(settings: DevdaySettings, now: Date, defaultBranch: string, read: Read) {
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
  const apply = (text?: string) => text ?? `${JSON.stringify(config, null, 2)}\n`;
  return [{ path: DEVDAY_CONFIG, apply }];
}

function newDay(settings: DevdaySettings, date: string): string {
  const { name, tagline } = settings.project();
  return fill(header, {
    date,
    weekday: nameOf(date, { weekday: 'long' }),
    project: escapeInline([name, tagline].filter(Boolean).join(' — ')),
    orchestrator: settings.orchestrator && `**Orchestrator:** ${escapeInline(settings.orchestrator)}\n\n`,
  });
}

function nameOf(date: string, part: Intl.DateTimeFormatOptions): string {
  return new Date(date).toLocaleDateString('en-US', { ...part, timeZone: 'UTC' });
}

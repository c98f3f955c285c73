import { sameSha } from '../../core/links/citations.ts';
import { writeCell } from '../../core/markdown/cells.ts';
import { appendBlock, insertBelow, type Splice, splice } from '../../core/markdown/edit.ts';
import { type Line, lastFilled, proseOf } from '../../core/markdown/lines.ts';
import { codeSpan, escapeInline } from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { fold, plural } from '../../system/text.ts';
import { type DevDay, fieldText, findPart, type Part, parseDevDay } from './parse.ts';
import { stepsToList } from './steps.ts';

export interface Report {
  /** Oldest first. */
  commits: { short: string; subject: string; time: string; files: string[] }[];
  /** The days before, newest first. */
  earlier: DevDay[];
  /** `flow`, `blockers` and `overall`, if the author gives them. */
  quality: Answers;
}

/** What a section should gain or have replaced, given what it has. */
interface Update {
  add?: string[];
  replace?: { line: Line; text: string }[];
  /** Rows for a table that need not end the section. */
  below?: { line: Line | undefined; lines: string[] };
}

const SECTIONS: {
  words: string;
  heading: string;
  update(day: DevDay, report: Report, part: Part | undefined): Update;
}[] = [
  { words: 'Summary', heading: '### Summary', update: summary },
  { words: 'Commits Today', heading: '## 📊 Commits Today', update: commits },
  { words: 'Decisions Made', heading: '## 🧠 Decisions Made', update: decisions },
  { words: 'Next Steps', heading: '## Next Steps', update: nextSteps },
  { words: 'Session Quality', heading: '## 🎯 Session Quality', update: quality },
];

/**
 * Brings a day's report up to date. Only the counts and a rewritten commit's hash are ever replaced; all else
 * is only added. So checkpoints and the author's own text stay, and a second run changes nothing.
 */
export function updateReport(day: DevDay, report: Report): string {
  return SECTIONS.reduce((text, { words, heading, update }, index) => {
    const current = parseDevDay({ path: day.path, text });
    const part = findPart(current, words);
    const { add = [], replace = [], below } = update(current, report, part);
    const splices = replace.map(({ line, text: content }) => ({
      start: line.start,
      end: line.start + line.text.length,
      text: content,
    }));
    if (below?.line && below.lines.length > 0)
      splices.push(insertBelow(text, below.line, below.lines.join('\n')));
    if (add.length === 0) return splice(text, splices);
    if (!part) return splice(text, [newSection(current, index, `${heading}\n\n${add.join('\n')}`)]);
    const last = lastFilled(text, part.lines);
    const continuesList =
      last && /^\s*(?:[-*+]|\d+\.)\s/.test(last.text) && /^(?:-|\d+\.) /.test(add[0] ?? '');
    return splice(text, [
      ...splices,
      insertBelow(text, last ?? part.heading, `${continuesList ? '' : '\n'}${add.join('\n')}`),
    ]);
  }, day.text);
}

function summary({ checkpoints }: DevDay, report: Report, part: Part | undefined): Update {
  const files = new Set(report.commits.flatMap((commit) => commit.files));
  const decided = checkpoints.filter((checkpoint) => checkpoint.fields.has('Decision'));
  const counts = [
    plural(report.commits.length, 'commit'),
    `${plural(files.size, 'file')} changed`,
    plural(checkpoints.length, 'checkpoint'),
    plural(decided.length, 'decision'),
  ];
  const line = part?.lines.find(({ text }) =>
    /^\d+ commits?, \d+ files? changed, \d+ checkpoints?, \d+ decisions?\./.test(text),
  );
  return setLine(line, `${counts.join(', ')}.${line?.text.replace(/^[^.]*\./, '') ?? ''}`);
}

function commits(_: DevDay, report: Report, part: Part | undefined): Update {
  const lines = part?.lines.filter((line) => !line.fenced && line.text.startsWith('|')) ?? [];
  const rows = report.commits.map(
    ({ short, subject, time }) => `| ${codeSpan(short)} | ${writeCell(subject)} | ${time} |`,
  );
  const bare = (row: string) => row.replace(/[\s`\\]/g, '');
  if (lines.length < 2) return { add: ['| Hash | Message | Time |', '|------|---------|------|', ...rows] };
  // A table with other columns is the author's.
  if (bare(lines[0]?.text ?? '') !== '|Hash|Message|Time|') return {};
  const cells = lines
    .slice(2)
    .map((line) => ({ line, hash: /^\|([0-9a-f]{7,64})\|/.exec(bare(line.text))?.[1] }));
  const isListed = (short: string) => cells.some(({ hash }) => hash && sameSha(hash, short));
  const withoutHash = (row: string) => bare(row).replace(/^\|\w+/, '');
  // A row stays as it is, unless its commit was rewritten and it is otherwise word for word what would be written.
  const stale = cells.filter(({ hash }) => hash && !report.commits.some(({ short }) => sameSha(hash, short)));
  const replace: Required<Update>['replace'] = [];
  const added = rows.filter((row, index) => {
    if (isListed(report.commits[index]?.short ?? '')) return false;
    const old = stale.find(
      ({ line }) =>
        withoutHash(line.text) === withoutHash(row) && !replace.some((each) => each.line === line),
    );
    if (old) replace.push({ line: old.line, text: row });
    return !old;
  });
  return { replace, below: { line: lines.at(-1), lines: added } };
}

function decisions({ checkpoints }: DevDay, _: Report, part: Part | undefined): Update {
  const words = (text: string) => fold(text.replace(/[\\*_]/g, ''));
  const present = new Set(
    (part?.lines ?? []).map(({ text }) => words(text).replace(/^(?:#+ )?(?:\d+\. )?(?:decision: )?/, '')),
  );
  const count = proseOf(part?.lines ?? []).match(/^(?:#+ )?\d+\. /gm)?.length ?? 0;
  const fresh = checkpoints.filter((checkpoint) => {
    const key = words(fieldText(checkpoint, 'Decision'));
    return key !== '' && !present.has(key) && present.add(key);
  });
  const add = fresh.flatMap((checkpoint, index) => {
    const lead = `${count + index + 1}. `;
    const details = (['Why', 'Impact'] as const).filter((name) => fieldText(checkpoint, name));
    return [
      `${lead}**Decision:** ${escapeInline(fieldText(checkpoint, 'Decision'))}`,
      ...details.map(
        (name) => `${' '.repeat(lead.length)}- **${name}:** ${escapeInline(fieldText(checkpoint, name))}`,
      ),
    ];
  });
  return { add };
}

function nextSteps(day: DevDay, { earlier }: Report): Update {
  return { add: stepsToList(day, earlier).map(({ text, mark }) => `- [ ] ${escapeInline(text)}${mark}`) };
}

function quality(_: DevDay, report: Report, part: Part | undefined): Update {
  const updates = ['Flow', 'Blockers', 'Overall'].flatMap((name) => {
    const value = report.quality[name.toLowerCase()];
    const line = part?.lines.find(({ text }) => text.replace(/^[-*] /, '').startsWith(`**${name}`));
    return value ? setLine(line, `- **${name}:** ${escapeInline(value)}`) : [];
  });
  return {
    add: updates.flatMap(({ add = [] }) => add),
    replace: updates.flatMap(({ replace = [] }) => replace),
  };
}

function setLine(line: Line | undefined, text: string): Update {
  return line ? { replace: [{ line, text }] } : { add: [text] };
}

/** A new section goes ahead of the sections that follow it, or else of the checkpoints, which only ever grow at the end. */
function newSection(day: DevDay, index: number, block: string): Splice {
  const starts = (parts: (Part | undefined)[]) => parts.flatMap((part) => part?.heading.start ?? []);
  const above = Math.max(0, ...starts(SECTIONS.slice(0, index).map(({ words }) => findPart(day, words))));
  const below = starts([
    ...SECTIONS.slice(index + 1).map(({ words }) => findPart(day, words)),
    day.checkpoints.find(({ heading }) => heading.start > above),
  ]);
  const start = Math.min(...below.filter((each) => each >= above));
  return Number.isFinite(start) ? { start, end: start, text: `${block}\n\n` } : appendBlock(day.text, block);
}

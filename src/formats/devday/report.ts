import { sameSha } from '../../core/links/citations.ts';
import { lastNonBlankLine } from '../../core/markdown/document.ts';
import {
  appendBlock,
  insertAt,
  insertBelow,
  replaceLine,
  type Splice,
  splice,
} from '../../core/markdown/edit.ts';
import { type Line, proseOf } from '../../core/markdown/lines.ts';
import { codeSpan, escapeInline, unescapeProse } from '../../core/markdown/prose.ts';
import { alignTable, writePageCell } from '../../core/markdown/table.ts';
import type { Answers } from '../../core/questions.ts';
import { isDefined, must } from '../../system/collections.ts';
import { fold, plural } from '../../system/text.ts';
import { stepsToList } from './next-steps.ts';
import { type DevDay, fieldText, findPart, parseDevDay } from './parse.ts';

export interface Report {
  /** Oldest first. */
  commits: { short: string; subject: string; time: string; files: string[] }[];
  /** The days before, newest first. */
  earlier: DevDay[];
  /** `flow`, `blockers` and `overall`, if the author gives them. */
  quality: Answers;
}

/** How a section changes, given what it has. */
interface Update {
  /** Lines for the end of the section. */
  add?: string[];
  /** Changes among the lines that it has. */
  splices?: Splice[];
}

const SECTIONS = [
  { words: 'Summary', heading: '### Summary', update: updateSummary },
  { words: 'Commits Today', heading: '## 📊 Commits Today', update: updateCommits },
  { words: 'Decisions Made', heading: '## 🧠 Decisions Made', update: updateDecisions },
  { words: 'Next Steps', heading: '## Next Steps', update: updateNextSteps },
  { words: 'Session Quality', heading: '## 🎯 Session Quality', update: updateQuality },
];

/**
 * Brings a day's report up to date. Only the counts and a rewritten commit's hash are ever replaced; all else
 * is only added. So checkpoints and the author's own text stay, and a second run changes nothing.
 */
export function updateReport(original: DevDay, report: Report): string {
  let { text } = original;
  for (const [index, { words, heading, update }] of SECTIONS.entries()) {
    const day = parseDevDay({ path: original.path, text });
    const part = findPart(day, words);
    const { add = [], splices = [] } = update(part?.lines ?? [], day, report);
    if (part && add.length > 0) {
      const last = lastNonBlankLine(text, part);
      const continuesList = /^\s*(?:[-*+]|\d+\.)\s/.test(last.text) && /^(?:-|\d+\.) /.test(must(add[0]));
      splices.push(insertBelow(text, last, `${continuesList ? '' : '\n'}${add.join('\n')}`));
    }
    if (!part && add.length > 0) text = addSection(day, index, `${heading}\n\n${add.join('\n')}`);
    else text = splice(text, splices);
  }
  return text;
}

function updateSummary(lines: Line[], { checkpoints }: DevDay, { commits }: Report): Update {
  const files = new Set(commits.flatMap((commit) => commit.files));
  const decided = checkpoints.filter((checkpoint) => checkpoint.fields.has('Decision'));
  const counts = [
    plural(commits.length, 'commit'),
    `${plural(files.size, 'file')} changed`,
    plural(checkpoints.length, 'checkpoint'),
    plural(decided.length, 'decision'),
  ].join(', ');
  const line = lines.find(({ text }) =>
    /^\d+ commits?, \d+ files? changed, \d+ checkpoints?, \d+ decisions?\./.test(text),
  );
  if (!line) return { add: [`${counts}.`] };
  return { splices: [replaceLine(line, line.text.replace(/^[^.]*/, counts))] };
}

function updateCommits(lines: Line[], day: DevDay, { commits }: Report): Update {
  const table = lines.filter((line) => !line.fenced && line.text.startsWith('|'));
  const formatRow = ({ short, subject, time }: Report['commits'][number]) =>
    `| ${codeSpan(short)} | ${writePageCell(subject)} | ${time} |`;
  if (table.length < 2) return { add: alignTable(['| Hash | Message | Time |', ...commits.map(formatRow)]) };
  const bare = (row: string) => row.replace(/[\s`\\]/g, '');
  // A table with other columns is the author's.
  if (bare(must(table[0]).text) !== '|Hash|Message|Time|') return {};
  const rows = table
    .slice(2)
    .map((line) => ({ line, hash: /^\|([0-9a-f]{7,64})\|/.exec(bare(line.text))?.[1] }));
  const stale = new Set(
    rows.filter(({ hash }) => hash && !commits.some(({ short }) => sameSha(hash, short))),
  );
  const withoutHash = (row: string) => bare(row).replace(/^\|\w+/, '');
  const rewritten = new Map<Line, string>();
  const added: string[] = [];
  for (const commit of commits) {
    if (rows.some(({ hash }) => hash && sameSha(hash, commit.short))) continue;
    const row = formatRow(commit);
    // A row stays as it is, unless its commit was rewritten and only its hash differs.
    const old = [...stale].find(({ line }) => withoutHash(line.text) === withoutHash(row));
    if (old) {
      stale.delete(old);
      rewritten.set(old.line, row);
    } else added.push(row);
  }
  if (added.length + rewritten.size === 0) return {};
  const kept = rows.map(({ line }) => rewritten.get(line) ?? line.text);
  const aligned = alignTable([must(table[0]).text, ...kept, ...added]);
  const splices = table.map((line, index) => replaceLine(line, must(aligned[index])));
  if (added.length > 0)
    splices.push(insertBelow(day.text, must(table.at(-1)), aligned.slice(table.length).join('\n')));
  return { splices };
}

function updateDecisions(lines: Line[], { checkpoints }: DevDay): Update {
  const words = (text: string) => fold(text.replace(/[\\*_]/g, ''));
  const listed = new Set(
    lines.map(({ text }) => words(unescapeProse(text)).replace(/^(?:#+ )?(?:\d+\. )?(?:decision: )?/, '')),
  );
  let count = proseOf(lines).match(/^(?:#+ )?\d+\. /gm)?.length ?? 0;
  const add: string[] = [];
  for (const checkpoint of checkpoints) {
    const decision = fieldText(checkpoint, 'Decision');
    if (words(decision) === '' || listed.has(words(decision))) continue;
    listed.add(words(decision));
    const lead = `${++count}. `;
    add.push(`${lead}**Decision:** ${escapeInline(decision)}`);
    for (const name of ['Why', 'Impact'] as const) {
      const detail = fieldText(checkpoint, name);
      if (detail) add.push(`${' '.repeat(lead.length)}- **${name}:** ${escapeInline(detail)}`);
    }
  }
  return { add };
}

function updateNextSteps(_: Line[], day: DevDay, { earlier }: Report): Update {
  return { add: stepsToList(day, earlier).map(({ text, mark }) => `- [ ] ${escapeInline(text)}${mark}`) };
}

function updateQuality(lines: Line[], _: DevDay, { quality }: Report): Update {
  const update: Required<Update> = { add: [], splices: [] };
  for (const name of ['Flow', 'Blockers', 'Overall']) {
    const value = quality[name.toLowerCase()];
    if (!value) continue;
    const bullet = `- **${name}:** ${escapeInline(value)}`;
    const line = lines.find(({ text }) => text.replace(/^[-*] /, '').startsWith(`**${name}`));
    if (line) update.splices.push(replaceLine(line, bullet));
    else update.add.push(bullet);
  }
  return update;
}

/** A new section goes ahead of the sections that follow it, or else of the checkpoints, which only ever grow at the end. */
function addSection(day: DevDay, index: number, block: string): string {
  const starts = SECTIONS.map(({ words }) => findPart(day, words)?.heading.start);
  const above = Math.max(0, ...starts.slice(0, index).filter(isDefined));
  const checkpoint = day.checkpoints.find(({ heading }) => heading.start > above);
  const below = [...starts.slice(index + 1), checkpoint?.heading.start].filter(isDefined);
  const start = Math.min(...below.filter((each) => each >= above));
  if (!Number.isFinite(start)) return appendBlock(day.text, block);
  return splice(day.text, [insertAt(start, `${block}\n\n`)]);
}

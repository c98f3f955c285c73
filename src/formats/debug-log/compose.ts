import incidentTemplate from '../../../templates/incident.md?raw';
import type { CitedCommit, Facts } from '../../core/facts.ts';
import type { Draft, LogEdit } from '../../core/format.ts';
import { sameSha } from '../../core/links/citations.ts';
import { findFingerprints, formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { writeCell } from '../../core/markdown/cells.ts';
import { insertBelow, refuseUnreadable, type Splice, splice } from '../../core/markdown/edit.ts';
import { lastFilled } from '../../core/markdown/lines.ts';
import { codeSpan, escapeInline, escapeProse } from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { listOf } from '../../core/questions.ts';
import { unique } from '../../system/collections.ts';
import { fill } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';
import { citationsOf, incidentPath, isStub, splitSeverities } from './fields.ts';
import { type DebugLog, type Entry, fieldOf, formatId, nextNumber, parseDebugLog } from './parse.ts';
import { CATEGORIES, DEBUG_LOG, FIELDS, SEVERITIES, spelled } from './vocabulary.ts';
import {
  addEntry,
  formatEntry,
  formatFiles,
  formatRow,
  formatTags,
  newDebugLog,
  STUB_HINTS,
  type Values,
} from './write.ts';

const MAX_FILES = 20;

/** Writes an entry for these commits, in place of their stub if the log has one. Unanswered fields stay `TODO:`. */
export function composeEntry({ facts, answers, read }: Draft): LogEdit[] {
  const open = (text?: string) =>
    parseDebugLog({ path: DEBUG_LOG, text: text?.trim() ? text : newDebugLog(localDate(facts.now)) });
  const onDisk = open(read(DEBUG_LOG));
  const title = answers.title ?? facts.title;
  const stub = findStub(onDisk, facts.commits, title, answers.stub);
  const number = stub?.number ?? nextNumber(onDisk);
  const incident = answers.incident === 'yes' ? [incidentFile(formatId(number), title, facts, answers)] : [];
  const artifact = incident[0]?.path ?? answers.artifact;
  const values = {
    ...valuesOf(facts, answers),
    Artifact: artifact && (/^\[.*\)$/.test(artifact) ? artifact : codeSpan(artifact)),
  };
  if (!stub) {
    const entry = formatEntry({ number, title, values, notes: [formatFingerprints(facts.commits)] });
    return [
      {
        path: DEBUG_LOG,
        title: `add ${formatId(number)}, ${title}`,
        apply: (text) => addEntry(open(text), entry),
      },
      ...incident,
    ];
  }
  const finish = (log: DebugLog, entry: Entry) => finishStub(log, entry, title, values, facts, answers);
  const finished = parseDebugLog({ path: DEBUG_LOG, text: finish(onDisk, stub) });
  const { heading, lines } = finished.entries[onDisk.entries.indexOf(stub)] ?? stub;
  const block = finished.text
    .slice(heading.start, lastFilled(finished.text, lines)?.next)
    .trimEnd()
    .replace(/\r\n?/g, '\n');
  const apply = (text?: string) => {
    const log = open(text);
    const own = findStub(log, facts.commits, title, answers.stub);
    return own ? finish(log, own) : addEntry(log, block);
  };
  return [{ path: DEBUG_LOG, title: `add ${stub.id}, ${title}`, apply }, ...incident];
}

/** What the author has already written into the stub for these commits. */
export function answersInStub(
  text: string | undefined,
  commits: readonly CitedCommit[],
  given: Answers,
): Answers {
  const stub = findStub(
    parseDebugLog({ path: DEBUG_LOG, text: text ?? '' }),
    commits,
    given.title,
    given.stub,
  );
  if (!stub) return {};
  const answers = {
    title: stub.title,
    tag: fieldOf(stub, 'Tags').replaceAll('`', ''),
    severity: fieldOf(stub, 'Severity'),
    environment: fieldOf(stub, 'Environment'),
    symptom: fieldOf(stub, 'Symptom'),
    category: fieldOf(stub, 'Root Cause Category'),
    context: fieldOf(stub, 'Root Cause Context'),
    fix: fieldOf(stub, 'Fix')
      .replace(/Commits? (?:`[0-9a-f]+`(?:, )?)+\.?$/, '')
      .trim(),
    iterations: fieldOf(stub, 'Iterations'),
    rule: fieldOf(stub, 'Prevention Rule'),
  };
  return Object.fromEntries(Object.entries(answers).filter(([, value]) => value && !value.includes('TODO:')));
}

export function readTags(answer: string): string[] {
  return unique(answer.split(/[\s,#`]+/).filter(Boolean));
}

export function readSeverities(answer: string): string[] {
  const values = splitSeverities(answer.replaceAll('\n', ','));
  return (values.length > 0 ? values : [answer]).map((value) => spelled(value, SEVERITIES) ?? value);
}

export function joinRule(rule: string, why: string | undefined): string {
  return why ? `${rule} **Why:** ${why}` : rule;
}

/** The fields that come from the author's answers alone. */
export function answeredValues(answers: Answers): Values {
  return {
    Tags: formatTags(readTags(answers.tag ?? '')),
    Severity: answers.severity && readSeverities(answers.severity).join(', '),
    Environment: answers.environment,
    'File(s)': formatFiles(listOf(answers, 'file')),
    Symptom: answers.symptom,
    'Root Cause Category': answers.category && (spelled(answers.category, CATEGORIES) ?? answers.category),
    'Root Cause Context': answers.reflection
      ? `${answers.context} Reflection: ${answers.reflection}`
      : answers.context,
    Iterations: answers.iterations,
    'Prevention Rule': answers.rule && joinRule(answers.rule, answers.why),
  };
}

/** An incident file that exists already is kept as it is. */
function incidentFile(
  id: string,
  title: string,
  facts: Facts,
  { symptom = '', context = '' }: Answers,
): LogEdit {
  const values = {
    id,
    title: escapeInline(title),
    date: facts.commits[0].authorDate.slice(0, 10),
    symptom: escapeProse(symptom),
    context: escapeProse(context),
  };
  return { path: incidentPath(id), title, apply: (text) => text ?? fill(incidentTemplate, values) };
}

function valuesOf(facts: Facts, answers: Answers): Values {
  const values = answeredValues(answers);
  const shas = facts.commits.map((commit) => codeSpan(commit.short)).join(', ');
  const fix = answers.fix ?? STUB_HINTS.Fix;
  return {
    ...values,
    Date: facts.commits[0].authorDate.slice(0, 10),
    Tags: values.Tags || formatTags(facts.tags ?? []),
    Environment: values.Environment || facts.environment,
    'File(s)': values['File(s)'] || formatFiles(facts.files.slice(0, MAX_FILES)) || 'N/A',
    Fix: `${fix} Commit ${shas}.`,
  };
}

export function stubsOf(log: DebugLog): Entry[] {
  return log.entries.filter((entry) => !entry.offFormat && isStub(entry));
}

function findStub(
  log: DebugLog,
  commits: readonly CitedCommit[],
  title: string | undefined,
  id: string | undefined,
): Entry | undefined {
  const stubs = stubsOf(log);
  if (id) return stubs.find((entry) => entry.id === id);
  const cites = (entry: Entry) =>
    [...citationsOf(entry), ...findFingerprints(entry.lines)].some(({ sha }) =>
      commits.some((commit) => sameSha(sha, commit.sha)),
    );
  // A stub from `dl stub --write` cites nothing. It is this bug's unless its title names another.
  const blank = stubs.filter(
    (entry) => citationsOf(entry).length === 0 && findFingerprints(entry.lines).length === 0,
  );
  return (
    stubs.find(cites) ??
    blank.findLast(
      (entry) =>
        entry.title === title ||
        (entry.supersedes.length === 0 && (!title || entry.title.startsWith('TODO:'))),
    )
  );
}

/** Fills in a stub row by row, so that rows and notes of the author's stay. */
function finishStub(
  log: DebugLog,
  stub: Entry,
  title: string,
  values: Values,
  facts: Facts,
  answers: Answers,
): string {
  refuseUnreadable(log.path, log);
  const { text } = log;
  const replace = (line: Entry['heading'], content: string): Splice => ({
    start: line.start,
    end: line.start + line.text.length,
    text: content,
  });
  const splices = [replace(stub.heading, `### ${stub.id} — ${writeCell(title)}`)];
  const added: string[] = [];
  for (const name of [...FIELDS, 'Artifact'] as const) {
    const [row, value] = [stub.rows.get(name), values[name]];
    const isFact = name === 'Date' || (name === 'File(s)' && !answers.file);
    if (!value || (isFact && row && !row.value.includes('TODO:'))) continue;
    if (row) splices.push(replace(row.line, formatRow(name, value)));
    else added.push(formatRow(name, value));
  }
  const lastRow = [...stub.rows.values()].at(-1)?.line ?? stub.heading;
  if (added.length > 0) splices.push(insertBelow(text, lastRow, added.join('\n')));
  if (findFingerprints(stub.lines).length === 0) {
    splices.push(
      insertBelow(text, lastFilled(text, stub.lines) ?? lastRow, `\n${formatFingerprints(facts.commits)}`),
    );
  }
  return splice(text, splices);
}

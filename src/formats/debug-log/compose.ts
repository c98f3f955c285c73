import incidentTemplate from '../../../templates/incident.md?raw';
import type { CitedCommit } from '../../core/facts.ts';
import type { Draft, LogEdit } from '../../core/format.ts';
import { sameSha } from '../../core/links/citations.ts';
import { findFingerprints, formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { writeCell } from '../../core/markdown/cells.ts';
import { lastNonBlankLine } from '../../core/markdown/document.ts';
import { insertBelow, refuseUnreadable, replaceLine, splice, toLf } from '../../core/markdown/edit.ts';
import { codeSpan, escapeInline, escapeProse } from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { listOf } from '../../core/questions.ts';
import { unique } from '../../system/collections.ts';
import { fill } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';
import { citationsOf, incidentPath, isStubHint, splitSeverities } from './fields.ts';
import { type DebugLog, type Entry, fieldOf, formatId, nextNumber, parseDebugLog } from './parse.ts';
import { CATEGORIES, DEBUG_LOG, FIELDS, normaliseCase, SEVERITIES } from './vocabulary.ts';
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
export function composeEntry(draft: Draft): LogEdit[] {
  const { facts, answers, read } = draft;
  const parse = (text?: string) =>
    parseDebugLog({ path: DEBUG_LOG, text: text?.trim() ? text : newDebugLog(localDate(facts.now)) });
  const onDisk = parse(read(DEBUG_LOG));
  const title = answers.title ?? facts.title;
  const stub = findStub(onDisk, facts.commits, title, answers.stub);
  const number = stub?.number ?? nextNumber(onDisk);
  const id = formatId(number);
  const incident = answers.incident === 'yes' ? [incidentFile(id, title, draft)] : [];
  const values = fieldValues(draft, incident[0]?.path ?? answers.artifact);
  let block = formatEntry({
    number,
    title,
    values,
    notes: facts.isInCommit ? [] : [formatFingerprints(facts.commits)],
  });
  if (stub) {
    // The committed log may lack the stub. It then gets the entry as it is finished on disk, notes and all.
    const finished = parse(finishStub(onDisk, stub, values, draft));
    const entry = finished.entries[onDisk.entries.indexOf(stub)] ?? stub;
    const end = lastNonBlankLine(finished.text, entry).next;
    block = toLf(finished.text.slice(entry.heading.start, end).trimEnd());
  }
  const apply = (text?: string) => {
    const log = parse(text);
    const ownStub = stub && findStub(log, facts.commits, title, answers.stub);
    return ownStub ? finishStub(log, ownStub, values, draft) : addEntry(log, block);
  };
  return [{ path: DEBUG_LOG, title: `add ${id}, ${title}`, apply }, ...incident];
}

/** What the author has already written into the stub for these commits. */
export function answersInStub({ facts, answers: given, read }: Draft): Answers {
  const log = parseDebugLog({ path: DEBUG_LOG, text: read(DEBUG_LOG) ?? '' });
  const stub = findStub(log, facts.commits, given.title, given.stub);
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
  return (values.length > 0 ? values : [answer]).map((value) => normaliseCase(value, SEVERITIES));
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
    'Root Cause Category': answers.category && normaliseCase(answers.category, CATEGORIES),
    'Root Cause Context': answers.reflection
      ? `${answers.context} Reflection: ${answers.reflection}`
      : answers.context,
    Iterations: answers.iterations,
    'Prevention Rule': answers.rule && joinRule(answers.rule, answers.why),
  };
}

/** An incident file that exists already is kept as it is. */
function incidentFile(id: string, title: string, { facts, answers }: Draft): LogEdit {
  const values = {
    id,
    title: escapeInline(title),
    date: facts.commits[0].authorDate.slice(0, 10),
    symptom: escapeProse(answers.symptom ?? ''),
    context: escapeProse(answers.context ?? ''),
  };
  return { path: incidentPath(id), title, apply: (text) => text ?? fill(incidentTemplate, values) };
}

function fieldValues({ facts, answers }: Draft, artifact: string | undefined): Values {
  const values = answeredValues(answers);
  const shas = facts.commits.map((commit) => codeSpan(commit.short)).join(', ');
  const fix = answers.fix ?? STUB_HINTS.Fix;
  return {
    ...values,
    Date: facts.commits[0].authorDate.slice(0, 10),
    Tags: values.Tags || formatTags(facts.tags ?? []),
    Environment: values.Environment || facts.environment,
    'File(s)': values['File(s)'] || formatFiles(facts.files.slice(0, MAX_FILES)) || 'N/A',
    Fix: facts.isInCommit ? fix : `${fix} Commit ${shas}.`,
    Artifact: artifact && (/^\[.*\)$/.test(artifact) ? artifact : codeSpan(artifact)),
  };
}

export function stubsOf(log: DebugLog): Entry[] {
  const isStub = ({ rows }: Entry) => [...rows.values()].some(({ value }) => isStubHint(value));
  return log.entries.filter((entry) => !entry.offFormat && isStub(entry));
}

function findStub(log: DebugLog, commits: readonly CitedCommit[], title?: string, id?: string) {
  const stubs = stubsOf(log);
  if (id) return stubs.find((entry) => entry.id === id);
  const citedBy = (entry: Entry) => [...citationsOf(entry), ...findFingerprints(entry.lines)];
  const isOurs = ({ sha }: { sha: string }) => commits.some((commit) => sameSha(sha, commit.sha));
  // A stub from `dl stub --write` cites nothing. It is for this bug unless its title names another.
  const fitsTitle = (entry: Entry) =>
    entry.title === title || (entry.supersedes.length === 0 && (!title || isStubHint(entry.title)));
  return (
    stubs.find((entry) => citedBy(entry).some(isOurs)) ??
    stubs.findLast((entry) => citedBy(entry).length === 0 && fitsTitle(entry))
  );
}

/** Fills in a stub row by row, so that rows and notes of the author's stay. */
function finishStub(log: DebugLog, stub: Entry, values: Values, { facts, answers }: Draft): string {
  refuseUnreadable(log.path, log);
  const { text } = log;
  const splices = [replaceLine(stub.heading, `### ${stub.id} — ${writeCell(answers.title ?? facts.title)}`)];
  const added: string[] = [];
  for (const name of [...FIELDS, 'Artifact'] as const) {
    const [row, value] = [stub.rows.get(name), values[name]];
    // What git suggests does not replace what the author wrote into the stub.
    const isFact = name === 'Date' || (name === 'File(s)' && !answers.file);
    if (!value || (isFact && row && !row.value.includes('TODO:'))) continue;
    if (row) splices.push(replaceLine(row.line, formatRow(name, value)));
    else added.push(formatRow(name, value));
  }
  const lastRow = [...stub.rows.values()].at(-1)?.line ?? stub.heading;
  if (added.length > 0) splices.push(insertBelow(text, lastRow, added.join('\n')));
  if (!facts.isInCommit && findFingerprints(stub.lines).length === 0)
    splices.push(insertBelow(text, lastNonBlankLine(text, stub), `\n${formatFingerprints(facts.commits)}`));
  return splice(text, splices);
}

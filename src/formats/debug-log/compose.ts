import { posix } from 'node:path';
import incidentTemplate from '../../../templates/incident.md?raw';
import type { CitedCommit } from '../../core/facts.ts';
import type { Draft, LogEdit } from '../../core/format.ts';
import { sameSha } from '../../core/links/citations.ts';
import {
  findFingerprints,
  formatFingerprints,
  withoutFingerprints,
} from '../../core/links/fingerprint-comment.ts';
import { lastNonBlankLine } from '../../core/markdown/document.ts';
import { insertBelow, refuseUnreadable, replaceLine, splice, toLf } from '../../core/markdown/edit.ts';
import { codeSpan, escapeInline, escapeProse, escapeTitle } from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { listOf } from '../../core/questions.ts';
import { authorDay } from '../../git/commits.ts';
import { unique } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { asSentence, fill } from '../../system/text.ts';
import { citationsOf, incidentPath, isStubHint, splitSeverities } from './fields.ts';
import {
  type DebugLog,
  type Entry,
  fieldOf,
  findSupersededIds,
  formatId,
  nextNumber,
  parseDebugLog,
} from './parse.ts';
import { isPending, newPendingPath, UNNUMBERED } from './pending/names.ts';
import { CATEGORIES, DEBUG_LOG, FIELDS, normaliseCase, SEVERITIES } from './vocabulary.ts';
import {
  addEntry,
  formatEntry,
  formatFiles,
  formatRow,
  formatTags,
  parseOrStart,
  STUB_HINTS,
  type Values,
} from './write.ts';

const MAX_FILES = 20;

/** Writes an entry for these commits, in place of their stub if the log has one. Unanswered fields stay `TODO:`. */
export function composeEntry(draft: Draft, pendingPaths: readonly string[], isFragment: boolean): LogEdit[] {
  const { facts, answers, read } = draft;
  const numbered = parseOrStart(read(DEBUG_LOG), facts.now);
  const logs = [numbered, ...parseFiles(pendingPaths, read)];
  const title = answers.title ?? facts.title;
  const stub = findStub(logs, facts.commits, title, answers.stub);
  // A stub is finished where it is. The setting places only a new entry.
  const onDisk =
    logs.find(({ entries }) => stub && entries.includes(stub)) ??
    (isFragment ? parseDebugLog({ path: newPendingPath(title, facts.now), text: '' }) : numbered);
  const { path } = onDisk;
  const parse = (text = '') =>
    path === DEBUG_LOG ? parseOrStart(text, facts.now) : parseDebugLog({ path, text });
  const number = path === DEBUG_LOG ? (stub?.number ?? nextNumber(onDisk)) : undefined;
  const id = number === undefined ? undefined : formatId(number);
  const incident = answers.incident === 'yes' ? [incidentFile(id, path, title, draft)] : [];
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
  if (!id) refuseUnknownTargets(block, numbered);
  const apply = (text?: string) => {
    const log = parse(text);
    const ownStub = stub && findStub([log], facts.commits, title, answers.stub);
    return ownStub ? finishStub(log, ownStub, values, draft) : addEntry(log, block);
  };
  return [{ path, title: `add ${id ?? 'a DEBUG_LOG entry'}, ${title}`, apply }, ...incident];
}

/** The check before a write sees one file, and so cannot tell what a pending entry may supersede. */
function refuseUnknownTargets(block: string, { entries }: DebugLog): void {
  const unknown = findSupersededIds(withoutFingerprints(block)).find(
    (id) => !entries.some((entry) => entry.id === id),
  );
  if (unknown)
    throw new UserError(`the entry supersedes ${unknown}, which does not exist.`, 'Correct the number.');
}

/** What the author has already written into the stub for these commits. */
export function answersInStub(
  { facts, answers: given, read }: Draft,
  pendingPaths: readonly string[],
): Answers {
  const logs = parseFiles([DEBUG_LOG, ...pendingPaths], read);
  const stub = findStub(logs, facts.commits, given.title, given.stub);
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

function parseFiles(paths: readonly string[], read: Draft['read']): DebugLog[] {
  return paths.map((path) => parseDebugLog({ path, text: read(path) ?? '' }));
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
      ? `${asSentence(answers.context ?? '')} Reflection: ${answers.reflection}`
      : answers.context,
    Iterations: answers.iterations,
    'Prevention Rule': answers.rule && joinRule(answers.rule, answers.why),
  };
}

/** An incident file that exists already is kept as it is. That of a pending entry has the name of the entry's file. */
function incidentFile(
  id: string | undefined,
  entryPath: string,
  title: string,
  { facts, answers }: Draft,
): LogEdit {
  const values = {
    id: id ?? 'Incident',
    title: escapeInline(title),
    date: authorDay(facts.commits[0]),
    symptom: escapeProse(answers.symptom ?? ''),
    context: escapeProse(answers.context ?? ''),
  };
  return {
    path: incidentPath(id ?? posix.basename(entryPath, '.md')),
    title,
    apply: (text) =>
      text ??
      fill(
        incidentTemplate.replace(
          /\{(symptom|context)\}\n\n/g,
          (slot, name: 'symptom' | 'context') => values[name] && slot,
        ),
        values,
      ),
  };
}

function fieldValues({ facts, answers }: Draft, artifact: string | undefined): Values {
  const values = answeredValues(answers);
  const shas = facts.commits.map((commit) => codeSpan(commit.short)).join(', ');
  const fix = answers.fix ? asSentence(answers.fix) : STUB_HINTS.Fix;
  return {
    ...values,
    Date: authorDay(facts.commits[0]),
    Tags: values.Tags || formatTags(facts.tags ?? []),
    Environment: values.Environment || facts.environment,
    'File(s)': values['File(s)'] || formatFiles(facts.files.slice(0, MAX_FILES)) || 'N/A',
    Fix: facts.isInCommit ? fix : `${fix} Commit ${shas}.`,
    Artifact: artifact && (/^\[.*\)$/.test(artifact) ? artifact : codeSpan(artifact)),
  };
}

export function stubsOf(log: Pick<DebugLog, 'entries'>): Entry[] {
  const isStub = ({ rows }: Entry) => [...rows.values()].some(({ value }) => isStubHint(value));
  return log.entries.filter((entry) => !entry.offFormat && isStub(entry));
}

function findStub(logs: readonly DebugLog[], commits: readonly CitedCommit[], title?: string, id?: string) {
  const stubs = logs.flatMap(stubsOf);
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
  const splices = [
    replaceLine(
      stub.heading,
      `### ${isPending(stub) ? UNNUMBERED : stub.id} — ${escapeTitle(answers.title ?? facts.title)}`,
    ),
  ];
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

import type { Facts } from '../../core/facts.ts';
import { messageText } from '../../core/lint/problems.ts';
import { findSentinel } from '../../core/markdown/prose.ts';
import type { Answers, Question } from '../../core/questions.ts';
import { titleQuestion } from '../../core/questions.ts';
import type { Fault } from './check-entry.ts';
import { findTagFault, findUnlisted, MIN_RULE_LENGTH, rulesOf } from './check-entry.ts';
import { joinRule, readSeverities, readTags } from './compose.ts';
import { MANY_ITERATIONS } from './stats.ts';
import { CATEGORIES, SEVERITIES, spelled, type Vocabulary } from './vocabulary.ts';

export function debugLogQuestions(facts: Facts | undefined, vocabulary: Vocabulary): Question[] {
  const prose = (key: string, label: string): Question => ({
    key,
    label,
    required: true,
    long: true,
    check: checkFinished,
  });
  return [
    {
      ...titleQuestion(facts),
      check: (title) =>
        /^\\?\[OBSOLETE/i.test(title) ? 'A new entry cannot be marked [OBSOLETE].' : undefined,
    },
    prose('symptom', 'Symptom: what was seen?'),
    {
      key: 'severity',
      label: 'Severity',
      required: true,
      choices: SEVERITIES,
      example: 'Logic Bug',
      check: (answer) => describe(findUnlisted('severity', readSeverities(answer), SEVERITIES)),
    },
    {
      key: 'category',
      label: 'Root cause category',
      required: true,
      choices: CATEGORIES,
      example: 'Other',
      check: (answer) =>
        describe(findUnlisted('category', [spelled(answer, CATEGORIES) ?? answer], CATEGORIES)),
    },
    {
      key: 'iterations',
      label: 'Iterations: how many attempts did it take?',
      required: true,
      initial: '1',
      overtype: true,
      check: (answer) =>
        /^\d+(?!\d|[.,]\d)/.test(answer) ? undefined : 'Begin with a whole number, such as 2.',
    },
    prose('context', 'Root cause: why did it happen?'),
    {
      key: 'reflection',
      label: 'That took a while. Which assumption kept failing?',
      long: true,
      when: tookLong,
      check: checkFinished,
    },
    prose('fix', 'Fix: what did you change?'),
    prose('rule', 'Prevention rule: what keeps it from coming back?'),
    {
      ...prose('why', 'Why does that rule matter?'),
      when: (answers) => !/[Ww]hy:/.test(answers.rule ?? ''),
      check: (why, answers) =>
        checkFinished(why) ??
        ([...joinRule(answers.rule ?? '', why)].length < MIN_RULE_LENGTH
          ? `The rule and its reason need at least ${MIN_RULE_LENGTH} characters together.`
          : undefined),
    },
    {
      key: 'environment',
      label: 'Environment',
      required: !!facts,
      initial: facts?.environment,
      check: checkFinished,
    },
    {
      key: 'tag',
      label: 'Tags: a track and a subject',
      required: !!facts,
      initial: facts?.tags?.map((tag) => `#${tag}`).join(' '),
      check: (answer) => describe(findTagFault(readTags(answer), rulesOf(vocabulary))),
    },
    {
      key: 'incident',
      label: 'Start an incident file, as its Artifact?',
      choices: ['no', 'yes'],
      when: (answers) =>
        !answers.artifact &&
        (tookLong(answers) || readSeverities(answers.severity ?? '').includes('Incident')),
    },
  ];
}

function checkFinished(answer: string): string | undefined {
  const sentinel = findSentinel(answer);
  return sentinel && `The format takes ${sentinel} for unfinished text. Say it in other words.`;
}

function tookLong(answers: Answers): boolean {
  return Number.parseInt(answers.iterations ?? '', 10) >= MANY_ITERATIONS;
}

function describe(fault: Fault | undefined): string | undefined {
  return fault && messageText(fault[1]);
}

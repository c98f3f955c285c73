import type { Facts } from '../../core/facts.ts';
import { messageText } from '../../core/lint/problems.ts';
import { findSentinel } from '../../core/markdown/prose.ts';
import type { Answers, Question } from '../../core/questions.ts';
import { titleQuestion } from '../../core/questions.ts';
import type { Fault } from './check-entry.ts';
import { createRules, findChoiceFault, findTagFault, MIN_RULE_LENGTH } from './check-entry.ts';
import { joinRule, readSeverities, readTags } from './compose.ts';
import { hasWhy, parseIterations } from './fields.ts';
import { CATEGORIES, MANY_ITERATIONS, normaliseCase, SEVERITIES, type Vocabulary } from './vocabulary.ts';
import { withHashes } from './write.ts';

export function debugLogQuestions(facts: Facts | undefined, vocabulary: Vocabulary): Question[] {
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
      check: (answer) => describe(findChoiceFault('severity', readSeverities(answer), SEVERITIES)),
    },
    {
      key: 'category',
      label: 'Root cause category',
      required: true,
      choices: CATEGORIES,
      example: 'Other',
      check: (answer) =>
        describe(findChoiceFault('category', [normaliseCase(answer, CATEGORIES)], CATEGORIES)),
    },
    {
      key: 'iterations',
      label: 'Iterations: how many attempts did it take?',
      required: true,
      initial: '1',
      overtype: true,
      check: (answer) =>
        parseIterations(answer) === undefined ? 'Begin with a whole number, such as 2.' : undefined,
    },
    prose('context', 'Root cause: why did it happen?'),
    {
      key: 'reflection',
      label: 'That took a while. Which assumption kept failing?',
      long: true,
      when: answersManyIterations,
      check: checkFinished,
    },
    prose('fix', 'Fix: what did you change?'),
    prose('rule', 'Prevention rule: what keeps it from coming back?'),
    {
      ...prose('why', 'Why does that rule matter?'),
      when: ({ rule = '' }) => !hasWhy(rule),
      check: (why, { rule = '' }) => checkFinished(why) ?? checkRuleLength(joinRule(rule, why)),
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
      initial: facts?.tags && withHashes(facts.tags),
      check: (answer) => describe(findTagFault(readTags(answer), createRules(vocabulary))),
    },
    {
      key: 'incident',
      label: 'Start an incident file, as its Artifact?',
      choices: ['no', 'yes'],
      when: (answers) =>
        !answers.artifact &&
        (answersManyIterations(answers) || readSeverities(answers.severity ?? '').includes('Incident')),
    },
  ];
}

function prose(key: string, label: string): Question {
  return { key, label, required: true, long: true, check: checkFinished };
}

function checkRuleLength(rule: string): string | undefined {
  if ([...rule].length >= MIN_RULE_LENGTH) return undefined;
  return `The rule and its reason need at least ${MIN_RULE_LENGTH} characters together.`;
}

function checkFinished(answer: string): string | undefined {
  const sentinel = findSentinel(answer);
  return sentinel && `The format takes ${sentinel} for unfinished text. Say it in other words.`;
}

export function answersManyIterations(answers: Answers): boolean {
  return Number.parseInt(answers.iterations ?? '', 10) >= MANY_ITERATIONS;
}

function describe(fault: Fault | undefined): string | undefined {
  return fault && messageText(fault[1]);
}

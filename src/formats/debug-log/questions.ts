import type { Facts } from '../../core/facts.ts';
import { messageText } from '../../core/lint/problems.ts';
import { findSentinel } from '../../core/markdown/prose.ts';
import type { Answers, Question } from '../../core/questions.ts';
import { titleQuestion } from '../../core/questions.ts';
import { isDefined, must, once } from '../../system/collections.ts';
import { asSentence } from '../../system/text.ts';
import type { Fault } from './check-entry.ts';
import {
  createRules,
  findChoiceFault,
  findTagFault,
  isRuleTooShort,
  MIN_RULE_LENGTH,
} from './check-entry.ts';
import { joinRule, readSeverities, readTags } from './compose.ts';
import { hasWhy, parseIterations } from './fields.ts';
import {
  CATEGORIES,
  MANY_ITERATIONS,
  normaliseCase,
  SEVERITIES,
  type Vocabulary,
  withTrack,
} from './vocabulary.ts';
import { withHashes } from './write.ts';

/** The first six are the short interview. `root` is the repository, whose diff helps to preselect a choice. */
export function debugLogQuestions(
  facts: Facts | undefined,
  vocabulary: Vocabulary,
  root?: string,
): Question[] {
  const clues = once(async () =>
    (await import('./preselect.ts')).readClues({ root: must(root) }, must(facts)),
  );
  const preselect = (field: 'severity' | 'category') => async (answers: Answers) =>
    facts && root ? (await import('./preselect.ts')).guess(field, answers, await clues()) : undefined;
  const extras: Question[] = [
    {
      ...titleQuestion(facts),
      check: (title) =>
        /^\\?\[OBSOLETE/i.test(title) ? 'A new entry cannot be marked [OBSOLETE].' : undefined,
    },
    { ...prose('fix', 'Fix: what did you change?'), required: !!facts, initial: facts?.title },
    {
      key: 'iterations',
      label: 'Iterations: how many attempts failed?',
      required: true,
      initial: '0',
      overtype: true,
      check: (answer) =>
        parseIterations(answer) === undefined ? 'Begin with a whole number, such as 2.' : undefined,
    },
    {
      key: 'reflection',
      label: 'What failed, and which assumption was wrong?',
      long: true,
      when: ({ iterations = '' }) => Number.parseInt(iterations, 10) > 0,
      check: checkFinished,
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
      label: 'Tags: a track and a subject, such as #web #Retry',
      required: !!facts,
      initial: facts?.tags && withHashes(facts.tags),
      check: (answer) =>
        describe(findTagFault(withTrack(readTags(answer), vocabulary), createRules(vocabulary))),
    },
    { key: 'file', label: 'File(s), if not those of the commit' },
    {
      key: 'incident',
      label: 'Create an incident file for a longer account?',
      choices: ['no', 'yes'],
      when: (answers) =>
        !answers.artifact &&
        (answersManyIterations(answers) || readSeverities(answers.severity ?? '').includes('Incident')),
    },
  ];
  return [
    prose('symptom', 'Symptom: what was seen?'),
    { ...prose('context', 'Root cause: why did it happen?'), takesReason: true },
    {
      ...prose('rule', 'Prevention rule: what keeps it from coming back?'),
      check: (rule) => checkFinished(rule) ?? (hasWhy(rule) ? checkRuleLength(rule) : undefined),
    },
    {
      ...prose('why', 'Why does that rule matter?'),
      when: ({ rule = '' }) => !hasWhy(rule),
      check: (why, { rule = '' }) => checkFinished(why) ?? checkRuleLength(joinRule(rule, why)),
    },
    {
      key: 'severity',
      label: 'Severity',
      required: true,
      choices: SEVERITIES,
      example: 'Logic Bug',
      preselect: preselect('severity'),
      check: (answer) => describe(findChoiceFault('severity', readSeverities(answer), SEVERITIES)),
    },
    {
      key: 'category',
      label: 'Root cause category',
      required: true,
      choices: CATEGORIES,
      example: 'Other',
      preselect: preselect('category'),
      check: (answer) =>
        describe(findChoiceFault('category', [normaliseCase(answer, CATEGORIES)], CATEGORIES)),
    },
    ...extras.map((question) => ({ ...question, isExtra: true })),
  ];
}

/** What was seen and why it happened are the motivation for the fix. */
export function retellFix({ title, symptom, context }: Answers): Answers {
  const motivation = [symptom, context].filter(isDefined).map(asSentence);
  return {
    ...(title && { title }),
    motivation: motivation.join(motivation.join().includes('\n') ? '\n\n' : ' '),
  };
}

function prose(key: string, label: string): Question {
  return { key, label, required: true, long: true, check: checkFinished };
}

function checkRuleLength(rule: string): string | undefined {
  if (!isRuleTooShort(rule)) return undefined;
  return `The rule and its reason need at least ${MIN_RULE_LENGTH} characters together.`;
}

function checkFinished(answer: string): string | undefined {
  const sentinel = findSentinel(answer);
  return sentinel && `In this log, ${sentinel} marks unfinished text. Use other words.`;
}

export function answersManyIterations(answers: Answers): boolean {
  return Number.parseInt(answers.iterations ?? '', 10) >= MANY_ITERATIONS;
}

function describe(fault: Fault | undefined): string | undefined {
  return fault && messageText(fault[1]);
}

import type { Facts } from './facts.ts';

export function titleQuestion(facts: Facts | undefined): Question {
  return { key: 'title', label: 'Title', required: !!facts, isExtra: true, initial: facts?.title };
}

export const MOTIVATION: Question = {
  key: 'motivation',
  label: 'Motivation: why was this needed?',
  required: true,
  long: true,
  takesReason: true,
};

export const DETAILS: Question = {
  key: 'details',
  label: 'Key Technical Details',
  long: true,
  isExtra: true,
};
export const LESSONS: Question = { key: 'lessons', label: 'Lessons Learned', long: true, isExtra: true };

export const NEXT: Question = { key: 'next', label: 'Next step', isExtra: true };

/** The items of an answer that is a list. */
export function listOf(answers: Answers, key: string): string[] {
  return (answers[key] ?? '')
    .split('\n')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** For a log with one place for prose: all that the author said, so that no flag's text is lost. */
export function answersAsProse(answers: Answers, { withNext = false } = {}): string[] {
  const changes = listOf(answers, 'change').join('; ');
  const paragraphs = [
    answers.motivation,
    changes && `Changes: ${changes}`,
    answers.details,
    answers.lessons && `Lessons: ${answers.lessons}`,
    withNext && answers.next && `Next: ${answers.next}`,
  ];
  return paragraphs.filter((paragraph): paragraph is string => Boolean(paragraph));
}

/** By question key. The items of a list are on lines of their own. */
export type Answers = Record<string, string>;

export interface Question {
  /** Also the name of its flag. */
  key: string;
  label: string;
  required?: boolean;
  /** It is asked only in the long interview, or when it must be answered and its suggestion will not do. */
  isExtra?: boolean;
  /** The reason in the commits' messages can answer it. */
  takesReason?: boolean;
  /** A suggestion, which is also the answer when no flag gives one. */
  initial?: string;
  /** Typing replaces the suggestion. Otherwise typing 3 after a suggested 1 would give 13. */
  overtype?: boolean;
  choices?: readonly string[];
  /** The choice to start on, and to show in a suggested command. */
  example?: string;
  /** A likelier choice to start on, given the answers so far. */
  preselect?(answers: Answers): Promise<string | undefined>;
  /** Prose, for which the editor is offered. */
  long?: boolean;
  /** Whether to ask, given the answers so far. */
  when?(answers: Answers): boolean;
  /** What is wrong with an answer, if anything. */
  check?(answer: string, answers: Answers): string | undefined;
}

/** The questions that must be answered, and have neither an answer nor a suggestion. */
export function unanswered(questions: readonly Question[], answers: Answers): Question[] {
  return questions.filter(
    ({ key, required, initial, when }) => required && !(answers[key] ?? initial) && (when?.(answers) ?? true),
  );
}

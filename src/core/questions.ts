import type { Answers, Facts, Question } from './format.ts';

export function titleQuestion(facts: Facts | undefined): Question {
  return { key: 'title', label: 'Title', required: true, initial: facts?.title };
}

export const MOTIVATION: Question = {
  key: 'motivation',
  label: 'Motivation: why was this needed?',
  required: true,
  long: true,
};

export const DETAILS: Question = { key: 'details', label: 'Key technical details', long: true };
export const LESSONS: Question = { key: 'lessons', label: 'Lessons learned', long: true };

export const NEXT: Question = { key: 'next', label: 'Next step' };

/** The items of an answer that is a list. */
export function listOf(answers: Answers, key: string): string[] {
  return (answers[key] ?? '')
    .split('\n')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** For a log with one place for prose: all that the author said, so that no flag's text is lost. */
export function wholeStory(answers: Answers, withNext = false): string[] {
  const labelled = (label: string, text: string | undefined) => (text ? `${label}: ${text}` : '');
  const changes = labelled('Changes', listOf(answers, 'change').join('; '));
  const parts = [
    answers.motivation,
    changes,
    answers.details,
    labelled('Lessons', answers.lessons),
    withNext && labelled('Next', answers.next),
  ];
  return parts.filter((part) => typeof part === 'string' && part !== '') as string[];
}

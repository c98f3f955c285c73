import type { Answers, Facts, Question } from '../format.ts';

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

/** The items of an answer that is a list. */
export function listOf(answers: Answers, key: string): string[] {
  return (answers[key] ?? '')
    .split('\n')
    .map((item) => item.trim())
    .filter(Boolean);
}

import type { Answers, Question } from '../core/questions.ts';
import { fold, splitLines } from '../system/text.ts';
import { editText } from './editor.ts';

/**
 * Opens an answer in the editor, and returns the answers that were changed there. Each of `sections` has a heading of
 * its own above it.
 */
export async function editAnswers(
  main: Question,
  sections: readonly Question[],
  answers: Answers,
): Promise<Answers> {
  const textOf = ({ key, initial }: Question) => answers[key] ?? initial ?? '';
  const block = (question: Question) => textOf(question) && `${textOf(question)}\n`;
  const all = sections.length > 0 ? [...sections, main] : [];
  const form = all.map((question) => `${headingFor(question)}\n${block(question)}`).join('\n');
  const written = new Map<Question, string[]>([[main, []]]);
  let current = main;
  for (const line of splitLines(await editText(form || block(main)))) {
    const headed = all.find((question) => fold(headingFor(question)) === fold(line));
    current = headed ?? current;
    const lines = written.get(current) ?? [];
    if (!headed) lines.push(line);
    written.set(current, lines);
  }
  const edited: Answers = {};
  for (const [question, lines] of written) {
    const text = lines.join('\n').trim();
    if (question === main || text !== textOf(question)) edited[question.key] = text;
  }
  return edited;
}

function headingFor({ label }: Question): string {
  return `## ${label.split(':')[0]}`;
}

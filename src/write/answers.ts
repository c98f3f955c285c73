import { describeSecret } from '../core/lint/secrets.ts';
import { hasNoWords, isPlaceholder } from '../core/markdown/prose.ts';
import type { Answers, Question } from '../core/questions.ts';
import { tableAt } from '../system/collections.ts';
import { UserError } from '../system/errors.ts';

/** What is wrong with an answer, typed or given as a flag. */
export async function findFault(
  question: Question,
  answer: string,
  answers: Answers,
): Promise<string | undefined> {
  if (answer === '') return question.required ? 'This needs an answer.' : undefined;
  if (/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(answer)) return 'This holds a control character. Remove it.';
  const secret = await describeSecret(answer);
  if (secret) return secret;
  const isPlaceholderText = question.long ? isPlaceholder(answer) : hasNoWords(answer);
  if (question.required && isPlaceholderText) return 'This is placeholder text. Use your own words.';
  return question.check?.(answer, answers);
}

/** Flags as answers: trimmed, with a repeated flag's values on lines of their own. Refuses a secret, which a suggested command would repeat. */
export function flagsToAnswers(flags: object, keys: readonly string[], questions: readonly Question[] = []) {
  const answers: Answers = {};
  for (const key of keys) {
    const values = [tableAt(flags)[key]].flat().filter((value) => typeof value === 'string');
    if (values.length > 0) answers[key] = values.map((value) => value.trim()).join('\n');
  }
  return completeAnswers(questions, answers);
}

/** Adds the suggestions to answers that were given as flags, and refuses any that is not fit to write. */
export async function completeAnswers(questions: readonly Question[], given: Answers): Promise<Answers> {
  const answers = { ...given };
  for (const { key, initial } of questions) if (initial) answers[key] ??= initial;
  for (const [key, answer] of Object.entries(answers)) {
    const question = questions.find((each) => each.key === key) ?? { key, label: key };
    // A suggestion is a fact from git, so it is never refused as a placeholder.
    const rules = key in given ? question : { ...question, required: false };
    const fault = await findFault(rules, answer, answers);
    if (fault) throw new UserError(`--${key}: ${fault}`, 'Nothing was written.');
  }
  return answers;
}

/** Refuses a text for a log that is empty, or holds a secret or a control character. */
export async function requireText(name: string, text: string): Promise<string> {
  const fault = text.trim() === '' ? 'It is empty.' : await findFault({ key: name, label: name }, text, {});
  if (fault) throw new UserError(`${name}: ${fault}`, 'Nothing was written.');
  return text.trim();
}

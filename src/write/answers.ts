import { describeSecret } from '../core/lint/secrets.ts';
import { hasNoWords, isPlaceholder } from '../core/markdown/prose.ts';
import { reasonInMessage } from '../core/message-reason.ts';
import type { Answers, Question } from '../core/questions.ts';
import { MOTIVATION } from '../core/questions.ts';
import type { Commit } from '../git/commits.ts';
import { isDefined, tableAt, unique } from '../system/collections.ts';
import { BLANK, sameCommand } from '../system/command.ts';
import { UserError } from '../system/errors.ts';

/** What is wrong with an answer, typed or given as a flag. */
export async function findFault(
  question: Question,
  answer: string,
  answers: Answers,
): Promise<string | undefined> {
  if (answer === '') return question.required ? 'This needs an answer.' : undefined;
  if (/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(answer)) return 'This contains a control character. Remove it.';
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

/** What is wrong with a question's answer or, where it has none, with its suggestion. */
export function findFaultIn(question: Question, answers: Answers): Promise<string | undefined> {
  const answer = answers[question.key];
  // A suggestion is a fact from git, so it is never refused as a placeholder.
  const rules = answer === undefined && question.initial ? { ...question, required: false } : question;
  return findFault(rules, answer ?? question.initial ?? '', answers);
}

export function withSuggestions(questions: readonly Question[], given: Answers): Answers {
  const answers = { ...given };
  for (const { key, initial } of questions) if (initial) answers[key] ??= initial;
  return answers;
}

/** Refuses any answer, given as a flag, that is not fit to write. */
export async function checkFlags(
  questions: readonly Question[],
  given: Answers,
  keys = Object.keys(given),
): Promise<Answers> {
  for (const key of keys) {
    const fault = await findFaultIn(questions.find((each) => each.key === key) ?? { key, label: key }, given);
    if (fault) throw new UserError(`--${key}: ${fault}`, 'Nothing was written.');
  }
  return given;
}

/** Adds the suggestions to answers that were given as flags, and checks both. */
export async function completeAnswers(questions: readonly Question[], given: Answers): Promise<Answers> {
  const answers = withSuggestions(questions, given);
  await checkFlags(questions, given, Object.keys(answers));
  return answers;
}

/** The reasons in these commits' messages, oldest first. One that could not be written as an answer is left out. */
export async function reasonOf(commits: readonly Commit[]): Promise<string | undefined> {
  const reasons: string[] = [];
  for (const reason of unique(commits.map(reasonInMessage).filter(isDefined)))
    if (!(await findFault(MOTIVATION, reason, {}))) reasons.push(reason);
  return reasons.join('\n\n') || undefined;
}

/** The answer that `--from-message` gives for the flag named `key`. */
export async function answerFromMessages(commits: readonly Commit[], key: string): Promise<Answers> {
  const reason = await reasonOf(commits);
  if (reason) return { [key]: reason };
  const unfit = commits.map(reasonInMessage).find(isDefined);
  const cause = unfit
    ? `the commit's body cannot be used. ${await findFault(MOTIVATION, unfit, {})}`
    : `${commits.length === 1 ? "the commit's message has no body" : "none of the commits' messages has a body"} that gives a reason.`;
  const retry = sameCommand({ flags: { 'from-message': false, [key]: BLANK } });
  throw new UserError(`--from-message: ${cause}`, `Give the reason yourself: ${retry}`);
}

/** Refuses a text for a log that is empty, or holds a secret or a control character. */
export async function requireText(name: string, text: string): Promise<string> {
  const fault = text.trim() === '' ? 'It is empty.' : await findFault({ key: name, label: name }, text, {});
  if (fault) throw new UserError(`${name}: ${fault}`, 'Nothing was written.');
  return text.trim();
}

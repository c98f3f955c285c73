import { redact } from '../core/lint/secrets.ts';
import type { Answers, Question } from '../core/questions.ts';
import { unique } from '../system/collections.ts';
import { sameCommand } from '../system/command.ts';
import { Cancelled, UserError } from '../system/errors.ts';
import { style, warn } from '../system/terminal/output.ts';
import { askChoice, askText } from '../system/terminal/prompts.ts';
import { Interrupted } from '../system/terminal/read-line.ts';
import { findFault, findFaultIn } from './answers.ts';
import { editAnswers } from './edit-answers.ts';

const EDITOR_KEY = ':e';

export interface Interview {
  questions: readonly Question[];
  /** Answers to offer again. */
  earlier: Answers;
  /** What the commits' messages give as their reason. */
  reason?: string | undefined;
  /** Ask the extra questions too. */
  isLong?: boolean | undefined;
  /** Gets the answers after every one, and what was half typed at Ctrl-C. */
  save(answers: Answers): Promise<void>;
}

/** Asks the questions, and returns the answers that the person gave. */
export async function interview({ questions, earlier, reason, isLong, save }: Interview): Promise<Answers> {
  const answers = { ...earlier };
  const main = questions.filter(({ isExtra }) => isLong || !isExtra);
  // Where one answer is all that is asked for, the editor has room for the others.
  const sections = main.length === 1 ? questions.filter(({ isExtra, choices }) => isExtra && !choices) : [];
  if (main.some((question) => question.long)) {
    const what = sections.length > 0 ? 'to write more sections in your editor' : 'to continue in your editor';
    warn(style.dim(`End an answer with ${EDITOR_KEY} ${what}.\nCtrl-C keeps what you typed.`));
  }
  // The extra questions come last, as the editor may have answered them.
  for (const question of unique([...main, ...questions])) {
    if (question.when?.(answers) === false) continue;
    if (!main.includes(question) && !(await findFaultIn(question, answers))) continue;
    const offered = question.takesReason ? reason : undefined;
    try {
      answers[question.key] = await ask(question, answers, offered, main.includes(question) ? sections : []);
    } catch (error) {
      if (error instanceof Interrupted)
        await save({ ...answers, ...(error.typed && { [question.key]: error.typed }) });
      throw error;
    }
    await save(answers);
  }
  return answers;
}

/** The answer to one question. The editor may also put answers for `sections` into `answers`. */
async function ask(
  question: Question,
  answers: Answers,
  offered: string | undefined,
  sections: Question[],
): Promise<string> {
  const { key, choices } = question;
  let text = answers[key] ?? question.initial ?? '';
  if (choices)
    return askChoice(
      question.label,
      choices,
      text || (await question.preselect?.(answers)) || question.example,
    );
  const wantsEditor = (answer: string) => answer === EDITOR_KEY || answer.endsWith(` ${EDITOR_KEY}`);
  for (;;) {
    // The prompt must not print a secret that was typed in the editor.
    if (text) text = (await redact(text.split('\n'))).join('\n');
    const { above, hint, initial, toAnswer } = layOutPrompt(question, text, offered);
    if (above) warn(style.dim(above.replace(/^/gm, '  ')));
    const typed = await askText({
      label: `${question.label}${hint ? ` ${style.dim(`(${hint})`)}` : ''}${question.label.endsWith('?') ? '' : ':'}`,
      initial,
      check: async (answer) =>
        wantsEditor(answer) ? undefined : findFault(question, toAnswer(answer), answers),
    }).catch((error: unknown) => {
      throw error instanceof Interrupted && error.typed ? new Interrupted(toAnswer(error.typed)) : error;
    });
    if (!wantsEditor(typed)) return toAnswer(typed);
    text = toAnswer(typed.slice(0, -EDITOR_KEY.length).trim());
    try {
      const { [key]: edited = '', ...others } = await editAnswers(question, sections, {
        ...answers,
        [key]: text,
      });
      text = edited;
      Object.assign(answers, others);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      warn(`${error.message} ${error.remedy ?? ''}`);
      continue;
    }
    const fault = await findFault(question, text, answers);
    if (!fault) return text;
    warn(style.red(fault));
    answers[key] = text;
  }
}

interface PromptLayout {
  above?: string;
  hint?: string;
  initial?: string;
  /** The answer, given what was typed. */
  toAnswer(typed: string): string;
}

/** How the prompt shows the text that the answer has so far. */
function layOutPrompt({ required, overtype }: Question, text: string, offered?: string): PromptLayout {
  if (offered && !text)
    return { above: offered, hint: 'Enter takes the text above', toAnswer: (typed) => typed || offered };
  // A one-line prompt cannot hold line breaks, so longer text is shown above it.
  if (text.includes('\n'))
    return {
      above: text,
      hint: 'Enter keeps the text above',
      toAnswer: (typed) => `${text}\n${typed}`.trim(),
    };
  if (overtype && text) return { hint: `Enter for ${text}`, toAnswer: (typed) => typed || text };
  return { hint: required ? '' : 'Enter skips', initial: text, toAnswer: (typed) => typed };
}

/** Turns Ctrl-C into a line that says how to go on. Returns false if it was pressed. */
export async function catchInterrupt(
  work: () => Promise<void>,
  resume = () => sameCommand(),
): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    warn('', `Stopped. Your commits and anything you typed are kept. To continue: ${resume()}`);
    return false;
  }
}

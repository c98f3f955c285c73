import { redact } from '../core/lint/secrets.ts';
import type { Answers, Question } from '../core/questions.ts';
import { sameCommand } from '../system/command.ts';
import { Cancelled, UserError } from '../system/errors.ts';
import { style, warn } from '../system/terminal/output.ts';
import { askChoice, askText, Interrupted } from '../system/terminal/prompts.ts';
import { findFault } from './answers.ts';
import { editText } from './editor.ts';

const EDITOR_KEY = ':e';

/** Asks each question. `save` gets the answers after every one, and what was half typed at Ctrl-C. */
export async function interview(
  questions: readonly Question[],
  earlier: Answers,
  save: (answers: Answers) => Promise<void>,
): Promise<Answers> {
  const answers = { ...earlier };
  if (questions.some((question) => question.long)) {
    warn(style.dim(`End an answer with ${EDITOR_KEY} to go on in your editor. Ctrl-C keeps what you typed.`));
  }
  for (const question of questions) {
    if (question.when?.(answers) === false) continue;
    try {
      answers[question.key] = await ask(question, answers);
    } catch (error) {
      if (error instanceof Interrupted && error.typed)
        await save({ ...answers, [question.key]: error.typed });
      throw error;
    }
    await save(answers);
  }
  return answers;
}

async function ask(question: Question, answers: Answers): Promise<string> {
  const { key, choices } = question;
  let text = answers[key] ?? question.initial ?? '';
  if (choices) return askChoice(question.label, choices, text || question.example);
  const wantsEditor = (answer: string) => answer === EDITOR_KEY || answer.endsWith(` ${EDITOR_KEY}`);
  for (;;) {
    const { above, hint, initial, toAnswer } = layOutPrompt(question, text);
    if (above) warn(style.dim(above.replace(/^/gm, '  ')));
    const typed = await askText({
      label: hint ? `${question.label} ${style.dim(`(${hint})`)}` : question.label,
      initial,
      check: async (answer) =>
        wantsEditor(answer) ? undefined : findFault(question, toAnswer(answer), answers),
    }).catch((error: unknown) => {
      throw error instanceof Interrupted ? new Interrupted(toAnswer(error.typed)) : error;
    });
    if (!wantsEditor(typed)) return toAnswer(typed);
    text = toAnswer(typed.slice(0, -EDITOR_KEY.length).trim());
    try {
      text = (await editText(text && `${text}\n`)).replaceAll('\r\n', '\n').trim();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      warn(`${error.message} ${error.remedy ?? ''}`);
      continue;
    }
    const fault = await findFault(question, text, answers);
    if (!fault) return text;
    warn(style.red(fault));
    // The text is shown again at the prompt, which must not print a secret.
    text = (await redact(text.split('\n'))).join('\n');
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
function layOutPrompt({ required, overtype }: Question, text: string): PromptLayout {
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
    warn('', `Stopped. Your commits and anything you typed are kept. Go on with: ${resume()}`);
    return false;
  }
}

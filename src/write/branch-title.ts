import { TICKET } from '../core/ticket.ts';
import { must } from '../system/collections.ts';
import { capitalise } from '../system/text.ts';

// Words that say what kind of branch it is, and not what the work is.
const GENERIC =
  /^(?:main|master|trunk|dev|develop|development|next|staging|prod|production|stable|release|feat|feature|fix|bugfix|hotfix|chore|topic|work|wip|tmp|temp|test|patch|pr|issues?|gh|branch)$/i;

/** "Retry payments" for `feat/47-retry-payments`. Undefined when the name says nothing about the work. */
export function titleFromBranch(branch: string | undefined, defaultBranch: string): string | undefined {
  if (!branch || branch === defaultBranch || /^releases?\//i.test(branch)) return undefined;
  const name = must(branch.split('/').at(-1)).replace(new RegExp(TICKET, 'g'), '');
  // A long run of letters and digits is an id that a tool added.
  const words = name.split(/[-_#]+/).filter((word) => word && !/^(?=.*\d)\w{8,}$/.test(word));
  const describesWork = (word: string) => /^\p{L}/u.test(word) && !/^v\d/.test(word) && !GENERIC.test(word);
  const numbers = words.findIndex(
    (word, at) => !/^\d+$/.test(word) && !(GENERIC.test(word) && /^\d+$/.test(words[at + 1] ?? '')),
  );
  const title = words.slice(numbers).join(' ');
  return words.some(describesWork) && title.length > 2 ? capitalise(title) : undefined;
}

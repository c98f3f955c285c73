import { once } from './collections.ts';

let program = () => 'loghooks';

/** Sets how loghooks is spelled in the commands that messages suggest. */
export function setProgram(spell: () => string): void {
  program = once(spell);
}

/** A loghooks command line that runs, as printed, in this repo. */
export function command(args: string): string {
  return `${program()} ${args}`;
}

/** The slot for the author's own words in a suggested command. */
export const BLANK = '"…"';

/** Quotes one argument for a POSIX shell. */
export function shellQuote(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}

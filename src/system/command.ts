import { must } from './collections.ts';
import type { CommandLine, Flags } from './run-context.ts';
import { runContext } from './run-context.ts';

/** The slot for the author's own words in a suggested command. */
export const BLANK = '…';

/** A loghooks command that runs as it is printed. `name` is not quoted, so it may hold fixed flags or a `<slot>`. */
export function command(name: string, args: readonly string[] = [], flags: Flags = {}): string {
  const { spellProgram, typed, onSuggest } = runContext();
  const inherited = typed?.name.split(' ')[0] === name.split(' ')[0] ? typed?.groupFlags : {};
  const [operands, options] = [args.map(pasteQuote), spellFlags({ ...inherited, ...flags })];
  const rest = args.some((arg) => arg.startsWith('-'))
    ? [options, '--', ...operands]
    : [...operands, options];
  const words = [spellProgram?.() ?? 'loghooks', name, ...rest];
  const text = words.filter(Boolean).join(' ');
  onSuggest?.(text, name, args, flags);
  return text;
}

/** The command that the user typed, with these changes. Make sure first that its flags hold no secret. */
export function sameCommand(changes: Partial<Pick<CommandLine, 'args' | 'flags'>> = {}): string {
  const { name, args, flags } = must(runContext().typed);
  return command(name, changes.args ?? args, { ...flags, ...changes.flags });
}

export function spellFlags(flags: Flags): string {
  const words: string[] = [];
  for (const [name, value] of Object.entries(flags)) {
    if (value === true) words.push(`--${name}`);
    else if (value) words.push(...[value].flat().map((each) => `--${name} ${pasteQuote(each)}`));
  }
  return words.join(' ');
}

/** Quotes one argument for a POSIX shell. Inside single quotes, `$` and backticks that the user adds stay text too. */
export function shellQuote(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/**
 * Quotes one argument of a command that a person will paste. cmd.exe keeps single quotes, so on Windows it gets double
 * ones, unless cmd.exe, PowerShell or Git Bash would give a character between them a meaning.
 */
export function pasteQuote(text: string): string {
  const quoted = shellQuote(text);
  if (process.platform !== 'win32' || quoted === text) return quoted;
  return /["“”$`%!\n]|\\(?:\\|$)/.test(text) ? quoted : `"${text}"`;
}

/** The lines between `loghooks:start` and `loghooks:end`, in a file that is otherwise someone else's. */
const BLOCK = /^[ \t]*(?:#|<!--) loghooks:start\b[\s\S]*?^[ \t]*(?:#|<!--) loghooks:end\b[^\n]*(?:\n|$)/m;

export type Position = 'top' | 'bottom';

export function hasBlock(text: string): boolean {
  return BLOCK.test(text);
}

export function blockIn(text: string): string | undefined {
  return BLOCK.exec(text)?.[0];
}

/** Replaces our block, or adds it: at the top but below any shebang, or at the bottom after a blank line. */
export function withBlock(text: string, block: string, position: Position): string {
  if (hasBlock(text)) return text.replace(BLOCK, () => block);
  if (position === 'bottom')
    return text === '' ? block : `${text}${block.includes('\r') ? '\r\n' : '\n'}${block}`;
  const shebang = /^#!.*\r?\n/.exec(text)?.[0] ?? '';
  return shebang + block + text.slice(shebang.length);
}

/** The exact reverse of `withBlock`. */
export function withoutBlock(text: string, position: Position): string {
  const match = BLOCK.exec(text);
  if (!match) return text;
  const [before, after] = [text.slice(0, match.index), text.slice(match.index + match[0].length)];
  const ownsBreak = position === 'bottom' && (after === '' || /\n\r?\n$/.test(before));
  return (ownsBreak ? before.replace(/\r?\n$/, '') : before) + after;
}

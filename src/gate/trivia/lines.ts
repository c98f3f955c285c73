/** A string that ends on its line, and has no quotes inside a substitution. */
const SIMPLE_STRING = /(["'`])(?:\\.|[$#]\{[^"'`{}]*\}|\$\([^"'`()]*\)|(?!\1|[$#]\{|\$\()[^\\])*\1/g;

/**
 * The lines of a text without indentation, trailing space and blank lines. From the first line on which a literal of
 * several lines may begin, which is one with an open quote or a `hazard`, the text is kept as it is.
 */
export function significantLines(text: string, comment?: RegExp, hazard?: RegExp): string[] {
  const lines = text.split('\n');
  const kept: string[] = [];
  for (const [at, line] of lines.entries()) {
    const bare = line.replace(SIMPLE_STRING, '\0');
    const code = comment ? bare.replace(comment, '') : bare;
    // What looks like a comment may be inside a string that the line leaves open, but then its quote comes before.
    if (/["'`]/.test(code) || hazard?.test(code)) return [...kept, lines.slice(at).join('\n')];
    const isContinued = lines[at - 1]?.endsWith('\\');
    const start = isContinued ? line : line.replace(/^[ \t]+/, '');
    const trimmed = /\\[ \t]+$/.test(line) ? start : start.replace(/(?<![ \t])[ \t]+$/, '');
    if (trimmed || isContinued) kept.push(trimmed);
  }
  return kept;
}

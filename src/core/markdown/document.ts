import type { Draft, LogFile } from '../format.ts';
import { type Frontmatter, parseFrontmatter } from './frontmatter.ts';
import { type Line, lastFilled, type Scan, scanLines } from './lines.ts';

/** A Markdown file, with the lines below its frontmatter. */
export interface MarkdownDocument extends LogFile, Scan {
  frontmatter: Frontmatter | undefined;
}

/** A heading, and the lines below it that belong to it. */
export interface HeadedLines {
  heading: Line;
  lines: Line[];
}

export function parseDocument(file: LogFile): MarkdownDocument {
  const frontmatter = parseFrontmatter(file.text);
  return { ...file, ...scanLines(file.text, frontmatter?.bodyStart, frontmatter?.bodyLine), frontmatter };
}

export function lastLine({ heading, lines }: HeadedLines): Line {
  return lines.at(-1) ?? heading;
}

export function lastNonBlankLine(source: string, { heading, lines }: HeadedLines): Line {
  return lastFilled(source, lines) ?? heading;
}

/** The location and text of a record that is a heading and the lines below it. */
export function locateRecord({ path, text }: LogFile, section: HeadedLines) {
  const [first, last] = [section.heading, lastLine(section)];
  return { path, line: first.number, endLine: last.number, text: text.slice(first.start, last.next) };
}

/** The location and text of a record that is a whole file. */
export function locateFileRecord({ path, text, lines, frontmatter }: MarkdownDocument) {
  return { path, line: 1, endLine: lines.at(-1)?.number ?? frontmatter?.bodyLine ?? 1, text };
}

/** `<stem>.md`, or if that exists, `<stem>-2.md` and so on. */
export function findFreePath(stem: string, read: Draft['read']): string {
  let path = `${stem}.md`;
  for (let copy = 2; read(path) !== undefined; copy++) path = `${stem}-${copy}.md`;
  return path;
}

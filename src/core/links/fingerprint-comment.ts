import { unicodeEscape } from '../markdown/frontmatter.ts';
import { HIDDEN_LINE, isHiddenLine } from '../markdown/layout.ts';
import type { Line } from '../markdown/lines.ts';

/** What identifies a commit without its SHA. It stands in an HTML comment or a link definition, which readers do not see. */
export interface Fingerprint {
  /** The full SHA when the record was written or last relinked. */
  sha: string;
  /** The author time, in seconds: it survives amend, rebase and cherry-pick. */
  time: number;
  /** The start of the patch-id: it survives rewording and a clean rebase. Empty for an empty commit. */
  patch: string;
  /** Hashes of a few of its paths: they survive a squash. */
  files: string[];
  /** Another commit had the same time and subject, so only the patch tells the two apart. */
  twin: boolean;
  /** Hashes of the paths that came from work with no record, when a rebase squashed that into this commit. */
  unrecorded?: string[] | undefined;
  subject: string;
  /** Where it stands, in a parsed file. */
  span?: { start: number; end: number; line: number };
}

/** MDX has no HTML comments, so a page that a documentation site may build gets link definitions. */
export type FingerprintForm = 'comment' | 'definition';

const FIELDS = String.raw`loghooks\scommit=([0-9a-f]{40,64})\stime=(-?\d+)\spatch=([0-9a-f]*)\sfiles=([0-9a-f,]*)(\stwin)?(?:\s(?!subject=)\w+=[\w,.-]*)*\ssubject=`;
const COMMENT = new RegExp(String.raw`<!--\s${FIELDS}"([^"<>]*)"\s-->`, 'g');
const DEFINITION = new RegExp(String.raw`^\[//\]:\s#\s["'(]${FIELDS}([^"'()\r\n]*)["')]`, 'gm');

export function formatFingerprint(
  { sha, time, patch, files, twin, unrecorded, subject }: Fingerprint,
  form: FingerprintForm = 'comment',
): string {
  const extra = `${twin ? ' twin' : ''}${unrecorded?.length ? ` unrecorded=${unrecorded.join(',')}` : ''}`;
  const fields = `commit=${sha} time=${time} patch=${patch} files=${files.join(',')}${extra}`;
  if (form === 'comment') return `<!-- loghooks ${fields} subject="${escapeSubject(subject)}" -->`;
  // In a definition, Markdown gives a meaning to backslashes, entities and every kind of quote.
  const escaped = escapeSubject(subject)
    .replace(/[%&'()]/g, unicodeEscape)
    .replaceAll('\\', '%');
  return `${HIDDEN_LINE} ${fields} subject=${escaped}"`;
}

/** Definitions need a blank line above and below them. */
export function formatFingerprints(
  commits: readonly { fingerprint: Fingerprint }[],
  form?: FingerprintForm,
): string {
  return commits.map((commit) => formatFingerprint(commit.fingerprint, form)).join('\n');
}

/** The form of the fingerprint that starts at an offset. */
export function formAt(text: string, start: number): FingerprintForm {
  return text[start] === '[' ? 'definition' : 'comment';
}

export function findFingerprints(lines: readonly Line[]): Fingerprint[] {
  const found: Fingerprint[] = [];
  for (const line of lines) {
    if (line.comment) found.push(...parseFingerprints(line.comment, line));
  }
  return found;
}

export function parseFingerprints(text: string, line: Pick<Line, 'start' | 'number'>): Fingerprint[] {
  const isDefinition = isHiddenLine(text);
  return [...text.matchAll(isDefinition ? DEFINITION : COMMENT)].map((match) => {
    const [whole, sha = '', time, patch = '', files = '', twin, subject = ''] = match;
    const start = line.start + match.index;
    return {
      sha,
      time: Number(time),
      patch,
      files: files.split(',').filter(Boolean),
      twin: twin !== undefined,
      unrecorded: /\sunrecorded=([0-9a-f,]+)\s/.exec(whole)?.[1]?.split(','),
      subject: subject.replace(isDefinition ? /%u([0-9a-f]{4})/g : /\\u([0-9a-f]{4})/g, (_, code: string) =>
        String.fromCharCode(Number.parseInt(code, 16)),
      ),
      span: { start, end: start + whole.length, line: line.number },
    };
  });
}

/** A record's text without the lines that are there for programs. */
export function withoutFingerprints(text: string): string {
  const rest = text.includes('[//]:') ? text.replace(DEFINITION, '') : text;
  return rest.includes('<!--')
    ? rest.replace(COMMENT, '').replace(/^<!-- prettier-ignore -->\r?\n/gm, '')
    : rest;
}

/** A subject in characters that no format, encoding or comment gives a meaning to. */
function escapeSubject(subject: string): string {
  return subject.replace(/[^\x20-\x7e]|["\\<>|`[\]=#*]|-(?=-)/g, unicodeEscape);
}

import type { Line } from '../markdown/lines.ts';

/** What identifies a commit without its SHA. It stands in an HTML comment, which every format's tools ignore. */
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
  /** Where the comment stands, in a parsed file. */
  span?: { start: number; end: number; line: number };
}

const COMMENT =
  /<!--\sloghooks\scommit=([0-9a-f]{40,64})\stime=(-?\d+)\spatch=([0-9a-f]*)\sfiles=([0-9a-f,]*)(\stwin)?(?:\s\w+=[\w,.-]*)*\ssubject=("[^"<>]*")\s-->/g;

export function formatFingerprint({
  sha,
  time,
  patch,
  files,
  twin,
  unrecorded,
  subject,
}: Fingerprint): string {
  const fields = `commit=${sha} time=${time} patch=${patch} files=${files.join(',')}${twin ? ' twin' : ''}`;
  const extra = unrecorded?.length ? ` unrecorded=${unrecorded.join(',')}` : '';
  return `<!-- loghooks ${fields}${extra} subject="${escapeSubject(subject)}" -->`;
}

export function formatFingerprints(commits: readonly { fingerprint: Fingerprint }[]): string {
  return commits.map((commit) => formatFingerprint(commit.fingerprint)).join('\n');
}

export function findFingerprints(lines: readonly Line[]): Fingerprint[] {
  const found: Fingerprint[] = [];
  for (const line of lines) {
    if (line.comment) found.push(...parseFingerprints(line.comment, line));
  }
  return found;
}

export function parseFingerprints(text: string, line: Pick<Line, 'start' | 'number'>): Fingerprint[] {
  return [...text.matchAll(COMMENT)].map((match) => {
    const [whole, sha = '', time, patch = '', files = '', twin, subject = ''] = match;
    const start = line.start + match.index;
    return {
      sha,
      time: Number(time),
      patch,
      files: files.split(',').filter(Boolean),
      twin: twin !== undefined,
      unrecorded: /\sunrecorded=([0-9a-f,]+)\s/.exec(whole)?.[1]?.split(','),
      subject: subject
        .slice(1, -1)
        .replace(/\\u([0-9a-f]{4})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16))),
      span: { start, end: start + whole.length, line: line.number },
    };
  });
}

export function withoutFingerprints(text: string): string {
  return text.includes('<!--') ? text.replace(COMMENT, '') : text;
}

/** A subject in characters that no format, encoding or comment gives a meaning to. */
export function escapeSubject(subject: string): string {
  return subject.replace(
    /[^\x20-\x7e]|["\\<>|`[\]=#*]|-(?=-)/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

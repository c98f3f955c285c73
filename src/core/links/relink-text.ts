import { groupBy, must, unique } from '../../system/collections.ts';
import type { CitedCommit } from '../facts.ts';
import type { ParsedLog } from '../format.ts';
import { type Splice, splice } from '../markdown/edit.ts';
import type { Citation, LogRecord } from '../record.ts';
import { sameSha, yamlSha } from './citations.ts';
import { formAt, formatFingerprint } from './fingerprint-comment.ts';

/** The commit that now stands for a cited SHA, if it has moved. */
export type Successor = (sha: string) => Pick<CitedCommit, 'sha' | 'short' | 'fingerprint'> | undefined;

/** Points citations and fingerprints at the commits that replaced theirs. No other character changes. */
export function relinkText({ text, records }: ParsedLog, successorOf: Successor): string {
  return spliceTidily(
    text,
    records.flatMap((record) => [
      ...relinkCitations(text, record, successorOf),
      ...relinkFingerprints(text, record, successorOf),
    ]),
  );
}

/** Takes these commits out of lists that name others too, with their fingerprints. */
export function withoutCitations({ text, records }: ParsedLog, shas: readonly string[]): string {
  const isGone = ({ sha }: { sha: string }) => shas.some((each) => sameSha(each, sha));
  const splices = records.flatMap(({ citations, fingerprints }) => {
    const firstKept = citations.findIndex((citation) => !isGone(citation));
    const items = citations.flatMap((item, index) => {
      if (!isGone(item)) return [];
      if (index < firstKept) return { start: item.start, end: must(citations[index + 1]).start, text: '' };
      return { start: citations[index - 1]?.end ?? item.start, end: item.end, text: '' };
    });
    return [
      ...items,
      ...fingerprints.filter(isGone).flatMap(({ span }) => (span ? removeComment(text, span) : [])),
    ];
  });
  return spliceTidily(text, splices);
}

function relinkCitations(text: string, record: LogRecord, successorOf: Successor): Splice[] {
  const fullest = (sha: string) => record.fingerprints.find((each) => each.sha.startsWith(sha))?.sha ?? sha;
  const splices: Splice[] = [];
  for (const list of groupBy(record.citations, (citation) => citation.list ?? citation).values()) {
    const successors = list.map(({ sha }) => successorOf(fullest(sha)));
    if (!successors.some(Boolean)) continue;
    const shas = list.map(({ sha }, index) => successors[index]?.sha ?? sha);
    for (const [index, citation] of list.entries()) {
      const [previous, successor] = [list[index - 1], successors[index]];
      const first = shas.findIndex((sha) => sameSha(sha, must(shas[index])));
      // A fixup makes one commit of two, which the list would then name twice.
      const isRepeat = previous && first < index && (successor || successors[first]);
      const removal = isRepeat && removeItem(text, previous, citation);
      if (removal) splices.push(removal);
      else if (successor) splices.push(respell(text, citation, successor));
    }
  }
  return splices;
}

/** The new SHA is as long as the old one, unless that would be ambiguous. */
function respell(
  text: string,
  { sha, start, end, bareYaml }: Citation,
  successor: Pick<CitedCommit, 'sha' | 'short'>,
): Splice {
  const next = successor.sha.slice(0, Math.max(sha.length, successor.short.length));
  return {
    start,
    end,
    text: text.slice(start, end).replace(/[0-9a-f]{7,64}/i, bareYaml ? yamlSha(next) : next),
  };
}

/** Drops an item with its separator. One that has words beside it stays, since they are the author's. */
function removeItem(text: string, previous: Citation, item: Citation): Splice | undefined {
  const gap = text.slice(previous.end, item.start);
  const restOfLine = /^[^\r\n]*/.exec(text.slice(item.end, item.end + 200))?.[0] ?? '';
  if (!/^(?:[\s,-]|\band\b)*$/.test(gap) || (/[\r\n]/.test(gap) && restOfLine.includes('#')))
    return undefined;
  return { start: previous.end, end: item.end, text: '' };
}

function relinkFingerprints(text: string, record: LogRecord, successorOf: Successor): Splice[] {
  const seen = new Set(record.fingerprints.filter(({ sha }) => !successorOf(sha)).map(({ sha }) => sha));
  return record.fingerprints.flatMap(({ sha, span }): Splice[] => {
    const successor = successorOf(sha);
    if (!successor || !span) return [];
    const isRepeat = seen.has(successor.sha);
    seen.add(successor.sha);
    if (isRepeat) return [removeComment(text, span)];
    const joined = record.fingerprints.filter((each) => successorOf(each.sha)?.sha === successor.sha);
    const unrecorded = unique([...joined, successor.fingerprint].flatMap((each) => each.unrecorded ?? []));
    return [
      {
        ...span,
        text: formatFingerprint({ ...successor.fingerprint, unrecorded }, formAt(text, span.start)),
      },
    ];
  });
}

/** When all the fingerprints between two blank lines go, one of the blank lines goes with them. */
function spliceTidily(text: string, splices: readonly Splice[]): string {
  const joined: Splice[] = [];
  for (const each of splices.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last?.text === '' && each.text === '' && last.end === each.start) last.end = each.end;
    else joined.push({ ...each });
  }
  for (const each of joined) {
    const isAlone =
      text[each.start - 1] === '\n' && /^\r?\n(?:\r?\n|$)/.test(text.slice(each.end, each.end + 4));
    if (each.text === '' && isAlone) each.end = text.indexOf('\n', each.end) + 1;
  }
  return splice(text, joined);
}

function removeComment(text: string, { start, end }: { start: number; end: number }): Splice {
  const gap = /(?:\r\n|[\r\n ])$/.exec(text.slice(Math.max(0, start - 2), start))?.[0] ?? '';
  return { start: start - gap.length, end, text: '' };
}

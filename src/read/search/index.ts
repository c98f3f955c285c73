import { withLogsInUse } from '../../core/detect.ts';
import { openWorkspace } from '../../core/project.ts';
import type { SearchResult } from '../../core/results.ts';
import { must } from '../../system/collections.ts';
import { foundJson } from '../found.ts';
import { messageJson } from '../messages.ts';
import type { Matched } from './matches.ts';
import { type MessageHit, searchMessages } from './messages.ts';
import { type RecordHit, searchRecords } from './records.ts';
import { termsOf } from './terms.ts';

export interface Hits {
  records: RecordHit[];
  messages: MessageHit[];
}

const DEFAULT_LIMITS = { records: 20, messages: 10 };

/** The records and the commit messages that have any of the words, each list with its best first. */
export async function searchProject(words: string, most?: number): Promise<Hits> {
  const workspace = withLogsInUse(await openWorkspace());
  const { repo } = workspace;
  const terms = termsOf(words);
  if (terms.length === 0 || (most !== undefined && most < 1)) return { records: [], messages: [] };
  const [messages, records] = await Promise.all([
    repo ? searchMessages({ ...workspace, repo }, terms, most ?? DEFAULT_LIMITS.messages) : [],
    searchRecords(workspace, terms, most ?? DEFAULT_LIMITS.records),
  ]);
  return { records, messages };
}

export function searchJson({ records, messages }: Hits): SearchResult {
  const matchJson = ({ matches, excerpt }: Matched) => ({ matches, excerpt });
  const found = foundJson(records);
  return {
    ...found,
    records: found.records.map((record, at) => ({ ...record, ...matchJson(must(records[at])) })),
    messages: messages.map((hit) => ({
      ...messageJson(hit.commit, { reason: hit.reason }),
      ...matchJson(hit),
    })),
  };
}

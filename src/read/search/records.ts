import { fullestShas } from '../../core/links/citations.ts';
import { logFormats, type Workspace } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { openRecords } from '../../core/records/index.ts';
import { searchedText, searchedTitle } from '../../core/records/indexes.ts';
import { compare } from '../../system/text.ts';
import type { Found } from '../found.ts';
import { markStale } from '../stale.ts';
import { describeMatch, type Matched } from './matches.ts';
import { type Document, findCandidates, rank, SHORTLIST } from './rank.ts';
import type { Term } from './terms.ts';

export type RecordHit = Found & Matched;

export async function searchRecords(workspace: Workspace, terms: Term[], most: number): Promise<RecordHit[]> {
  const query = await openRecords(workspace, logFormats(workspace));
  const { search, records } = query((all) => {
    const search = findCandidates(all, terms);
    return { search, records: search.candidates(Math.max(SHORTLIST, most)).map(all.read) };
  });
  const newestFirst = records.sort((a, b) => compare(b.date, a.date));
  const hits = rank(search, newestFirst, documentOf)
    .slice(0, most)
    .map((record) => {
      const { title, gist, text } = documentOf(record);
      return {
        record,
        commits: fullestShas(record),
        ...describeMatch(search, title, `${gist}\n${text}`),
      };
    });
  return markStale(workspace, hits);
}

function documentOf(record: LogRecord): Document {
  return {
    title: searchedTitle(record),
    gist: `${record.reason}\n${record.lessons}`,
    text: searchedText(record),
    weight: record.obsolete ? 0.5 : 1,
  };
}

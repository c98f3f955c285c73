import { isLogCommit } from '../../core/log-commit.ts';
import type { Project } from '../../core/project.ts';
import { type Commit, readBySha, shasOf } from '../../git/commits.ts';
import { chunk, unique } from '../../system/collections.ts';
import { oneLine } from '../../system/text.ts';
import { bodyOf } from '../messages.ts';
import { describeMatch, type Matched } from './matches.ts';
import { queryMessages } from './message-index.ts';
import { type Document, findCandidates, rank, SHORTLIST } from './rank.ts';
import type { Term } from './terms.ts';

export interface MessageHit extends Matched {
  commit: Commit;
}

/** The commits in HEAD's history whose messages match, less the log commits. */
export async function searchMessages(project: Project, terms: Term[], most: number): Promise<MessageHit[]> {
  const hits = await queryMessages(project.repo, async (index) => {
    const search = findCandidates(index, terms);
    const kept: Commit[] = [];
    // What a log commit is depends on the config and on a diff, so the index has them, and only the best are checked.
    const count = Math.max(SHORTLIST, most);
    for (let skip = 0; ; skip += count) {
      const numbers = search.candidates(count, skip);
      if (numbers.length === 0) return { search, kept };
      const commits = await readBySha(project, unique(numbers.map(index.shaOf)), false);
      for (const best of chunk(rank(search, commits, documentOf), most * 2)) {
        for (const commit of await readBySha(project, shasOf(best)))
          if (!isLogCommit(project, commit)) kept.push(commit);
        if (kept.length >= most) return { search, kept };
      }
    }
  });
  return hits.kept.slice(0, most).map((commit) => {
    // A body's lines are wrapped, so a passage is a paragraph or an item of a list.
    const passages = bodyOf(commit)
      .split(/\n\s*\n|\n(?=\s*[-*] )/)
      .map(oneLine);
    return { commit, ...describeMatch(hits.search, commit.subject, passages.join('\n')) };
  });
}

function documentOf(commit: Commit): Document {
  return { title: commit.subject, gist: '', text: `${commit.subject}\n${bodyOf(commit)}`, weight: 1 };
}

import { type CallName, callCommand, inFolder, readCall } from '../cli/call.ts';
import * as api from '../index.ts';
import { describeEmptyBriefing } from '../read/briefing.ts';
import { must } from '../system/collections.ts';
import { abridge, foundText } from './results.ts';

type Input = Record<string, unknown>;

export interface Tool {
  name: string;
  /** The command whose arguments it takes. */
  command: CallName;
  description: string;
  writes?: boolean;
  /** For the flags whose own help would be wrong here. */
  help?: Record<string, string>;
  run(input: Input): Promise<{ text: string; data: object }>;
}

export const TOOLS: Tool[] = [
  {
    name: 'context',
    command: 'context',
    description:
      'The lessons of past fixes, and the decisions, for some files. Call it before you edit them. With no paths: recent records and next steps.',
    async run(input) {
      const { args: paths } = await readCall('context', input);
      const data = await api.context({ paths });
      return {
        data,
        text: data.text || describeEmptyBriefing(paths),
      };
    },
  },
  {
    name: 'why',
    command: 'why',
    description:
      'The records and commit messages behind a file, a line or a commit. Call it before you change or remove code whose purpose is not clear.',
    help: { limit: 'return at most this many records, and as many commit messages (default: 10)' },
    async run(input) {
      const { args, flags } = await readCall('why', input);
      const data = abridge(await api.why({ target: must(args[0]) }), Number(flags.limit));
      return { data, text: foundText(data) || 'No record or commit message explains it.' };
    },
  },
  {
    name: 'search',
    command: 'search',
    description:
      'Ranked search of every log and commit message. Call it with a symptom or an error message, to learn whether it has happened before.',
    async run(input) {
      const { args, flags } = await readCall('search', input);
      const limit = typeof flags.limit === 'number' && { limit: flags.limit };
      const data = abridge(await api.search({ query: must(args[0]), ...limit }));
      return { data, text: foundText(data) || 'No record or commit message has any of those words.' };
    },
  },
  {
    name: 'status',
    command: 'status',
    description:
      'Whether a push of this branch would be accepted, which commits lack a record, and the calls that write those records. Call it before you push.',
    async run(input) {
      const { flags } = await readCall('status', input);
      const verdict = await api.status(typeof flags.base === 'string' ? { base: flags.base } : {});
      // The remedies are only in what the command prints.
      const { lines } = await inFolder(undefined, () => callCommand('status', input));
      const isMissing = ({ state }: { state: string }) => Number(state === 'missing');
      const commits = verdict.commits.toSorted((a, b) => isMissing(b) - isMissing(a));
      const text = lines.join('\n');
      return { text, data: { ...abridge({ ...verdict, commits }), text } };
    },
  },
  writer(
    'draft',
    'draft',
    'Writes and commits a record of why some work was done. Commit the work first. Give "motivation", or "from-message" if the commit\'s body has the reason. For a fix, call dl_add.',
    api.draft,
  ),
  writer(
    'dl_add',
    'dl add',
    'Writes and commits a DEBUG_LOG entry for a fix, whose rule is shown to whoever next edits those files. Commit the fix first. Give "severity", "category", "symptom", "context", "rule" and "why". Record the attempts that failed in "iterations" and "reflection".',
    api.dlAdd,
  ),
  writer(
    'skip',
    'skip',
    'Writes and commits a waiver, which lets commits be pushed with no record. Give "reason", which reviewers will read. Use it only where there is nothing to explain.',
    api.skip,
  ),
];

function writer<T>(
  name: string,
  command: CallName,
  description: string,
  write: (options: T) => Promise<api.WriteResult>,
): Tool {
  return {
    name,
    command,
    description,
    writes: true,
    async run(input) {
      // This refuses `cwd`, which the API would take: a client must not choose the repository.
      await readCall(command, input);
      const data = await write(input as T);
      return { data, text: data.text };
    },
  };
}

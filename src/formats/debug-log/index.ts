import type { ConfiguredFolder, FormatDefinition, OpenedFormat } from '../../core/format.ts';
import { once } from '../../system/collections.ts';
import { readText } from '../../system/read-files.ts';
import { truncate } from '../../system/text.ts';
import { checkAppendOnly } from './append-only.ts';
import { checkDebugLog } from './check.ts';
import { createRules } from './check-entry.ts';
import { answersInStub, composeEntry } from './compose.ts';
import { findEnd } from './end.ts';
import { parseDebugLog } from './parse.ts';
import { splitLog } from './parts.ts';
import { debugLogQuestions } from './questions.ts';
import { parseRules, RULES_FILE } from './rules.ts';
import { DEBUG_LOG, loadVocabulary, settingsSchema } from './vocabulary.ts';
import { newDebugLog, withHashes } from './write.ts';

export const debugLog: FormatDefinition = {
  name: 'debugLog',
  role: 'fix',
  isDefault: true,
  settings: settingsSchema,
  pathspecs: [DEBUG_LOG],
  commands: {
    dl: async () => (await import('./commands/index.ts')).defineDl,
    'merge-driver': async () => (await import('./merge.ts')).defineMergeDriver,
  },
  loadSetup: () => import('./install.ts'),
  open,
};

function open(project: ConfiguredFolder): OpenedFormat {
  const vocabulary = loadVocabulary(project);
  return {
    label: 'DEBUG_LOG',
    roots: [DEBUG_LOG],
    owns: (path) => path === DEBUG_LOG,
    isCompanion: (path) => path === RULES_FILE || path.startsWith('.debug-log/'),
    recognises(file) {
      if (/^### DL-\d{3}/m.test(file.text)) return true;
      const { entries, rowsWithoutEntry, lines } = parseDebugLog(file);
      const isBlank = lines.every((line) => line.text === '' || line.text.startsWith('#'));
      return (
        entries.length > 0 ||
        rowsWithoutEntry.some(({ line }) => line.text.startsWith('|')) ||
        (isBlank && lines.length < 6) ||
        /debug-log-skill|\bDL-(?:NNN|00)/.test(file.text)
      );
    },
    parse(file, from = 0) {
      const records = once(() =>
        [...splitLog(file)].filter(({ end }) => end >= from).flatMap(({ records }) => records()),
      );
      return {
        ...file,
        get records() {
          return records();
        },
        problems: (options) => checkDebugLog(file, createRules(vocabulary, options), { from }),
      };
    },
    split: splitLog,
    findEnd,
    checkEdit: (edit) => checkAppendOnly(edit, createRules(vocabulary)),
    restoredBy: 'dl restore',
    starter: (today) => ({ path: DEBUG_LOG, text: newDebugLog(today) }),
    checkHealth: async (workspace) => (await import('./health.ts')).checkProjectLog(workspace),
    standingRules: () => parseRules(readText(project.root, RULES_FILE)?.text ?? ''),
    writtenBy: 'dl add',
    suggest: async (facts) => (await import('./suggest.ts')).suggestForFix(project.root, vocabulary, facts),
    describeStub: ({ commits: [commit], tags = [], environment = '', files }) => ({
      Date: commit.authorDate.slice(0, 10),
      Tags: withHashes(tags),
      Environment: environment,
      'File(s)': truncate(files.join(', '), 200),
      Fix: `Commit ${commit.short}`,
    }),
    questions: (facts) => debugLogQuestions(facts, vocabulary),
    begun: answersInStub,
    compose: composeEntry,
  };
}

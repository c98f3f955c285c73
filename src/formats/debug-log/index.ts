import { join } from 'node:path';
import type { ConfiguredFolder, Draft, FormatDefinition, OpenedFormat } from '../../core/format.ts';
import { authorDay } from '../../git/commits.ts';
import { once } from '../../system/collections.ts';
import { exists, readText } from '../../system/read-files.ts';
import { asSentence, truncate } from '../../system/text.ts';
import { checkAppendOnly } from './append-only.ts';
import { checkDebugLog } from './check.ts';
import { createRules } from './check-entry.ts';
import { answersInStub, composeEntry, readTags } from './compose.ts';
import { findEnd } from './end.ts';
import { categoryOf, isStubHint, tagsOf } from './fields.ts';
import { GUARDS_FOLDER, isGuardPath } from './guards/folder.ts';
import { parseDebugLog } from './parse.ts';
import { entryOf, splitLog } from './parts.ts';
import { checkPendingEdit } from './pending/append-only.ts';
import { checkPending } from './pending/check.ts';
import { listPending } from './pending/files.ts';
import { isPendingPath, PENDING_FOLDER } from './pending/names.ts';
import { debugLogQuestions, retellFix } from './questions.ts';
import { parseRules, RULES_FILE } from './rules.ts';
import type { Vocabulary } from './vocabulary.ts';
import {
  DEBUG_LOG,
  loadVocabulary,
  OWN_TRACKS,
  settingsSchema,
  withTrack,
  writesFragments,
} from './vocabulary.ts';
import { newDebugLog, withHashes } from './write.ts';

export const debugLog: FormatDefinition = {
  name: 'debugLog',
  role: 'fix',
  isDefault: true,
  settings: settingsSchema,
  pathspecs: [DEBUG_LOG, `${PENDING_FOLDER}/*.md`, `${GUARDS_FOLDER}/*.md`],
  folder: { usual: [PENDING_FOLDER] },
  installFlags: {
    fragments: 'write each new DEBUG_LOG entry to a file of its own, so that branches never conflict',
  },
  commands: {
    dl: async () => (await import('./commands/index.ts')).defineDl,
    'merge-driver': async () => (await import('./merge.ts')).defineMergeDriver,
  },
  // A log that is there already may be checked by `dls`, which does not know these tracks.
  chooseSettings: async ({ root }) =>
    exists(join(root, DEBUG_LOG)) ? [] : [{ key: 'tracks', value: OWN_TRACKS }],
  loadSetup: () => import('./install.ts'),
  open,
};

function open(project: ConfiguredFolder): OpenedFormat {
  const vocabulary = loadVocabulary(project);
  const isFragment = writesFragments(project);
  const readLog = once(() =>
    parseDebugLog({ path: DEBUG_LOG, text: readText(project.root, DEBUG_LOG)?.text ?? '' }),
  );
  const checkVersion = once(async () =>
    (await import('./environment/stack.ts')).versionChecker(project.root),
  );
  return {
    label: 'DEBUG_LOG',
    roots: [DEBUG_LOG, PENDING_FOLDER],
    writesTo: isFragment ? PENDING_FOLDER : DEBUG_LOG,
    owns: (path) => path === DEBUG_LOG || isPendingPath(path),
    isCompanion: (path) => path === RULES_FILE || path.startsWith('.debug-log/'),
    isData: isGuardPath,
    recognises(file) {
      if (isPendingPath(file.path) || /^### DL-\d{3}/m.test(file.text)) return true;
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
        problems(options) {
          const rules = createRules(vocabulary, options);
          if (!isPendingPath(file.path)) return checkDebugLog(file, rules, { from });
          // Like a link, what an entry supersedes is looked up only where the work tree may be read.
          return checkPending(file, rules, options?.hasFile && readLog);
        },
      };
    },
    split: splitLog,
    findEnd,
    checkEdit: (edit) =>
      (isPendingPath(edit.path) ? checkPendingEdit : checkAppendOnly)(edit, createRules(vocabulary)),
    destinationOf: (path) => (isPendingPath(path) ? DEBUG_LOG : undefined),
    restoredBy: 'dl restore',
    starter: (today) => ({ path: DEBUG_LOG, text: newDebugLog(today) }),
    checkHealth: async (workspace) => (await import('./health.ts')).checkProjectLog(workspace),
    findOtherVersion: async (record) => (await checkVersion())(record),
    classify(record) {
      const entry = entryOf(record);
      const category = entry && categoryOf(entry);
      return entry && { tags: tagsOf(entry), category: category && !isStubHint(category) ? category : '' };
    },
    standingRules: () => parseRules(readText(project.root, RULES_FILE)?.text ?? ''),
    guards: {
      folder: GUARDS_FOLDER,
      check: async (...args) => (await import('./guards/check.ts')).checkGuards(...args),
      lint: async (workspace) => (await import('./guards/on-disk.ts')).lintGuards(workspace),
    },
    followUp: async (...args) => (await import('./guards/suggest.ts')).suggestAfterEntry(...args),
    writtenBy: 'dl add',
    suggest: async (facts) => (await import('./suggest.ts')).suggestForFix(project.root, vocabulary, facts),
    describeStub: ({ commits: [commit], tags = [], environment = '', files, title }) => ({
      Date: authorDay(commit),
      Tags: withHashes(tags),
      Environment: environment,
      'File(s)': truncate(files.join(', '), 200),
      Fix: `${asSentence(title)} Commit ${commit.short}.`,
    }),
    questions: (facts) => debugLogQuestions(facts, vocabulary, project.root),
    retell: retellFix,
    begun: (draft) => answersInStub(draft, listPending(project.root)),
    compose: (draft) => composeEntry(withValidTags(draft, vocabulary), listPending(project.root), isFragment),
  };
}

function withValidTags(draft: Draft, vocabulary: Vocabulary): Draft {
  const { tag } = draft.answers;
  return tag
    ? { ...draft, answers: { ...draft.answers, tag: withHashes(withTrack(readTags(tag), vocabulary)) } }
    : draft;
}

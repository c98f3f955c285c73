import * as v from 'valibot';
import { listSetting } from '../../core/config/schema.ts';
import type { ConfiguredFolder, FormatDefinition, OpenedFormat } from '../../core/format.ts';
import { DETAILS, LESSONS, MOTIVATION, titleQuestion } from '../../core/questions.ts';
import { checkAgainstCommits, checkEntry, hasGoodName } from './check.ts';
import { appendToEntry, composeEntry } from './compose.ts';
import { DEVLOG_ROOT, parseEntry, toRecord } from './parse.ts';
import { workspacePackageNames } from './workspaces.ts';

const FOLDER = `${DEVLOG_ROOT}/`;
const README = '/readme.md';

const settings = v.strictObject({
  scopes: listSetting("When set, the only scopes allowed besides the workspace's package names."),
});

export const devlog: FormatDefinition = {
  name: 'devlog',
  role: 'work',
  isDefault: true,
  settings,
  pathspecs: [DEVLOG_ROOT],
  commands: { devlog: async () => (await import('./commands.ts')).defineDevlog },
  open,
};

function open({ root, config }: ConfiguredFolder): OpenedFormat {
  const listed = v.parse(settings, config.logSettings.devlog).scopes;
  const scopes = listed.length > 0 ? [...listed, ...workspacePackageNames(root)] : [];
  return {
    label: 'devlog',
    roots: [DEVLOG_ROOT],
    owns: (path) =>
      path.startsWith(FOLDER) && path.endsWith('.md') && path.slice(-README.length).toLowerCase() !== README,
    isCompanion: (path) => path.startsWith(FOLDER) && /\.(?:md|png|jpe?g|gif|svg|webp|gitkeep)$/i.test(path),
    recognises: (file) => hasGoodName(file.path) || /^commits:/m.test(file.text),
    strictCitations: true,
    keptForARelease: true,
    appends: true,
    allowedScopes: scopes,
    parse(file) {
      const entry = parseEntry(file);
      const record = toRecord(entry);
      return {
        ...file,
        records: [record],
        problems: () => checkEntry(entry, record, scopes),
        checkCommits: (find) => checkAgainstCommits(entry, record, find),
      };
    },
    questions(facts, target) {
      if (target)
        return [{ ...MOTIVATION, label: 'Add to the motivation', required: false }, DETAILS, LESSONS];
      const questions = [titleQuestion(facts)];
      if (facts?.scopes.length === 0)
        questions.push({ key: 'scope', label: 'Scope', required: true, choices: scopes });
      return [...questions, MOTIVATION, DETAILS, LESSONS];
    },
    compose: (draft) => (draft.target ? appendToEntry(draft, draft.target) : composeEntry(draft)),
  };
}

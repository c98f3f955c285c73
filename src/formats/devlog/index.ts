import * as v from 'valibot';
import { listSetting, setting } from '../../core/config/schema.ts';
import type { ConfiguredFolder, FormatDefinition, OpenedFormat } from '../../core/format.ts';
import { scalarOf } from '../../core/markdown/frontmatter.ts';
import { DETAILS, LESSONS, MOTIVATION, titleQuestion } from '../../core/questions.ts';
import { checkAgainstCommits, checkEntry, claimsFormat } from './check.ts';
import { appendToEntry, composeEntry } from './compose.ts';
import { devlogFolder, devlogRoots, rootOf } from './folders.ts';
import { DEVLOG_ROOT, parseEntry, toRecord } from './parse.ts';
import { workspacePackageNames } from './workspaces.ts';

const README = '/readme.md';

const settings = v.strictObject({
  dir: setting(devlogFolder, DEVLOG_ROOT, `The folder for new entries. Those in ${DEVLOG_ROOT} still count.`),
  scopes: listSetting("When set, the only scopes allowed besides the workspace's package names."),
});

export const devlog: FormatDefinition = {
  name: 'devlog',
  role: 'work',
  isDefault: true,
  settings,
  pathspecs: [DEVLOG_ROOT],
  folder: { key: 'dir' },
  chooseSettings: async (repo) => (await import('./install.ts')).chooseFolder(repo),
  commands: { devlog: async () => (await import('./commands.ts')).defineDevlog },
  open,
};

function open({ root, config }: ConfiguredFolder): OpenedFormat {
  const { dir, scopes: listed } = v.parse(settings, config.logSettings.devlog);
  const roots = devlogRoots(dir);
  const isInside = (path: string) => rootOf(roots, path) !== undefined;
  const scopes = listed.length > 0 ? [...listed, ...workspacePackageNames(root)] : [];
  return {
    label: 'devlog',
    roots,
    writesTo: dir,
    owns: (path) =>
      isInside(path) && path.endsWith('.md') && path.slice(-README.length).toLowerCase() !== README,
    isCompanion: (path) => isInside(path) && /\.(?:md|png|jpe?g|gif|svg|webp|gitkeep)$/i.test(path),
    recognises: claimsFormat,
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
        problems: () => checkEntry(entry, record, scopes, rootOf(roots, file.path) ?? dir),
        checkCommits: (find) => checkAgainstCommits(entry, record, find),
      };
    },
    classify(record) {
      const { frontmatter } = parseEntry(record);
      const scopes = frontmatter?.fields.get('scope')?.values ?? [];
      return { tags: scopes.map(({ text }) => text), category: scalarOf(frontmatter, 'type') };
    },
    questions(facts, target) {
      if (target)
        return [{ ...MOTIVATION, label: 'Add to the motivation', required: false }, DETAILS, LESSONS];
      const questions = [titleQuestion(facts)];
      if (facts?.scopes.length === 0)
        questions.push({ key: 'scope', label: 'Scope', required: true, choices: scopes });
      return [...questions, MOTIVATION, DETAILS, LESSONS];
    },
    compose: (draft) => (draft.target ? appendToEntry(draft, draft.target) : composeEntry(draft, dir)),
  };
}

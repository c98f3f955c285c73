import { basename, join } from 'node:path';
import * as v from 'valibot';
import { parseData, readManifest } from '../../core/config/data.ts';
import { folder, optionalSetting } from '../../core/config/schema.ts';
import { validate } from '../../core/config/validate.ts';
import type { ConfiguredFolder } from '../../core/format.ts';
import { must } from '../../system/collections.ts';
import { exists, readText } from '../../system/read-files.ts';

export const USUAL_FOLDERS = ['docs/devlogs', '.devlogs'];
export const DEVDAY_CONFIG = '.devday/config.json';

const namingScheme = v.picklist(['yearMonth', 'flat']);

export const settingsSchema = v.strictObject({
  logDir: optionalSetting(folder, 'The folder of the daily files. Overrides .devday/config.json.'),
  fileNamingScheme: optionalSetting(namingScheme, 'Whether the files are kept in year and month folders.'),
  orchestrator: optionalSetting(v.string(), "The name on the Orchestrator line of each day's header."),
});

const text = v.nullish(v.string());
// DevDay's own file. Real ones omit most keys, and have others.
const schema = v.object({
  projectName: text,
  tagline: text,
  logDir: v.nullish(folder),
  fileNamingScheme: v.nullish(namingScheme),
  orchestrator: text,
});

export interface DevdaySettings {
  logDir: string;
  fileNamingScheme: 'yearMonth' | 'flat';
  orchestrator: string;
  /** Read from the manifests only when a file is begun. */
  project(): { name: string; tagline: string };
}

export function loadDevdaySettings({ root, config }: ConfiguredFolder): DevdaySettings {
  const own = v.parse(settingsSchema, config.logSettings.devday);
  const file = readText(root, DEVDAY_CONFIG);
  const theirs = file ? validate(schema, parseData(file), file) : {};
  const existing = USUAL_FOLDERS.find((path) => exists(join(root, path)));
  return {
    logDir: own.logDir ?? theirs.logDir ?? existing ?? 'docs/devlogs',
    fileNamingScheme: own.fileNamingScheme ?? theirs.fileNamingScheme ?? 'yearMonth',
    orchestrator: own.orchestrator ?? theirs.orchestrator ?? '',
    project() {
      const found = describeProject(root);
      const tagline = theirs.tagline ?? (file ? '' : found.tagline);
      return { name: theirs.projectName || found.name, tagline };
    },
  };
}

function describeProject(root: string): { name: string; tagline: string } {
  const { name, description } = readManifest(root, 'package.json');
  if (typeof name === 'string' && name)
    return { name, tagline: typeof description === 'string' ? description : '' };
  for (const path of ['pyproject.toml', 'Cargo.toml']) {
    const [, fromTable = ''] =
      readText(root, path)?.text.split(/^\[(?:project|package|tool\.poetry)\]/m) ?? [];
    const table = must(fromTable.split(/^\[/m)[0]);
    const value = (key: string) => new RegExp(`^${key} ?= ?(["'])(.*)\\1`, 'm').exec(table)?.[2];
    const found = value('name');
    if (found) return { name: found, tagline: value('description') ?? '' };
  }
  const module = /^module (\S+)/m.exec(readText(root, 'go.mod')?.text ?? '')?.[1];
  return { name: basename(module?.replace(/\/v\d+$/, '') ?? root), tagline: '' };
}

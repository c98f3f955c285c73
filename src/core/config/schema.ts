import { posix } from 'node:path';
import * as v from 'valibot';
import { attempt } from '../../system/errors.ts';
import { logDefinitions } from '../registry.ts';

/** The kinds of commit that `gate.exempt` can let pass. */
export const TRIVIA_KINDS = ['docs', 'ci', 'deps', 'format', 'suggestion'] as const;
export type TriviaKind = (typeof TRIVIA_KINDS)[number];

const word = v.pipe(v.string(), v.minLength(1), v.maxLength(1000));

const pattern = v.pipe(
  word,
  v.check((source) => attempt(() => new RegExp(source)) !== undefined, 'It must be a regular expression.'),
);

/** A folder inside the repository, as a path from its root. */
export const folder = v.pipe(
  word,
  v.transform((path) => posix.normalize(path.replaceAll('\\', '/')).replace(/(?<=.)\/$|^\.\/?$/, '')),
  v.check(
    (path) => !/^(?:\/|[A-Za-z]:|\.\.(?:\/|$))|\0/.test(path),
    'It must be a relative path that stays inside the repository.',
  ),
);

export function setting<S extends v.GenericSchema, const D extends v.InferInput<S>>(
  schema: S,
  fallback: D,
  about: string,
) {
  return v.optional(v.pipe(schema, v.description(about)), fallback);
}

export function optionalSetting<S extends v.GenericSchema>(schema: S, about: string) {
  return v.optional(v.pipe(schema, v.description(about)));
}

export function listSetting(about: string) {
  return setting(v.array(word), [], about);
}

/** The shared keys, and one for each format that has settings. */
export function configSchema() {
  const logs = logDefinitions();
  const logName = v.picklist(logs.map(({ name }) => name));
  const defaultLogs = logs.filter(({ isDefault }) => isDefault).map(({ name }) => name);
  const prompt = v.strictObject({
    timeoutSeconds: setting(
      v.pipe(v.number(), v.minValue(0), v.maxValue(3600)),
      15,
      'How long the prompt after a commit waits for a key. 0 never prompts.',
    ),
  });
  const gate = v.strictObject({
    mode: setting(
      v.picklist(['block', 'warn', 'off']),
      'block',
      'What happens to a push that lacks a record.',
    ),
    fixNeedsDebugLog: setting(
      v.boolean(),
      true,
      'A `fix:` commit needs a DEBUG_LOG entry, and a devlog entry is not enough.',
    ),
    exempt: setting(
      v.array(v.picklist(TRIVIA_KINDS)),
      [],
      'The kinds of trivial commit that need no record, told from the diff.',
    ),
    ignorePaths: listSetting('Globs. A commit that changes only these paths needs no record.'),
    ignoreBranches: listSetting('Globs. Pushes to these branches are not gated.'),
    ignoreAuthors: listSetting("Globs for an author's name or address. Their commits need no record."),
  });
  const patterns = (meaning: string) =>
    setting(
      v.array(pattern),
      [],
      `Regular expressions. A message with no conventional type that matches one ${meaning}.`,
    );
  const fixDetection = v.strictObject({
    include: patterns('is a likely fix'),
    exclude: patterns('is no fix'),
  });
  const notes = v.strictObject({
    include: listSetting('Globs for more notes that `why`, `search` and `context` read.'),
    exclude: listSetting('Globs for files that are not read as notes, whatever their names.'),
  });
  const logSettings: Record<string, v.GenericSchema> = {};
  for (const { name, settings } of logs) if (settings) logSettings[name] = v.optional(settings, {});
  return v.strictObject({
    $schema: v.optional(v.string()),
    logs: setting(v.array(logName), defaultLogs, 'The logs that this repository keeps.'),
    primary: optionalSetting(
      logName,
      'The log that the prompt and `draft` write. Default: the first of `logs` that is not debugLog.',
    ),
    commitMessage: setting(
      word,
      'docs(devlog): {title}',
      "The message of a log commit; {title} is the record's title, and {branch} and {ticket} are the work's.",
    ),
    logCommit: setting(
      v.picklist(['separate', 'amend']),
      'separate',
      'Whether a record gets a commit of its own, or is amended into the commit that it explains.',
    ),
    prompt: v.optional(prompt, {}),
    gate: v.optional(gate, {}),
    relink: setting(
      v.picklist(['commit', 'worktree', 'off']),
      'commit',
      'After an amend or a rebase: commit the repaired citations, only write them, or do nothing.',
    ),
    fixDetection: v.optional(fixDetection, {}),
    notes: v.optional(notes, {}),
    ...logSettings,
  });
}

export type Settings = v.InferOutput<ReturnType<typeof configSchema>>;

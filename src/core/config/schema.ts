import { posix } from 'node:path';
import * as v from 'valibot';
import { isZone } from '../../system/zones.ts';

export const LOG_NAMES = ['devlog', 'debugLog', 'journal', 'devday', 'simplelog', 'memory'] as const;
export type LogName = (typeof LOG_NAMES)[number];

const word = v.pipe(v.string(), v.minLength(1), v.maxLength(1000));

const pattern = v.pipe(word, v.check(compiles, 'It must be a regular expression.'));

/** A folder inside the repository, as a path from its root. */
export const folder = v.pipe(
  word,
  v.transform((path) => posix.normalize(path.replaceAll('\\', '/')).replace(/(?<=.)\/$|^\.\/?$/, '')),
  v.check(
    (path) => !/^(?:\/|[A-Za-z]:|\.\.(?:\/|$))|\0/.test(path),
    'It must be a relative path that stays inside the repository.',
  ),
);
export const zone = v.pipe(
  v.string(),
  v.check(isZone, 'It must be an IANA time zone, such as Europe/Berlin.'),
);
export const minutes = v.pipe(v.number(), v.minValue(0));
export const namingScheme = v.picklist(['yearMonth', 'flat']);

function compiles(source: string): boolean {
  try {
    return new RegExp(source) !== undefined;
  } catch {
    return false;
  }
}

function setting<S extends v.GenericSchema, const D extends v.InferInput<S>>(
  schema: S,
  fallback: D,
  about: string,
) {
  return v.optional(v.pipe(schema, v.description(about)), fallback);
}

/** A setting that a format's own config file supplies when it is absent here. */
function override<S extends v.GenericSchema>(schema: S, about: string) {
  return v.optional(v.pipe(schema, v.description(about)));
}

function list(about: string) {
  return setting(v.array(word), [], about);
}

export const configSchema = v.strictObject({
  $schema: v.optional(v.string()),
  logs: setting(
    v.array(v.picklist(LOG_NAMES)),
    ['devlog', 'debugLog'],
    'The logs that this repository keeps.',
  ),
  primary: v.optional(
    v.pipe(
      v.picklist(LOG_NAMES),
      v.description(
        'The log that the prompt and `draft` write. Default: the first of `logs` that is not debugLog.',
      ),
    ),
  ),
  commitMessage: setting(
    word,
    'docs(devlog): {title}',
    "The message of a log commit; {title} is the record's title.",
  ),
  prompt: v.optional(
    v.strictObject({
      timeoutSeconds: setting(
        v.pipe(v.number(), v.minValue(0), v.maxValue(3600)),
        15,
        'How long the prompt after a commit waits for a key. 0 never prompts.',
      ),
    }),
    {},
  ),
  gate: v.optional(
    v.strictObject({
      mode: setting(v.picklist(['block', 'warn', 'off']), 'block', 'What a push with no memory meets.'),
      fixNeedsDebugLog: setting(v.boolean(), true, 'A `fix:` commit also needs a DEBUG_LOG entry.'),
      ignorePaths: list('Globs. A commit that changes only these paths needs no record.'),
      ignoreBranches: list('Globs. Pushes to these branches are not gated.'),
      ignoreAuthors: list("Globs for an author's name or address. Their commits need no record."),
    }),
    {},
  ),
  relink: setting(
    v.picklist(['commit', 'worktree', 'off']),
    'commit',
    'After an amend or a rebase: commit the repaired citations, only write them, or do nothing.',
  ),
  fixDetection: v.optional(
    v.strictObject({
      include: setting(
        v.array(pattern),
        [],
        'Regular expressions. A message with no conventional type that matches one is a likely fix.',
      ),
      exclude: setting(
        v.array(pattern),
        [],
        'Regular expressions. A message with no conventional type that matches one is no fix.',
      ),
    }),
    {},
  ),
  devlog: v.optional(
    v.strictObject({
      scopes: list("When set, the only scopes allowed besides the workspace's package names."),
    }),
    {},
  ),
  devday: v.optional(
    v.strictObject({
      logDir: override(folder, 'The folder of the daily files. Overrides .devday/config.json.'),
      fileNamingScheme: override(namingScheme, 'Whether the files lie in year and month folders.'),
      orchestrator: override(v.string(), "The Orchestrator line of each day's header."),
    }),
    {},
  ),
  simplelog: v.optional(
    v.strictObject({
      root: override(folder, 'The folder of the daily files. Overrides simpledoc.json.'),
      thresholdMinutes: override(minutes, 'The age at which a section is closed. 0 never opens another.'),
      timezone: override(zone, 'The time zone of a new file.'),
    }),
    {},
  ),
  debugLog: v.optional(
    v.strictObject({
      tracks: list('Track tags besides the built-in ones.'),
      tags: list('Semantic tags that --strict admits besides the built-in ones.'),
    }),
    {},
  ),
});

export type Settings = v.InferOutput<typeof configSchema>;

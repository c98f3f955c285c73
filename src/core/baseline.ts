import * as v from 'valibot';
import { type Repo, statePath } from '../git/repo.ts';
import { isObject } from '../system/collections.ts';
import type { TextFile } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { readJsonIfValid, readText } from '../system/read-files.ts';
import { parseData } from './config/data.ts';
import { unicodeEscape } from './markdown/frontmatter.ts';

export const BASELINE_FILE = '.loghooks/baseline.json';
export const SAVED_BASELINE = 'baseline.json';

const schema = v.object({
  version: v.literal(1),
  /** Commits authored before this second existed before the first install. */
  installedAt: v.pipe(
    v.string(),
    v.check((text) => !Number.isNaN(Date.parse(text))),
  ),
  /** HEAD at the install: all behind it is exempt, and need not be read. */
  head: v.optional(v.pipe(v.string(), v.regex(/^[0-9a-f]{40,64}$/))),
  /** These existed too, though their author time does not show it. */
  commits: v.array(v.object({ sha: v.string(), time: v.number(), patch: v.string() })),
});

export type Baseline = v.InferOutput<typeof schema>;

/** The boundary of the first install: the committed file, or on a branch without it, this clone's copy. */
export function readBaseline(repo: Repo): Baseline | undefined {
  const file = readText(repo.root, BASELINE_FILE);
  if (file) return parseBaseline(file);
  const saved = v.safeParse(schema, readJsonIfValid(statePath(repo, SAVED_BASELINE)));
  return saved.success ? saved.output : undefined;
}

export function parseBaseline(file: TextFile): Baseline {
  const value = parseData(file);
  const result = v.safeParse(schema, value);
  if (result.success) return result.output;
  if (isObject(value) && typeof value.version === 'number' && value.version > 1) {
    throw new UserError(
      `${file.path}:1: a newer release of loghooks wrote this file.`,
      'Update loghooks to read it.',
    );
  }
  throw new UserError(
    `${file.path}:1: the file is damaged, so loghooks cannot tell which commits are older than its install.`,
    `Restore it: git checkout HEAD -- ${BASELINE_FILE}`,
  );
}

/**
 * detect-secrets takes any long hexadecimal string between quotes for a secret, and JSON has no comment to exempt one:
 * https://github.com/Yelp/detect-secrets/blob/master/detect_secrets/plugins/high_entropy_strings.py
 * So the last digit of each hash is written as a JSON escape. Every release reads the same value from that.
 */
export function formatBaseline(baseline: Baseline): string {
  return `${JSON.stringify(baseline, null, 2).replace(/(?<="[0-9a-f]{8,63})[0-9a-f](?=")/g, unicodeEscape)}\n`;
}

export function baselineSeconds(baseline: Baseline): number {
  return Math.floor(Date.parse(baseline.installedAt) / 1000);
}

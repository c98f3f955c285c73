import * as v from 'valibot';
import { parseData } from '../../core/config/data.ts';
import { folder, optionalSetting } from '../../core/config/schema.ts';
import { overlay, validate } from '../../core/config/validate.ts';
import type { ConfiguredFolder } from '../../core/format.ts';
import { isDefined } from '../../system/collections.ts';
import { readText } from '../../system/read-files.ts';
import { isZone } from './zones.ts';

export const SIMPLEDOC_CONFIGS = ['simpledoc.json', '.simpledoc.local.json'];

const zone = v.pipe(v.string(), v.check(isZone, 'It must be an IANA time zone, such as Europe/Berlin.'));
const minutes = v.pipe(v.number(), v.minValue(0));

export const settingsSchema = v.strictObject({
  root: optionalSetting(folder, 'The folder of the daily files. Overrides simpledoc.json.'),
  thresholdMinutes: optionalSetting(
    minutes,
    'A new section is started when the last one is this many minutes old. 0 means never.',
  ),
  timezone: optionalSetting(zone, 'The time zone of a new file.'),
});

// These files are SimpleDoc's, so keys that loghooks does not know are left to it.
const dailyLogSchema = v.object({
  root: v.optional(folder),
  thresholdMinutes: v.optional(minutes, 5),
  timezone: v.optional(zone),
});
const defaultsSchema = v.object({
  author: v.optional(v.string()),
  tags: v.optional(v.array(v.string()), []),
  titlePrefix: v.optional(v.string(), 'Daily Log'),
});
const schema = v.object({
  docs: v.optional(v.object({ root: v.optional(folder, 'docs') }), {}),
  simplelog: v.optional(dailyLogSchema, {}),
  frontmatter: v.optional(v.object({ defaults: v.optional(defaultsSchema, {}) }), {}),
  check: v.optional(v.object({ ignore: v.optional(v.array(v.pipe(v.string(), v.minLength(1))), []) }), {}),
});

export type SimplelogSettings = ReturnType<typeof loadSimplelogSettings>;

/** loghooks' own `simplelog` settings over SimpleDoc's local file, over its shared one, over the defaults. */
export function loadSimplelogSettings({ root, config }: ConfiguredFolder) {
  const files = SIMPLEDOC_CONFIGS.map((name) => readText(root, name)).filter(isDefined);
  const layers = files.map((file) => {
    const value = parseData(file);
    validate(schema, value, file);
    return value;
  });
  const merged = [...layers, { simplelog: config.logSettings.simplelog }].reduce(overlay, {});
  const { docs, simplelog, frontmatter, check } = v.parse(schema, merged);
  return {
    ...frontmatter.defaults,
    ...simplelog,
    root: simplelog.root ?? (docs.root ? `${docs.root}/logs` : 'logs'),
    // The names of documents are checked only where simpledoc.json exists.
    names: files[0]?.path === SIMPLEDOC_CONFIGS[0] ? { root: docs.root, ignore: check.ignore } : undefined,
  };
}

import * as v from 'valibot';
import { listSetting, setting } from '../../core/config/schema.ts';
import type { ConfiguredFolder } from '../../core/format.ts';
import { fold } from '../../system/text.ts';

// The names and values of the debug-log-skill format, version 2.1:
// https://github.com/satvikxbansal/debug-log-skill

export const DEBUG_LOG = 'DEBUG_LOG.md';

/** In the order that they are written. All are required. */
export const FIELDS = [
  'Date',
  'Tags',
  'Severity',
  'Environment',
  'File(s)',
  'Symptom',
  'Root Cause Category',
  'Root Cause Context',
  'Fix',
  'Iterations',
  'Prevention Rule',
] as const;
export type FieldName = (typeof FIELDS)[number] | 'Artifact';

/** From this many attempts on, an entry should say why it took so long. */
export const MANY_ITERATIONS = 5;

export const TRACKS = ['web', 'ios', 'android', 'macos', 'kotlin', 'swift', 'cross-cutting'];

/**
 * Tracks that `dls` lacks. Each is a track where `debugLog.tracks` names it, and otherwise a known tag that is written
 * beside #cross-cutting.
 */
export const OWN_TRACKS = ['server', 'cli'];

export const SEVERITIES = [
  'Build Error',
  'Runtime Crash',
  'ANR',
  'Logic Bug',
  'Flaky Test',
  'Warning-as-Error',
  'Perf Regression',
  'Incident',
  'Informational',
  'Runtime Warning',
  'UX Regression',
  'Security',
];

export const CATEGORIES = [
  'API Change',
  'API Deprecation',
  'Race Condition',
  'Scope Leak',
  'Main Thread Block',
  'Hydration Mismatch',
  'Null or Unchecked Access',
  'Type Coercion',
  'Off-By-One',
  'Syntax Error',
  'Config or Build',
  'Test Infrastructure',
  'LLM Hallucination or Assumption',
  'Other',
];

/** The semantic tags that `--strict` admits. */
const TAGS = `
  A11y Accessibility Agent Analytics Animation AppKit AsyncAwait Auth Background BackStack Battery Build
  Bundler Cache Cancellation CI CocoaPods Codable Combine Compose CoreData Coroutines CORS Crashlytics CSP
  CVE DarkMode DataRace DeepLink DynamicType E2E Entitlements Espresso Fetch Firestore FlagSecure
  FlakyTest Focus ForegroundService Gestures Gradle Grounding Hallucination HTTP Hydration Idempotency
  InputMonitoring JankFrame JSON KeyboardInput Layout Leak Lifecycle Lint LiveData LLM Logging MainActor
  Memory Migration Navigation Network NextJS Notarisation Notifications OAuth Observable Offline Overlay
  Perf Permissions PII Playwright ProGuard Prompt R8 React Realm Reentrancy Release Rendering Retry Room
  Routing RSC RTL RxJava Sandbox ScopeLeak ScreenRecording Screenshot Secrets Security Sendable
  Serialization SharedFlow Signing SnapshotTest SQLite SSR Startup StateFlow SwiftPM SwiftUI TCC Telemetry
  Test Theme Threading Token ToolUse TypeCheck UI UIKit UITest UnitTest URLSession ViewModel Vite Webpack
  WebSocket Xcode XCTest`
  .trim()
  .split(/\s+/);

/** The tags that a project allows, its own included. */
export interface Vocabulary {
  tracks: string[];
  tags: string[];
}

export const settingsSchema = v.strictObject({
  tracks: listSetting('Track tags besides the built-in ones.'),
  tags: listSetting('Subject tags that --strict accepts besides the built-in ones.'),
  fragments: setting(
    v.boolean(),
    false,
    'Write each new entry to a file of its own, for `dl collect` to number.',
  ),
});

export function writesFragments({ config }: ConfiguredFolder): boolean {
  return v.parse(settingsSchema, config.logSettings.debugLog).fragments;
}

export function loadVocabulary({ config }: ConfiguredFolder): Vocabulary {
  const extra = v.parse(settingsSchema, config.logSettings.debugLog);
  const bare = (tag: string) => tag.replace(/^#/, '');
  return {
    tracks: [...TRACKS, ...extra.tracks.map(bare)],
    tags: [...TAGS, ...OWN_TRACKS, ...extra.tags.map(bare)],
  };
}

/** The tags, with #cross-cutting where their only track is one that this project's config does not name. */
export function withTrack(tags: readonly string[], { tracks }: Vocabulary): string[] {
  const hasAny = (names: string[]) => tags.some((tag) => names.map(fold).includes(fold(tag)));
  return hasAny(OWN_TRACKS) && !hasAny(tracks) ? ['cross-cutting', ...tags] : [...tags];
}

/** A value as the format spells it, whatever case it was typed in. An unknown value stays as it is. */
export function normaliseCase(value: string, valid: readonly string[]): string {
  if (valid.includes(value)) return value;
  const folded = fold(value);
  return valid.find((option) => option.toLowerCase() === folded) ?? value;
}

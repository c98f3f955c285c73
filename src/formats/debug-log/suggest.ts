import { type as osType } from 'node:os';
import { readManifest } from '../../core/config/data.ts';
import type { Facts } from '../../core/facts.ts';
import { unique } from '../../system/collections.ts';
import type { Component } from './environment/ecosystems.ts';
import { readIfAble, readStack } from './environment/stack.ts';
import type { Vocabulary } from './vocabulary.ts';
import { OWN_TRACKS, withTrack } from './vocabulary.ts';

const MAX_LIBRARIES = 4;
const MAX_TAGS = 3;
const WEB_FRAMEWORKS = /^(?:react|next|vue|nuxt|svelte|astro|solid-js|preact|vite|@angular\/core)$/i;
const SERVER_FRAMEWORKS =
  /^(?:express|fastify|koa|hono|@hapi\/hapi|@nestjs\/core|django|flask|fastapi|starlette|aiohttp|gin|echo|chi|fiber|mux|grpc|axum|actix-web|rocket|tonic)$/i;
const CLI_FRAMEWORKS =
  /^(?:commander|yargs|cac|meow|@oclif\/core|click|typer|cobra|cli|clap|structopt|swift-argument-parser)$/i;
// Words that point to a tag without being it.
const TAG_HINTS: Record<string, RegExp> = {
  Auth: /\b(?:log ?in|sign ?in|password|session|authenticat\w*)\b/,
  DataRace: /\b(?:race|concurren\w*|deadlock)\b/,
  FlakyTest: /\bflaky\b/,
  Network: /\b(?:timeout|socket|dns|connection)\b/,
  NextJS: /\bnext\.config\b/,
  Perf: /\b(?:slow|performance|latency)\b/,
  Retry: /\bretrie[sd]\b/,
  CI: /\.github\/workflows|\bgitlab-ci\b/,
};

/** The environment, track and tags for a DEBUG_LOG entry on these files. */
export function suggestForFix(root: string, vocabulary: Vocabulary, facts: Facts) {
  const { files } = facts;
  const stack = readStack(root, files);
  const sources = files.slice(0, 10).map((file) => readIfAble(root, file)?.slice(0, 8000));
  const isInSources = (text: string) => sources.some((source) => source?.includes(text));
  const imported = stack.filter(
    ({ name, importedAs = name, isPlatform }) =>
      !isPlatform && ['"', "'", 'import ', 'from ', 'use '].some((lead) => isInSources(lead + importedAs)),
  );
  const tracks = suggestTracks(root, files, stack);
  return {
    environment: suggestEnvironment(files, stack, imported),
    tags: withTrack([...tracks, ...suggestSubjects(vocabulary, facts, imported, tracks)], vocabulary),
  };
}

/** Every platform, and a few libraries: first those that the files import, then web and server frameworks, then any. */
function suggestEnvironment(files: string[], stack: Component[], imported: Component[]): string {
  const libraries = stack.filter(({ isPlatform }) => !isPlatform);
  const frameworks = libraries.filter(
    ({ name }) => WEB_FRAMEWORKS.test(name) || SERVER_FRAMEWORKS.test(name),
  );
  const preferred = unique([...imported, ...frameworks]);
  const count = Math.min(MAX_LIBRARIES, Math.max(2, preferred.length));
  const chosen = unique([...preferred, ...libraries.filter(({ isTool }) => !isTool)]).slice(0, count);
  const named = [...stack.filter(({ isPlatform }) => isPlatform), ...chosen];
  const environment = named.map(({ name, version, isFloor }) => `${name} ${version}${isFloor ? '+' : ''}`);
  if (/\.[cm]?[jt]sx?$/m.test(files.join('\n')) && !stack.some(({ name }) => name === 'Node'))
    environment.unshift(`Node ${process.versions.node}`);
  return environment.join(', ') || osType();
}

/** Only tags that `--strict` admits. The format wants at least one, so the last resort is the widest that fits the track. */
function suggestSubjects(
  { tags }: Vocabulary,
  facts: Facts,
  imported: Component[],
  tracks: string[],
): string[] {
  const clues = [facts.commits.map(({ subject }) => subject), facts.files, imported.map(({ name }) => name)];
  const fitting = clues.flatMap((clue) => {
    const text = clue.join(' ').toLowerCase();
    const words = new Set(text.split(/[^a-z0-9]+/).flatMap((word) => [word, word.replace(/s$/, '')]));
    return tags.filter(
      (tag) => !OWN_TRACKS.includes(tag) && (words.has(tag.toLowerCase()) || TAG_HINTS[tag]?.test(text)),
    );
  });
  if (fitting.length > 0) return unique(fitting).slice(0, MAX_TAGS);
  if (tracks.includes('server')) return ['HTTP'];
  return [tracks.some((track) => ['web', 'ios', 'android', 'macos'].includes(track)) ? 'UI' : 'Logging'];
}

function suggestTracks(root: string, files: readonly string[], stack: readonly Component[]): string[] {
  const touches = (pattern: RegExp) => files.some((file) => pattern.test(file));
  const uses = (pattern: RegExp) => stack.some(({ name }) => pattern.test(name));
  const isAndroid =
    touches(/AndroidManifest\.xml$|(?:^|\/)android\//) ||
    (touches(/\.(?:kts?|java|xml|gradle)$/) && uses(/Sdk$/));
  const isSwift = touches(/\.swift$/);
  const isPage = touches(/\.(?:[jt]sx|vue|svelte|astro|s?css|html)$/);
  const isServer = stack.some(({ name, isTool }) => !isTool && SERVER_FRAMEWORKS.test(name));
  const isCli =
    stack.some(({ name, isTool }) => !isTool && CLI_FRAMEWORKS.test(name)) || installsCommand(root);
  const isInServer =
    touches(/(?:^|\/)(?:server|backend)[/.]/) || (isServer && touches(/(?:^|\/)(?:api|routes)\//));
  const isInCli = touches(/(?:^|\/)cli[/.]/);
  const tracks: Record<string, boolean> = {
    android: isAndroid,
    ios: touches(/(?:^|\/)ios\//i) || (isSwift && uses(/^iOS$/)),
    macos: isSwift && uses(/^macOS$/) && !uses(/^iOS$/),
    kotlin: touches(/\.kts?$/),
    swift: isSwift,
    web: isPage || (touches(/\.[cm]?[jt]s$/) && uses(WEB_FRAMEWORKS) && !isInServer && !isInCli),
    server: !isPage && (isInServer || (isServer && !isInCli && !uses(WEB_FRAMEWORKS))),
    cli: !isPage && (isInCli || (isCli && !isInServer && !isServer && !uses(WEB_FRAMEWORKS))),
  };
  const chosen = Object.keys(tracks).filter((track) => tracks[track]);
  return chosen.length > 0 ? chosen.slice(0, 2) : ['cross-cutting'];
}

function installsCommand(root: string): boolean {
  const scripts = /^\[(?:project|tool\.poetry)\.scripts\]/m;
  return (
    'bin' in readManifest(root, 'package.json') || scripts.test(readIfAble(root, 'pyproject.toml') ?? '')
  );
}

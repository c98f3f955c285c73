import { type as osType } from 'node:os';
import type { Facts } from '../../core/facts.ts';
import { unique } from '../../system/collections.ts';
import { slugify } from '../../system/text.ts';
import type { Component } from './environment/component.ts';
import { readIfAble, readStack } from './environment/stack.ts';
import type { Vocabulary } from './vocabulary.ts';

const MAX_LIBRARIES = 4;
const MAX_TAGS = 3;
const WEB_FRAMEWORKS =
  /^(?:react|next|vue|nuxt|svelte|astro|solid-js|preact|vite|express|fastify|@angular\/core|django|flask|fastapi)$/i;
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
export function suggestForFix(
  root: string,
  { tracks, tags }: Vocabulary,
  { files, commits, scopes }: Facts,
): Pick<Facts, 'environment' | 'tags'> {
  const stack = readStack(root, files);
  const source = files
    .slice(0, 10)
    .map((file) => readIfAble(root, file)?.slice(0, 8000) ?? '')
    .join('\n');
  const libraries = stack.filter(({ isPlatform }) => !isPlatform);
  const imported = libraries.filter(({ name, importedAs = name }) =>
    ['"', "'", 'import ', 'from ', 'use '].some((lead) => source.includes(lead + importedAs)),
  );
  const telling = unique([...imported, ...libraries.filter(({ name }) => WEB_FRAMEWORKS.test(name))]);
  const named = [
    ...stack.filter(({ isPlatform }) => isPlatform),
    ...unique([...telling, ...libraries.filter(({ isTool }) => !isTool)]).slice(
      0,
      Math.min(MAX_LIBRARIES, Math.max(2, telling.length)),
    ),
  ];
  const environment = named.map(({ name, version, isFloor }) => `${name} ${version}${isFloor ? '+' : ''}`);
  if (/\.[cm]?[jt]sx?$/m.test(files.join('\n')) && !stack.some(({ name }) => name === 'Node'))
    environment.unshift(`Node ${process.versions.node}`);

  const subjects = commits.map(({ subject }) => subject);
  const clues = [subjects.join(' '), files.join(' '), imported.map(({ name }) => name).join(' ')].map(
    (text) => text.toLowerCase(),
  );
  const fitting = clues.flatMap((text) => {
    const words = new Set(text.split(/[^a-z0-9]+/).flatMap((word) => [word, word.replace(/s$/, '')]));
    return tags.filter((tag) => words.has(tag.toLowerCase()) || TAG_HINTS[tag]?.test(text));
  });
  const fallback =
    scopes.map((scope) => slugify(scope)).find((scope) => scope && !tracks.includes(scope)) ?? 'General';
  const subjectTags = unique(fitting).slice(0, MAX_TAGS);
  return {
    environment: environment.join(', ') || osType(),
    tags: [...suggestTracks(files, stack), ...(subjectTags.length > 0 ? subjectTags : [fallback])],
  };
}

function suggestTracks(files: readonly string[], stack: readonly Component[]): string[] {
  const touches = (pattern: RegExp) => files.some((file) => pattern.test(file));
  const uses = (pattern: RegExp) => stack.some(({ name }) => pattern.test(name));
  const isAndroid =
    touches(/AndroidManifest\.xml$|(?:^|\/)android\//) ||
    (touches(/\.(?:kts?|java|xml|gradle)$/) && uses(/Sdk$/));
  const isSwift = touches(/\.swift$/);
  const tracks = {
    android: isAndroid,
    ios: touches(/(?:^|\/)ios\//i) || (isSwift && uses(/^iOS$/)),
    macos: isSwift && uses(/^macOS$/) && !uses(/^iOS$/),
    kotlin: touches(/\.kts?$/),
    swift: isSwift,
    web:
      touches(/\.(?:[jt]sx|vue|svelte|astro|s?css|html)$/) ||
      (touches(/\.(?:[cm]?[jt]s|py)$/) && uses(WEB_FRAMEWORKS)),
  };
  const chosen = Object.entries(tracks).flatMap(([track, fits]) => (fits ? track : []));
  return chosen.length > 0 ? chosen.slice(0, 2) : ['cross-cutting'];
}

import type { CommitFacts } from '../../core/facts.ts';
import type { LogFile } from '../../core/format.ts';
import { citedShas, yamlSha } from '../../core/links/citations.ts';
import { insertBelow, type Splice, splice } from '../../core/markdown/edit.ts';
import { scalarOf, setField, yamlCommitList, yamlText } from '../../core/markdown/frontmatter.ts';
import { headingOf } from '../../core/markdown/lines.ts';
import { codeSpan } from '../../core/markdown/prose.ts';
import { unique } from '../../system/collections.ts';
import { fold, slugify } from '../../system/text.ts';
import { hasGoodName, TYPES } from './check.ts';
import { TYPE_ALIASES } from './compose.ts';
import {
  DEVLOG_ROOT,
  type Entry,
  echoes,
  findSection,
  parseEntry,
  SECTIONS,
  type SectionName,
  shortTitle,
  toRecord,
} from './parse.ts';

export interface Normalized extends LogFile {
  /** What was done, in words. */
  changes: string[];
}

type FindCommit = (sha: string) => (CommitFacts & { type: string | undefined; scopes: string[] }) | undefined;
type Step = (entry: Entry, find: FindCommit, note: (change: string) => void) => string;

const OLD_HEADINGS: Record<SectionName, RegExp> = {
  Motivation: /^(?:motivation|why|background|problem|rationale)$/,
  'Changes Made': /^(?:changes(?: made)?|what (?:was )?changed|what was done|implementation)$/,
  'Key Technical Details': /^(?:(?:key )?technical (?:details|notes)|details)$/,
  'Lessons Learned': /^(?:lessons?(?: learn(?:ed|t))?|learnings|takeaways)$/,
  'Files Changed': /^(?:files(?: changed| modified)?|changed files)$/,
};

/** Brings an old entry into today's shape. Every value comes from the entry itself or from its commits, and no text is dropped. */
export function normalizeEntry(file: LogFile, find: FindCommit): Normalized {
  const changes: string[] = [];
  const first = parseEntry(file);
  if (first.frontmatter?.error || first.unclosed || first.conflict) return { ...file, changes };
  const steps: Step[] = [fillFrontmatter, quoteShas, renameSections, orderSections, addHeaderLines];
  const text = steps.reduce(
    (current, step) =>
      step(parseEntry({ path: file.path, text: current }), find, (change) => changes.push(change)),
    file.text,
  );
  const path = properPath(parseEntry({ path: file.path, text }));
  return { path, text, changes };
}

/** The commits that an entry cites, or in an old one, names in its body. */
export function namedShas(entry: Entry): string[] {
  const cited = citedShas(toRecord(entry));
  return cited.length > 0 ? cited : unique(echoes(entry).map(({ sha }) => sha));
}

function fillFrontmatter(entry: Entry, find: FindCommit, note: (change: string) => void): string {
  const { frontmatter, path } = entry;
  const shas = namedShas(entry);
  const commits = shas.flatMap((sha) => find(sha) ?? []);
  const inBody = (label: string) =>
    entry.lines
      .map(({ text }) => new RegExp(`^\\*\\*(?:${label}):?\\*\\*:?\\s*(.+)`, 'i').exec(text)?.[1])
      .find(Boolean);
  const inHeading = /^(.{1,30}?) - /.exec((entry.heading && headingOf(entry.heading)?.title) ?? '')?.[1];
  const scopes = [
    inBody('Scope')?.split(','),
    inHeading?.split(','),
    commits.flatMap((commit) => commit.scopes),
  ].find((list) => list?.length);
  const toType = (type = '') =>
    [TYPE_ALIASES[type.toLowerCase()], type.toLowerCase()].find((each) => each && TYPES.includes(each));
  const written = scalarOf(frontmatter, 'type');
  const values = {
    date:
      commits[0]?.authorDate ??
      /^\d{4}-\d\d-\d\d[\dT:.Z+-]*/.exec(inBody('Timestamp|Date') ?? '')?.[0] ??
      /\d{4}-\d\d-\d\d/.exec(path)?.[0],
    scope: scopes && `[${unique(scopes.map((scope) => yamlText(fold(scope)))).join(', ')}]`,
    type: toType(written || inBody('Type') || commits.find((commit) => commit.type)?.type),
    commits: shas.length > 0 ? `\n${yamlCommitList(shas)}` : undefined,
  };
  return Object.entries(values).reduce((text, [key, value]) => {
    const field = frontmatter?.fields.get(key);
    const isSettled =
      key === 'type' && written ? written === value : field?.values.length || field?.shape === 'other';
    if (!value || isSettled) return text;
    note(`sets ${key}`);
    return setField(text, key, value);
  }, entry.text);
}

function quoteShas(entry: Entry, _: FindCommit, note: (change: string) => void): string {
  const bare = toRecord(entry).citations.filter(({ sha, bareYaml }) => bareYaml && yamlSha(sha) !== sha);
  if (bare.length > 0) note('quotes SHAs that look like numbers');
  return splice(
    entry.text,
    bare.map(({ start, end, sha }) => ({ start, end, text: yamlSha(sha) })),
  );
}

function renameSections(entry: Entry, _: FindCommit, note: (change: string) => void): string {
  const splices = SECTIONS.flatMap((name): Splice[] => {
    const old = findSection(entry, name)
      ? undefined
      : entry.sections.find((section) => OLD_HEADINGS[name].test(fold(section.name).replace(/[?:]$/, '')));
    if (!old) return [];
    note(`renames "${old.name}" to "${name}"`);
    return [
      { start: old.heading.start, end: old.heading.start + old.heading.text.length, text: `## ${name}` },
    ];
  });
  return splice(entry.text, splices);
}

/** A section that the format does not know stays behind the one it followed. */
function orderSections(entry: Entry, _: FindCommit, note: (change: string) => void): string {
  const { text, sections } = entry;
  let rank = -1;
  const pieces = sections.map((section, index) => {
    const own = SECTIONS.findIndex((name) => findSection(entry, name) === section);
    if (own !== -1) rank = own;
    return {
      rank,
      text: text
        .slice(section.heading.start, sections[index + 1]?.heading.start)
        .trimEnd()
        .replace(/\r\n?/g, '\n'),
    };
  });
  const sorted = pieces.toSorted((a, b) => a.rank - b.rank);
  if (sorted.every((piece, index) => piece === pieces[index])) return text;
  note('puts the sections in order');
  return splice(text, [
    {
      start: sections[0]?.heading.start ?? 0,
      end: text.length,
      text: `${sorted.map((piece) => piece.text).join('\n\n')}\n`,
    },
  ]);
}

function addHeaderLines(entry: Entry, _: FindCommit, note: (change: string) => void): string {
  const { text, heading, lines, frontmatter } = entry;
  const date = scalarOf(frontmatter, 'date');
  const shas = namedShas(entry);
  const added = [
    date && !lines.some((line) => /^\*\*(?:Timestamp|Date)\b/.test(line.text)) && `**Timestamp:** ${date}`,
    shas.length > 0 && !entry.commitsLine && `**Commits:** ${shas.map(codeSpan).join(', ')}`,
  ].filter(Boolean);
  if (!heading || added.length === 0) return text;
  note('adds the Timestamp and Commits lines');
  return splice(text, [insertBelow(text, heading, `\n${added.join('\n')}`)]);
}

/** A file keeps its name unless that is malformed and the entry's full time is known. */
function properPath(entry: Entry): string {
  const { path, frontmatter } = entry;
  const time = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d/
    .exec(scalarOf(frontmatter, 'date'))?.[0]
    .replace(/[T :]/g, '-');
  if (hasGoodName(path) || !time) return path;
  const parts = path.slice(DEVLOG_ROOT.length + 1, -'.md'.length).split('/');
  const slug =
    slugify(parts.pop()?.replace(/^[\d_-]+/, '') ?? '') || slugify(shortTitle(toRecord(entry).title));
  const linked = ['issue', 'pr']
    .map((key) => (/^\d+$/.test(scalarOf(frontmatter, key)) ? `${key}-${scalarOf(frontmatter, key)}` : ''))
    .find(Boolean);
  return slug ? `${DEVLOG_ROOT}/${parts.join('/') || linked || 'setup'}/${time}-${slug}.md` : path;
}

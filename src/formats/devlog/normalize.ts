import { join } from 'node:path';
import type { CommitFacts } from '../../core/facts.ts';
import type { LogFile } from '../../core/format.ts';
import { citedShas, yamlSha } from '../../core/links/citations.ts';
import { isError } from '../../core/lint/problems.ts';
import {
  insertBelow,
  replaceLine,
  replaceSpan,
  type Splice,
  splice,
  toLf,
} from '../../core/markdown/edit.ts';
import { scalarOf, setField, yamlCommitList, yamlText } from '../../core/markdown/frontmatter.ts';
import { codeSpan } from '../../core/markdown/prose.ts';
import type { Project } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { readBySha } from '../../git/commits.ts';
import { resolveCommits } from '../../git/objects.ts';
import { isDefined, must, unique } from '../../system/collections.ts';
import { editBytes } from '../../system/encoding.ts';
import { exists, insideRoot, readBytes, realPath } from '../../system/read-files.ts';
import { fold, slugify } from '../../system/text.ts';
import { moveFile, removeAndTidy, writeFile } from '../../system/write-files.ts';
import { readSubject } from '../../write/subject.ts';
import { hasGoodName, TYPES } from './check.ts';
import { TYPE_ALIASES } from './compose.ts';
import { rootOf } from './folders.ts';
import {
  type Entry,
  findSection,
  headingText,
  parseEntry,
  SECTIONS,
  type SectionName,
  shasOnCommitsLine,
  toRecord,
} from './parse.ts';

/** What an entry's commits can tell about its missing fields. */
type KnownCommit = CommitFacts & { type: string | undefined; scopes: string[] };
/** Notes what a step has changed, in words. */
type Note = (change: string) => void;

const OLD_HEADINGS: Record<SectionName, RegExp> = {
  Motivation: /^(?:motivation|why|background|problem|rationale)$/,
  'Changes Made': /^(?:changes(?: made)?|what (?:was )?changed|what was done|implementation)$/,
  'Key Technical Details': /^(?:(?:key )?technical (?:details|notes)|details)$/,
  'Lessons Learned': /^(?:lessons?(?: learn(?:ed|t))?|learnings|takeaways)$/,
  'Files Changed': /^(?:files(?: changed| modified)?|changed files)$/,
};

/** For each entry that is not in the current format: what changes, and what only its author can supply. */
export async function normalizeEntries(project: Project, entries: Entry[], write: boolean) {
  const fullShas = await resolveCommits(project, entries.flatMap(namedShas));
  const commits = new Map<string | undefined, KnownCommit>();
  for (const commit of await readBySha(project, unique(fullShas.values()), false))
    commits.set(commit.sha, { ...commit, ...readSubject(commit.subject) });
  const format = openFormat(project, 'devlog');
  const taken = new Set<string>();
  const outcomes = [];
  for (const entry of entries) {
    const ownCommits = namedShas(entry).map((sha) => commits.get(fullShas.get(sha)));
    const {
      text,
      changes,
      path: newPath,
    } = normalizeEntry(entry, ownCommits.filter(isDefined), must(rootOf(format.roots, entry.path)));
    const [from, to] = [insideRoot(project.root, entry.path), insideRoot(project.root, newPath)];
    const isLink = from !== join(realPath(project.root), entry.path);
    const path = isLink || exists(to) || taken.has(to) ? entry.path : newPath;
    taken.add(to);
    if (path !== entry.path) changes.push(`moves to ${path}`);
    if (write && changes.length > 0) {
      const bytes = editBytes(entry.path, readBytes(from), () => text);
      await writeFile(from, bytes, { label: entry.path });
      if (path !== entry.path) {
        moveFile(from, to);
        removeAndTidy(from, project.root);
      }
    }
    const errors = format.parse({ path, text }).problems().filter(isError);
    outcomes.push({ path: entry.path, changes, needs: errors.map(({ message }) => message) });
  }
  return outcomes.filter(({ changes, needs }) => changes.length + needs.length > 0);
}

/** Converts an old entry to the current format. Every value comes from the entry itself or from its commits, and no text is dropped. */
function normalizeEntry(
  original: Entry,
  commits: KnownCommit[],
  root: string,
): LogFile & { changes: string[] } {
  const { path, frontmatter, unclosed, conflict } = original;
  const changes: string[] = [];
  if (frontmatter?.error || unclosed || conflict) return { path, text: original.text, changes };
  const note: Note = (change) => changes.push(change);
  let entry = parseEntry({ path, text: fillFrontmatter(original, commits, note) });
  for (const step of [quoteShas, renameSections, orderSections, addHeaderLines])
    entry = parseEntry({ path, text: step(entry, note) });
  return { path: properPath(entry, root), text: entry.text, changes };
}

/** The commits that an entry cites, or in an old one, names in its body. */
function namedShas(entry: Entry): string[] {
  const cited = citedShas(toRecord(entry));
  return cited.length > 0 ? cited : unique(shasOnCommitsLine(entry).map(({ sha }) => sha));
}

function fillFrontmatter(entry: Entry, commits: KnownCommit[], note: Note): string {
  const { frontmatter, path } = entry;
  const shas = namedShas(entry);
  const inBody = (label: string) =>
    entry.lines
      .map(({ text }) => new RegExp(`^\\*\\*(?:${label}):?\\*\\*:?\\s*(.+)`, 'i').exec(text)?.[1])
      .find(Boolean);
  const inHeading = /^(.{1,30}?) - /.exec(headingText(entry))?.[1];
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
    commits: shas.length > 0 ? yamlCommitList(shas) : undefined,
  };
  let { text } = entry;
  for (const [key, value] of Object.entries(values)) {
    const field = frontmatter?.fields.get(key);
    const isFilled = field?.values.length || field?.shape === 'other';
    // A type is the one field that is rewritten, where it is an alias such as `perf`.
    const isSettled = key === 'type' && written ? written === value : isFilled;
    if (!value || isSettled) continue;
    note(`sets ${key}`);
    text = setField(text, key, value);
  }
  return text;
}

function quoteShas(entry: Entry, note: Note): string {
  const bare = toRecord(entry).citations.filter(({ sha, bareYaml }) => bareYaml && yamlSha(sha) !== sha);
  if (bare.length > 0) note('quotes SHAs that look like numbers');
  const splices = bare.map(({ start, end, sha }) => ({ start, end, text: yamlSha(sha) }));
  return splice(entry.text, splices);
}

function renameSections(entry: Entry, note: Note): string {
  const splices: Splice[] = [];
  for (const name of SECTIONS.filter((each) => !findSection(entry, each))) {
    const old = entry.sections.find((each) => OLD_HEADINGS[name].test(fold(each.name).replace(/[?:]$/, '')));
    if (!old) continue;
    note(`renames "${old.name}" to "${name}"`);
    splices.push(replaceLine(old.heading, `## ${name}`));
  }
  return splice(entry.text, splices);
}

/** A section that the format does not know stays behind the one it followed. */
function orderSections(entry: Entry, note: Note): string {
  const { text, sections } = entry;
  let rank = -1;
  const blocks = sections.map((section, index) => {
    const own = SECTIONS.findIndex((name) => findSection(entry, name) === section);
    if (own !== -1) rank = own;
    return {
      rank,
      text: toLf(text.slice(section.heading.start, sections[index + 1]?.heading.start).trimEnd()),
    };
  });
  const sorted = blocks.toSorted((a, b) => a.rank - b.rank);
  if (sorted.every((block, index) => block === blocks[index])) return text;
  note('puts the sections in order');
  const body = sorted.map((block) => block.text).join('\n\n');
  return replaceSpan(text, must(sections[0]).heading.start, text.length, `${body}\n`);
}

function addHeaderLines(entry: Entry, note: Note): string {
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
function properPath(entry: Entry, root: string): string {
  const { path, frontmatter } = entry;
  const time = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d/
    .exec(scalarOf(frontmatter, 'date'))?.[0]
    .replace(/[T :]/g, '-');
  if (hasGoodName(path, root) || !time) return path;
  const parts = path.slice(root.length + 1, -'.md'.length).split('/');
  const slug =
    slugify(must(parts.pop()).replace(/^[\d_-]+/, '')) || slugify(must(toRecord(entry).shortTitle));
  const link = ['issue', 'pr'].find((key) => /^\d+$/.test(scalarOf(frontmatter, key)));
  const linked = link && `${link}-${scalarOf(frontmatter, link)}`;
  return slug ? `${root}/${parts.join('/') || linked || 'setup'}/${time}-${slug}.md` : path;
}

import { closest, distance } from 'fastest-levenshtein';

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** The form in which two spellings of one value compare equal. */
export function fold(text: string): string {
  return oneLine(text).normalize('NFC').toLowerCase();
}

export function truncate(text: string, width: number): string {
  if (text.length <= width) return text;
  const kept = text.slice(0, width - 1).replace(/[\ud800-\udbff]$/, '');
  return `${kept.trimEnd()}…`;
}

/** A user's value as it appears in a message. */
export function quoted(text: string): string {
  return `"${truncate(oneLine(text), 60).replaceAll('"', "'")}"`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The text with a full stop, unless it ends in punctuation, a block of code, or a URL. */
export function asSentence(text: string): string {
  return /(?:[.!?…:;。！？][)"'”’]?|```|:\/\/\S+)$/u.test(text.slice(-2000)) ? text : `${text}.`;
}

/** ASCII kebab-case, cut at a word; empty if the text has no Latin letters or digits. */
export function slugify(text: string, width = 48): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  const slug = words.join('-');
  if (slug.length <= width) return slug;
  const cut = slug.lastIndexOf('-', width);
  return slug.slice(0, cut > 0 ? cut : width);
}

/** A short slug for a new file's name. Its random end keeps two branches from choosing the same name. */
export function uniqueSlug(text: string): string {
  return [slugify(text, 32), crypto.randomUUID().slice(0, 6)].filter(Boolean).join('-');
}

/** The valid value that was most likely meant: one that shares a word, else the closest spelling. */
export function nearest(value: string, valid: readonly string[]): string {
  const typed = fold(value).slice(0, 100);
  const folded = valid.map(fold);
  const spelled = closest(typed, folded);
  const words = typed.split(/[^\p{L}]+/u).filter((word) => word.length > 2);
  const related = folded.filter((option) => option.split(/[ -]/).some((word) => words.includes(word)));
  const best = distance(typed, spelled) > 2 && related.length > 0 ? closest(typed, related) : spelled;
  return valid[folded.indexOf(best)] ?? '';
}

/** Fills the `{name}` slots in one pass, so that a value which looks like a slot stays text. */
export function fill(template: string, values: Record<string, string>): string {
  return template.replace(/\{(\w+)\}/g, (slot, name: string) => values[name] ?? slot);
}

/** The 1-based line of an offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\n|\r/);
}

/** Line numbers for offsets, counted from the last one asked for. */
export function lineCounter(text: string): (offset: number) => number {
  let [at, line] = [0, 1];
  return (offset) => {
    for (let next = text.indexOf('\n', at); next !== -1 && next < offset; next = text.indexOf('\n', at)) {
      at = next + 1;
      line++;
    }
    for (; at > offset; line--) at = at < 2 ? 0 : text.lastIndexOf('\n', at - 2) + 1;
    return line;
  };
}

/** How many characters all these texts begin with. */
export function commonStart(texts: readonly string[]): number {
  const [first = '', ...others] = texts;
  const agree = (start: number, end: number) =>
    others.every((text) => text.slice(start, end) === first.slice(start, end));
  let at = 0;
  for (let step = 65_536; step >= 1; step >>= 1) {
    while (at + step <= first.length && agree(at, at + step)) at += step;
  }
  return at;
}

/** For dates and paths. The first `localeCompare` of a process costs ten milliseconds. */
export function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** The first items of a list, and how many more there are. */
export function listSome(items: readonly string[], most: number): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + rest;
}

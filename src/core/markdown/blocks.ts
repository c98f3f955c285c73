// The block structure of CommonMark (https://spec.commonmark.org), as far as it decides where fences and HTML
// begin and end. A full parser takes longer than `dl lint` may. test/core/commonmark.test.js holds this equal to one.

/** A block whose lines are not Markdown. */
export interface Block {
  kind: 'code fence' | 'HTML comment' | 'HTML';
  /** Matches its last line. */
  end: RegExp;
  line: number;
}

const PLAIN_TEXT = /^(?:[^\s\d#`~*+_=<>-]|\*\*[^\s*])/;
const PLAIN_ITEM = /^- (?:[^\s\d#`~*+_=<>-]|\*\*[^\s*]|`[^`])/;
const PLAIN_HEADING = /^#{1,6} /;
const COMMENT_END = /-->/;
const QUOTE = /^ {0,3}> ?/;
const ITEM = /^( {0,3}(?:[-+*]|(\d{1,9})[.)]))(?: {1,4}(?! )| |$)/;
const HEADING_OR_RULE = /^ {0,3}(?:#{1,6}(?: |$)|([-*_])(?: *\1){2,}$)/;
const UNDERLINE = /^ {0,3}(?:=+|-+)$/;
const FENCE = /^ {0,3}(`{3,}(?=[^`]*$)|~{3,})/;
const BLANK = /^$/;
const BLOCK_TAGS =
  'address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|dl|dt|fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|link|main|menu|menuitem|nav|noframes|ol|optgroup|option|p|param|search|section|summary|table|tbody|td|tfoot|th|thead|title|tr|track|ul';
const HTML: [start: RegExp, end: RegExp][] = [
  [/^<(?:pre|script|style|textarea)(?:[ >]|$)/i, /<\/(?:pre|script|style|textarea)>/i],
  [/^<\?/, /\?>/],
  [/^<![a-z]/i, />/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [new RegExp(`^</?(?:${BLOCK_TAGS})(?: |/?>|$)`, 'i'), BLANK],
];
const LONE_TAG =
  /^<(?:[a-z][a-z\d-]*(?: +[a-z_:][\w:.-]*(?: *= *(?:[^ "'=<>`]+|'[^']*'|"[^"]*"))?)* *\/?|\/[a-z][a-z\d-]* *)>$/i;
/** Each line is matched against every open container, so a limit keeps the time linear. */
const MAX_DEPTH = 40;

/** Is given the lines of a text in order, without their trailing space. */
export class BlockReader {
  /** The block that goes on after the last line. */
  open: Block | undefined;
  /** The open list items, each as the indent of its content, and block quotes. */
  readonly containers: (number | 'quote')[] = [];
  private inParagraph = false;
  private inEmptyItem = false;
  private lastEnds: Map<RegExp, number> | undefined;
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** The block that a line is in. `start` is its offset in the text. */
  read(content: string, line: number, start: number): Block | undefined {
    const { containers } = this;
    if (!this.open && !this.inEmptyItem && this.readPlain(content)) return undefined;
    if (!this.open && content.startsWith('<!--')) {
      this.closeAll();
      this.open = { kind: 'HTML comment', end: COMMENT_END, line };
      return this.continueWith(this.open, content);
    }
    let [rest, depth] = this.skipContainers(withPlainSpaces(content));
    this.inEmptyItem = false;
    if (this.open && depth === containers.length) return this.continueWith(this.open, rest);
    while (depth < MAX_DEPTH && !HEADING_OR_RULE.test(rest)) {
      const [quote, item] = [QUOTE.exec(rest), ITEM.exec(rest)];
      const marker = (quote ?? item)?.[0];
      if (!marker) break;
      const isEmpty = !quote && marker === rest;
      const mayInterrupt = !isEmpty && Number(item?.[2] ?? 1) === 1;
      if (this.inParagraph && depth === containers.length && !mayInterrupt) break;
      containers.splice(depth++, MAX_DEPTH, quote ? 'quote' : marker.length + Number(isEmpty));
      [rest, this.inParagraph, this.inEmptyItem] = [rest.slice(marker.length), false, isEmpty];
    }
    const block = this.blockOpenedBy(rest, line, depth === 0 ? start : undefined);
    const isUnderline = this.inParagraph && depth === containers.length && UNDERLINE.test(rest);
    const isText = rest !== '' && !block && !isUnderline && !HEADING_OR_RULE.test(rest);
    // A paragraph's further lines may leave out the markers of its containers.
    if (!(isText && this.inParagraph) && depth < containers.length) containers.length = depth;
    this.inParagraph = isText && (this.inParagraph || !rest.startsWith('    '));
    this.open = block;
    return block && block.kind !== 'code fence' ? this.continueWith(block, rest) : block;
  }

  /** Nearly every line of a log is one of these, which need no look at the containers. False for any other. */
  private readPlain(content: string): boolean {
    if (content === '') {
      this.inParagraph = false;
      return !this.containers.includes('quote');
    }
    const first = content[0];
    const isItem = first === '-' && PLAIN_ITEM.test(content);
    const isHeading = first === '#' && PLAIN_HEADING.test(content);
    if (!(isItem || isHeading || first === '|' || PLAIN_TEXT.test(content))) return false;
    if (isItem || isHeading || !this.inParagraph) this.closeAll();
    if (isItem) this.containers.push(2);
    this.inParagraph = !isHeading;
    return true;
  }

  private closeAll(): void {
    while (this.containers.length > 0) this.containers.pop();
    this.inParagraph = this.inEmptyItem = false;
  }

  private continueWith(block: Block, rest: string): Block {
    if (block.end.test(rest)) this.open = undefined;
    return block;
  }

  /** The line after the markers of the containers that it continues, and how many those are. */
  private skipContainers(text: string): [rest: string, depth: number] {
    let [rest, depth] = [text, 0];
    for (const container of this.containers) {
      const width = container === 'quote' ? QUOTE.exec(rest)?.[0].length : container;
      const endsItem =
        rest === ''
          ? this.inEmptyItem && depth === this.containers.length - 1
          : /\S/.test(rest.slice(0, width));
      if (!width || (container !== 'quote' && endsItem)) break;
      rest = rest.slice(width);
      depth++;
    }
    return [rest, depth];
  }

  private blockOpenedBy(rest: string, line: number, topLevelStart?: number): Block | undefined {
    const fence = FENCE.exec(rest)?.[1];
    if (fence) return { kind: 'code fence', end: new RegExp(`^ {0,3}${fence[0]}{${fence.length},}$`), line };
    if (!/^ {0,3}</.test(rest)) return undefined;
    const tag = rest.trimStart();
    if (tag.startsWith('<!--')) return { kind: 'HTML comment', end: COMMENT_END, line };
    const end = HTML.find(([start]) => start.test(tag))?.[1];
    if (!end) return !this.inParagraph && LONE_TAG.test(tag) ? { kind: 'HTML', end: BLANK, line } : undefined;
    // Unlike in CommonMark, "<script> tags ran twice" hides nothing if no end tag follows: 0.1.0 wrote it unescaped.
    const isEndless = end !== BLANK && topLevelStart !== undefined && this.lastEnd(end) < topLevelStart;
    return isEndless ? undefined : { kind: 'HTML', end, line };
  }

  private lastEnd(end: RegExp): number {
    this.lastEnds ??= new Map();
    const last = this.lastEnds.get(end) ?? [...this.text.matchAll(new RegExp(end, 'gi'))].at(-1)?.index ?? -1;
    this.lastEnds.set(end, last);
    return last;
  }
}

/** Tabs stop at every fourth column. Any other space counts as a plain one, since editors put in non-breaking ones. */
function withPlainSpaces(text: string): string {
  let added = 0;
  return text.replace(/[^\S ]/g, (space, at: number) => {
    const width = space === '\t' ? 4 - ((at + added) % 4) : 1;
    added += width - 1;
    return ' '.repeat(width);
  });
}

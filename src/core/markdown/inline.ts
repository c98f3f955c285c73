// One line of a user's text, in Markdown that Prettier leaves alone and that MDX and VitePress show as text.
// A character is escaped only where one of them would give it a meaning, so that the words can still be searched for.

const CODE = /(?<!`)(?<ticks>`+)(?!`)(?<code>.{1,4096}?)(?<!`)\k<ticks>(?!`)/;
const WEB_ADDRESS = String.raw`https?://(?!localhost)[a-z\d][\w.:/?#@+,=%&-]{0,2000}`;
const WORDS = String.raw`[\p{L}\p{N}](?:[\p{L}\p{N},.:'/-]| (?=[\p{L}\p{N}])){0,200}`;
/** Markdown that stays Markdown. VitePress refuses a link to localhost, or to a page that it does not have. */
const KEPT = [
  String.raw`(?<![^ (])\[${WORDS}\]\(${WEB_ADDRESS}\)`,
  String.raw`^!\[(?:${WORDS})?\]\(assets/devlog/[\w.%/-]+\)$`,
  String.raw`(?<![^ (])${WEB_ADDRESS}[a-z\d/](?=[.,)]?(?: |$))`,
  // At the start of a line, bold text may be taken for the label of a field or a section.
  String.raw`(?:(?<= )|^(?!\*\*[^*]*(?::\*\*|\*\*:|\*\*$)))\*\*${WORDS}\*\*(?=[.,:;]?(?: |$))`,
  `(?<![^ ])_${WORDS}_(?=[.,:;]?(?: |$))`,
  String.raw`(?<=[\p{L}\p{N}])_+(?=[\p{L}\p{N}])`,
];
const NEEDS_BACKSLASH = [
  /[`_]|(?<! )\*|\*(?! |$)/,
  /\\(?![^\s!-/:-@[-`{-~]| (?! ))/,
  /<(?! )|(?<=<)!(?=--)|(?<!\{)\{|&(?=#?\w+;)/,
  /~(?=~)|(?<=~)~|\$(?=\$)|(?<=\$)\$/,
  /\[(?=[[^])|(?<=\[)\[|(?<=\])\(|(?<=\/)\/(?=localhost)/,
  // An address would take the escapes that follow it into its link.
  /(?<=[Hh][Tt]{2}[Pp][Ss]?|[Ww]{3})(?::(?=\/\/)|\.)(?=\S{0,2000}?(?:[\\`*<{[\]]|_(?![^\W_])|\W_))/,
  // What would begin a block.
  /^(?:[>|:]|#(?=#*(?:\s|$))|[+=-](?![-+=]*[A-Za-z\d>])|\[(?=X\]|[ x]\]\s*$|[^\]]*(?:\]:|\\|`|$)))/,
  /(?<=^\d{1,9})[.)](?=\s|$)/,
];
/** Vue reads `{{` even if it is escaped, Prettier joins spaces, and MDX runs a line that begins with `import`. */
const NEEDS_ENTITY = /(?<=\{)\{|(?<=^| |^import|^export) |^\s|[\t\n\v\f\u2028\u2029]/;
/** Built on first use: that takes two milliseconds, and most runs only read. */
let tokens: RegExp | undefined;
const ESCAPED = new RegExp(
  String.raw`\\(?<char>[!-/:-@[-\x60{-~])|&#(?<number>\d{1,5});|<code v-pre>(?<vue>.{1,20000}?)</code>|${CODE.source}`,
  'g',
);

type Groups = Record<string, string | undefined>;

export function escapeLine(line: string): string {
  tokens ??= new RegExp(
    [
      CODE.source,
      `(?<kept>${KEPT.join('|')})`,
      `(?<entity>${NEEDS_ENTITY.source})`,
      ...NEEDS_BACKSLASH.map(({ source }) => source),
    ].join('|'),
    'gu',
  );
  return line.replace(tokens, (token, ...rest) => {
    const { code, kept, entity }: Groups = rest.at(-1);
    if (kept) return token;
    if (entity) return toEntity(token);
    if (code === undefined) return `\\${token}`;
    if (token !== wrapInBackticks(unpadded(code)) || /^`{3}|[\t\v\f]/.test(token)) return escapeAll(token);
    if (!code.includes('{{')) return token.replaceAll('<!--', '<\\!--');
    return `<code v-pre>${escapeAll(unpadded(code))}</code>`;
  });
}

export function unescapeLine(line: string): string {
  return line.replace(ESCAPED, (token, ...rest) => {
    const { char, number, vue }: Groups = rest.at(-1);
    if (number) return String.fromCharCode(Number(number));
    if (vue) return wrapInBackticks(unescapeLine(vue));
    return char ?? token.replaceAll('<\\!--', '<!--');
  });
}

/** Inline code, as Prettier writes it. */
export function wrapInBackticks(code: string): string {
  const runs = new Set(code.match(/`+/g));
  let ticks = '`';
  while (runs.has(ticks)) ticks += '`';
  const pad = /^`|`$|^ .*\S.* $/.test(code) ? ' ' : '';
  return ticks + pad + code + pad + ticks;
}

function unpadded(code: string): string {
  return /^ .*\S.* $/.test(code) ? code.slice(1, -1) : code;
}

function escapeAll(text: string): string {
  return text.replace(
    /((?<=\{)\{|(?<= ) |[^\S ])|[\\`*_<[\]{&~$|]|(?<=<)!|:(?=\/\/)|(?<=[Ww]{3})\.|(?<=\/)\/(?=localhost)/g,
    (char, entity) => (entity ? toEntity(char) : `\\${char}`),
  );
}

function toEntity(char: string): string {
  return `&#${char.charCodeAt(0)};`;
}

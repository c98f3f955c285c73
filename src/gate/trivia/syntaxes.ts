/** What it takes to tell a language's literals from its layout. All patterns are sticky. */
export interface Syntax {
  comment: RegExp;
  /** Tokens that are kept as they are, such as raw strings. One that takes the rest of the file stands for "not understood". */
  verbatim?: RegExp;
  /** The opening quote of a string with backslash escapes. The same quote closes it. */
  quote: RegExp;
  /** What opens code inside a string. It ends in the bracket. */
  interpolation?: RegExp;
  /** Where a line break means more than a space. */
  lineBreaks: 'nowhere' | 'between statements' | 'outside brackets' | 'everywhere';
  /** Where it matters whether there is a space, beyond keeping tokens apart. */
  spaces?: 'around operators' | 'in selectors';
  /** Whether it has regular expression literals and JSX. */
  isJavaScript?: boolean;
}

const SLASHES = /\/\/.*|\/\*[\s\S]*?\*\//y;
/** For a language in which comments nest. One that does is not matched, and so the file is not understood. */
const UNNESTED = /\/\/.*|\/\*(?:(?!\/\*)[\s\S])*?\*\//y;
const QUOTES = /["']/y;

export const SYNTAXES = {
  javascript: {
    comment: SLASHES,
    quote: /["'`]/y,
    interpolation: /\$\{/y,
    lineBreaks: 'between statements',
    isJavaScript: true,
  },
  json: { comment: SLASHES, quote: /"/y, lineBreaks: 'nowhere' },
  c: {
    comment: /\/\/(?:\\\n|.)*|\/\*[\s\S]*?\*\//y,
    verbatim:
      /#(?:\\\n|[ \t]*[^ \t\n\\]|[ \t]*\\)*?(?=[ \t]*(?<!\\)\n|$)|(?:u8|[uUL])?R"([^(\s]*)\([\s\S]*?\)\1"/y,
    quote: QUOTES,
    lineBreaks: 'nowhere',
  },
  java: { comment: SLASHES, quote: /"""|["']/y, lineBreaks: 'nowhere' },
  csharp: {
    comment: SLASHES,
    verbatim:
      /#.*|\$*("{3,})[\s\S]*?\1|@"(?:[^"]|"")*"|\$"(?:[^"{\\\n]|\\.|\{[^"{}\n]*\})*"|(?:\$@?|@\$)"[\s\S]*/y,
    quote: QUOTES,
    lineBreaks: 'nowhere',
  },
  go: { comment: SLASHES, verbatim: /`[^`]*`/y, quote: QUOTES, lineBreaks: 'everywhere' },
  rust: {
    comment: UNNESTED,
    verbatim: /[bc]?r(#*)"[\s\S]*?"\1|'(?:\\.[^'\n]*|[^'\\\n]|[\x80-\xff]+)'|'\w+/y,
    quote: /"/y,
    lineBreaks: 'nowhere',
  },
  kotlin: {
    comment: UNNESTED,
    verbatim: /"""[\s\S]*?"{3,}|`[^`\n]*`|\w*@\w*/y,
    quote: QUOTES,
    interpolation: /\$\{/y,
    lineBreaks: 'everywhere',
  },
  swift: {
    comment: UNNESTED,
    verbatim: /(#+)["/][\s\S]*?["/]\1|\/[^ \n/*].*\//y,
    quote: /"""|"/y,
    interpolation: /\\\(/y,
    lineBreaks: 'everywhere',
    spaces: 'around operators',
  },
  dart: {
    comment: UNNESTED,
    verbatim: /r("""|'''|["'])[\s\S]*?\1/y,
    quote: /"""|'''|["']/y,
    interpolation: /\$\{/y,
    lineBreaks: 'nowhere',
  },
  php: {
    comment: /(?:\/\/|#(?!\[))(?:(?!\?>).)*|\/\*[\s\S]*?\*\//y,
    verbatim: /(?:^(?!<\?php)|<<<|\?>)[\s\S]+|<\?php(?=\s)/y,
    quote: /["'`]/y,
    interpolation: /\{(?=\$)/y,
    lineBreaks: 'nowhere',
  },
  css: {
    comment: SLASHES,
    verbatim: /url\([^"')]*\)|[#@]\{[^}]*\}/iy,
    quote: QUOTES,
    lineBreaks: 'nowhere',
    spaces: 'in selectors',
  },
  python: {
    comment: /#.*/y,
    // Since Python 3.12, an f-string may hold its own kind of quote.
    verbatim: /r?[ft]r?(["'])(?!\1)(?:(?!\1).)*\{(?:(?!\1)[^}\n])*\1[\s\S]*/iy,
    quote: /"""|'''|["']/y,
    lineBreaks: 'outside brackets',
  },
} satisfies Record<string, Syntax>;

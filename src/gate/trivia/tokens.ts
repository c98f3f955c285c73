import { significantLines } from './lines.ts';
import type { Syntax } from './syntaxes.ts';

const SPACE = /[ \t\n]*/y;
const WORD_OR_SIGN = /\.?\d(?:[eE][+-]|[\w.])*|[\w$\x80-\uffff]+|\+\+|--|\\[\s\S]|[\s\S]/y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/\w*/y;
const BEFORE_A_VALUE =
  /^(?:|[-+*/%=<>&|^~?:,;([{]|return|typeof|case|in|of|instanceof|new|delete|void|throw|else|do|yield|await|default)$/;
const WORDLIKE = /[\w$"'`\x80-\uffff]/;
const OPERATOR = /[-+*/%=<>&|^~?:!.#@\\]/;

interface Gap {
  space: string;
  /** The tokens on either side. */
  left: string;
  right: string;
  isBesideComment: boolean;
  /** How many brackets are open. */
  depth: number;
  /** Whether what follows is a CSS declaration, and no selector. */
  isInDeclaration: () => boolean;
}

/** A text's tokens, and between them the white space that has meaning. Undefined if the text is not understood. */
export function tokenize(text: string, syntax: Syntax): string[] | undefined {
  const tokens: string[] = [];
  let [at, depth, left, lastCode, wasComment] = [0, 0, '', '', false];
  for (;;) {
    // What comes before the first token is output in PHP, white space too.
    const space = at === 0 && matchAt(syntax.verbatim, text, 0) ? '' : (matchAt(SPACE, text, at) ?? '');
    at += space.length;
    if (at >= text.length) return tokens;
    const comment = matchAt(syntax.comment, text, at);
    const right = comment ?? readToken(text, at, syntax, lastCode);
    if (!right) return undefined;
    const isInDeclaration = () => matchAt(/[^;{}]*[;}]/y, text, at) !== undefined;
    const isBesideComment = wasComment || comment !== undefined;
    tokens.push(meaningOfGap({ space, left, right, isBesideComment, depth, isInDeclaration }, syntax));
    // JSX has text between its tags, where only the layout of lines is free.
    if (syntax.isJavaScript && right === '<' && lastCode !== '<' && BEFORE_A_VALUE.test(lastCode))
      return [...tokens, ...significantLines(text.slice(at))];
    tokens.push(
      comment
        ?.replace(/[ \t]+/g, ' ')
        .replace(/ ?\n ?/g, '\n')
        .replace(/ $/, '') ?? right,
    );
    if (/^[([{]$/.test(right)) depth++;
    if (/^[)\]}]$/.test(right)) depth--;
    at += right.length;
    [left, wasComment] = [right, comment !== undefined];
    if (!comment) lastCode = right;
  }
}

function matchAt(pattern: RegExp | undefined, text: string, at: number): string | undefined {
  if (!pattern) return undefined;
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

function readToken(text: string, at: number, syntax: Syntax, previous: string): string | undefined {
  const verbatim = matchAt(syntax.verbatim, text, at);
  if (verbatim) return verbatim;
  if (text.startsWith('/*', at)) return undefined;
  const quote = matchAt(syntax.quote, text, at);
  if (quote) return readString(text, at, quote, syntax);
  const regex = syntax.isJavaScript ? matchAt(REGEX, text, at) : undefined;
  if (regex && BEFORE_A_VALUE.test(previous)) return regex;
  // Here it may be two divisions instead. Keeping it whole is safe, unless that cuts a string or a comment in two.
  if (regex && /^[)}!]$/.test(previous))
    return /["'`]/.test(regex) || /[/*]/.test(text.charAt(at + regex.length)) ? text.slice(at) : regex;
  return matchAt(WORD_OR_SIGN, text, at);
}

/** A whole string, with the code and the strings inside it. */
function readString(text: string, start: number, quote: string, syntax: Syntax): string | undefined {
  const interpolation = syntax.isJavaScript && quote !== '`' ? undefined : syntax.interpolation;
  let at = start + quote.length;
  while (at < text.length) {
    if (text.startsWith(quote, at)) return text.slice(start, at + quote.length);
    const opening = matchAt(interpolation, text, at);
    if (opening) at = skipCode(text, at + opening.length, syntax);
    else at += text[at] === '\\' ? 2 : 1;
  }
  return undefined;
}

/** The place behind the bracket that closes an interpolation, or the end of the text. */
function skipCode(text: string, start: number, syntax: Syntax): number {
  let [at, depth, previous] = [start, 1, ''];
  while (depth > 0 && at < text.length) {
    const aside = matchAt(SPACE, text, at) || matchAt(syntax.comment, text, at);
    const token = aside || readToken(text, at, syntax, previous);
    if (!token) return text.length;
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth--;
    if (!aside) previous = token;
    at += token.length;
  }
  return at;
}

function meaningOfGap(gap: Gap, syntax: Syntax): string {
  const { space, left, right, depth, isBesideComment } = gap;
  const isBreak = space.includes('\n');
  const indentation = space.slice(space.lastIndexOf('\n') + 1);
  if (syntax.lineBreaks === 'outside brackets' && depth === 0 && (isBreak || !left))
    return `\n${indentation}`;
  if (!left) return '';
  // A comment may be an instruction about its line, and a preprocessor's line ends with it.
  if (
    isBreak &&
    (isBesideComment || /^#./.test(left) || /^#./.test(right)) &&
    syntax.spaces !== 'in selectors'
  )
    return '\n';
  if (isBreak && endsStatement(gap, syntax)) return '\n';
  return space && needsSpace(gap, syntax) ? ' ' : '';
}

function endsStatement({ left, right }: Gap, { lineBreaks }: Syntax): boolean {
  if (lineBreaks === 'nowhere' || lineBreaks === 'outside brackets') return false;
  if (/^[{([,;=]$/.test(left) || right === '}') return false;
  if (lineBreaks === 'everywhere') return true;
  if (/^(?:return|throw|yield|break|continue|async)$/.test(left)) return true;
  if (left === ')' && right === '{') return false;
  if (left === '}' && /^(?:else|catch|finally)$/.test(right)) return false;
  return !/^[-+*&|?:]$/.test(left) && !/^[)\].,?:&|]$/.test(right);
}

function needsSpace({ left, right, isBesideComment, isInDeclaration }: Gap, { spaces }: Syntax): boolean {
  const [last, first] = [left.charAt(left.length - 1), right.charAt(0)];
  if (spaces === 'in selectors')
    return !/^[{};,>(]$/.test(left) && !/^[{};,>)]$/.test(right) && !(left === ':' && isInDeclaration());
  if (isBesideComment) return false;
  if (spaces === 'around operators' && last !== ':') return OPERATOR.test(last) || OPERATOR.test(first);
  if (WORDLIKE.test(last) && WORDLIKE.test(first)) return true;
  return OPERATOR.test(last) && OPERATOR.test(first) && !(/[=:]/.test(last) && /[-+!*&/]/.test(first));
}

import { isDeepStrictEqual } from 'node:util';
import { parse as parseToml } from 'smol-toml';
import { attempt } from '../../system/errors.ts';
import { parseYaml } from '../../system/yaml.ts';
import { significantLines } from './lines.ts';
import { type Language, languageOf } from './paths.ts';
import { SYNTAXES } from './syntaxes.ts';
import { tokenize } from './tokens.ts';

/** Whether two texts that differ only in white space are sure to mean the same. Any doubt is a no. */
export function meansTheSame(path: string, before: string, after: string): boolean {
  const language = languageOf(path);
  if (!language) return false;
  const [old, now] = [before, after].map((text) => attempt(() => meaningOf(language, text)));
  return old !== undefined && isDeepStrictEqual(old, now);
}

function meaningOf(language: Language, raw: string): unknown {
  // The system reads the first line of a script, and takes a carriage return for part of it. So does a shell, on any line.
  const interpreter = /^#![^\n]*/.exec(raw)?.[0];
  const text = language === 'shell' ? raw : raw.replaceAll('\r\n', '\n');
  const meaning = readAs(language, text);
  return meaning && [interpreter, meaning];
}

function readAs(language: Language, text: string): unknown {
  switch (language) {
    case 'toml':
      return parseToml(text);
    case 'yaml':
      return readYaml(text);
    case 'markdown':
      return readMarkdown(text);
    case 'ruby':
      return significantLines(
        text,
        /(?:^|[ \t])#.*/,
        /<<[~-]?[\w\0]|%[a-zA-Z]?[^\w\s=]|^=begin|^__END__|[=~(,] *\/[^/]*$/,
      );
    case 'shell':
      return significantLines(text, /(?:^|[ \t])#.*/, /<<|\$\{[^}]*$/);
    case 'sql':
      return significantLines(text, /--.*/, /\$\w*\$|\bstdin\b/i);
    default:
      return tokenize(text, SYNTAXES[language]);
  }
}

function readYaml(text: string): unknown {
  const parsed = parseYaml(text, 'failsafe');
  // Tools read templates in YAML as text first, so its indentation must stay even where the data does.
  return 'error' in parsed ? undefined : [parsed.document.toJS(), text.match(/^[ \t]*[^ \t\n]/gm)];
}

/** Frontmatter, code blocks, indentation and the two spaces that break a line all stay. */
function readMarkdown(text: string): unknown {
  const literal =
    /((?<![\s\S])---\n[\s\S]*?\n---$|^[ \t>]*(?:```|~~~)[\s\S]*?^[ \t>]*(?:```|~~~)|<pre[\s\S]*?<\/pre>)/m;
  const tidy = (prose: string) =>
    prose
      .replace(/(?<![ \t])[ \t]+(?=\n(.?))/g, (space, next: string) => (next && space.length > 1 ? '  ' : ''))
      .replace(/^\|.*/gm, (row) => row.replace(/ *\| */g, '|'))
      .replace(/\n{3,}/g, '\n\n');
  // Splitting on a group leaves the literal parts at the odd places.
  return `${text}\n\n`.split(literal).map((part, at) => (at % 2 === 1 ? part : tidy(part)));
}

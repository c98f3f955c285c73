import { type ParseError, printParseErrorCode, parse as scanJson } from 'jsonc-parser';
import { tableAt } from '../../system/collections.ts';
import type { TextFile } from '../../system/encoding.ts';
import { attempt, errorMessage, UserError } from '../../system/errors.ts';
import { readText } from '../../system/read-files.ts';
import { lineAt } from '../../system/text.ts';
import { MAX_ALIASES, parseYaml } from '../../system/yaml.ts';

/** The value in a JSON or YAML settings file. An error names the file and line. */
export function parseData({ path, text }: TextFile): unknown {
  if (text.trim() === '') return {};
  try {
    return JSON.parse(text);
  } catch {
    return path.endsWith('.json') ? refuseJson(path, text) : readYaml(path, text);
  }
}

/** The value in a file that must be JSON. An error names the file and line. */
export function parseJson({ path, text }: TextFile): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return refuseJson(path, text);
  }
}

/** Node's own error has no position in some versions, and quotes the file in others. */
function refuseJson(path: string, text: string): never {
  const errors: ParseError[] = [];
  try {
    scanJson(text, errors, { disallowComments: true });
  } catch {
    // Nested too deeply to scan: the message does without a position.
  }
  const [first] = errors;
  const cause = first
    ? printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase()
    : 'bad syntax';
  throw invalid(path, lineAt(text, first?.offset ?? 0), `not valid JSON (${cause})`);
}

function readYaml(path: string, text: string): unknown {
  const result = parseYaml(text, 'core');
  if ('error' in result) throw invalid(path, result.line, `not valid YAML (${result.error})`);
  try {
    return result.document.toJS({ maxAliasCount: MAX_ALIASES }) ?? {};
  } catch (error) {
    throw invalid(path, 1, `not valid YAML (${errorMessage(error)})`);
  }
}

function invalid(path: string, line: number, cause: string): UserError {
  return new UserError(`${path}:${line}: ${cause}.`, 'Correct that line, then try again.');
}

/** A JSON or YAML file that belongs to another tool. One that cannot be read is as good as empty. */
export function readManifest(root: string, path: string): Record<string, unknown> {
  return tableAt(
    attempt(() => {
      const file = readText(root, path);
      return file && parseData(file);
    }),
  );
}

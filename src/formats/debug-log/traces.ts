import type { Target } from '../../core/path-match.ts';
import { isDefined, unique } from '../../system/collections.ts';
import { relativeTo } from '../../system/read-files.ts';
import { splitLines } from '../../system/text.ts';

const PYTHON = /^\s*File "([^"]+)", line \d/;
const JVM = /\bat (?:[\w.@]*\/+)?((?:[a-z_]\w*\.)*)[\w$]+\.[^\s(.]+\(([\w$-]+\.\w+)(?::\d+)?\)/;
// V8 writes `at name (place:1:2)` or `at place:1:2`; Firefox and Safari write `name@place:1:2`.
const JAVASCRIPT =
  /^\s*(?:(?:at|❯) (?:async )?(?:[^()]*\()?|[^\s@]*@)(.+?\.(?:[cm]?[jt]sx?|vue|svelte))(?:\?[^:\s]*)?:\d+/;
const THIRD_PARTY =
  /(?:^|\/)(?:node_modules|site-packages|dist-packages|lib\/python[\d.]*)\/|^(?:node:|<|(?:javax?|jdk|sun|kotlinx?|androidx?)\/)/;

/** The lines of a trace that say what went wrong: not its frames, nor the source that it quotes. */
export function findErrorLines(text: string): string[] {
  const lines = splitLines(text).map((line) => line.slice(0, 1000));
  const isFrame = (line = '') => [PYTHON, JVM, JAVASCRIPT, /^\s+at\s/].some((pattern) => pattern.test(line));
  const isSource = (line: string, at: number) => /^\s/.test(line) && PYTHON.test(lines[at - 1] ?? '');
  return unique(lines.filter((line, at) => line.trim() && !isFrame(line) && !isSource(line, at)));
}

/** The project's files in a JavaScript, Python or JVM stack trace, the frame that threw first. */
export function parseTrace(text: string, root: string): Target[] {
  const lines = splitLines(text).map((line) => line.slice(0, 1000));
  // In a Python trace, the frame that threw is the last one.
  const python = lines.map((line) => PYTHON.exec(line)?.[1]).reverse();
  const others = lines.map((line) => {
    const [, folder, name] = JVM.exec(line) ?? [];
    return name ? `${folder?.replaceAll('.', '/')}${name}` : JAVASCRIPT.exec(line)?.[1];
  });
  const paths = [...python, ...others]
    .filter(isDefined)
    .map((path) => path.replaceAll('\\', '/').replace(/^[a-z-]+:\/\/[^/]*/, ''))
    .filter((path) => !THIRD_PARTY.test(path));
  return unique(paths).map((path, index) => {
    const inRepo = path.startsWith('/') ? relativeTo(root, path) : undefined;
    return {
      path: inRepo ?? path.replace(/^(?:\.{0,2}\/)+/, ''),
      isLoose: true,
      weight: 1 / (1 + index * 0.15),
    };
  });
}

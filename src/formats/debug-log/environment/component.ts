import { parse as parseToml } from 'smol-toml';

/** A language, SDK or library that the project uses. */
export interface Component {
  name: string;
  version: string;
  /** The version is the lowest allowed, not the one in use. */
  isFloor?: boolean;
  /** A language, runtime or SDK: always worth naming. */
  isPlatform?: boolean;
  /** Used only in development: worth naming only where the files use it. */
  isTool?: boolean;
  /** What source files call it, when that is not its name. */
  importedAs?: string;
}

/** Gives a file beside the manifest, or else at the root, where a workspace keeps its lockfile. */
export type Read = (name: string) => string | undefined;

/** One kind of manifest. */
export interface Ecosystem {
  manifests: string[];
  /** The source files that it is about. */
  sources: RegExp;
  components(manifest: string, read: Read): Component[];
}

/** A component from a version or a range, such as `^18.2.0` or `>=3.9`. None if that names no number. */
export function component(name: string, range: unknown, extra: Partial<Component> = {}): Component[] {
  const version =
    typeof range === 'string' && !/^\w+:|\//.test(range) ? /\d+(?:\.\d+){0,2}/.exec(range)?.[0] : undefined;
  return version ? [{ name, version, isFloor: /^\s*>|\|\|/.test(String(range)), ...extra }] : [];
}

/** These files are other tools'. One that cannot be parsed only means no suggestion. */
export function parseLeniently(text: string | undefined, kind: 'json' | 'toml'): unknown {
  try {
    return kind === 'json' ? JSON.parse(text ?? '') : parseToml(text ?? '');
  } catch {
    return undefined;
  }
}

/** The versions in a lockfile made of `[[package]]` tables, as Cargo, uv and Poetry write. */
export function lockedVersions(lock: string | undefined): Map<string, string> {
  const packages = (lock ?? '').matchAll(/^name = "([^"\n]+)"\r?\nversion = "([^"\n]+)"/gm);
  return new Map([...packages].map(([, name = '', version = '']) => [name.toLowerCase(), version]));
}

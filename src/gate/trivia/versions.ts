import { parse as parseToml } from 'smol-toml';
import { isObject } from '../../system/collections.ts';
import { attempt } from '../../system/errors.ts';
import { compare } from '../../system/text.ts';
import { parseYaml } from '../../system/yaml.ts';
import { type Manifest, manifestOf } from './paths.ts';

/** Gives a manifest with a placeholder for each dependency's version. It may throw if the manifest is broken. */
type Mask = (text: string) => string;

/** No manifest that is compared has this character. */
const HIDDEN = '\0';
const BOUND = /^[\^~<>=![(]*v?\d[\w.*+!-]*(?:@[a-zA-Z]+)?[\])]?$/;
const PIP_BOUNDS = /^([\w.-]+ *(?:\[[^\]]*\])?) *\(?(?:[<>=!~]=?=? *\d[\w.*+!-]*(?: *, *)?)+\)?/;

/** Whether two texts of a manifest differ in nothing but the versions of dependencies that both have. */
export function changesOnlyVersions(path: string, before: string, after: string): boolean {
  const manifest = manifestOf(path);
  if (!manifest) return false;
  const [old, now] = [before, after].map((text) =>
    attempt(() => MASKS[manifest](text.replace(/^\ufeff/, '').replaceAll('\r\n', '\n'))),
  );
  return old !== undefined && old === now;
}

/** Hides a version or a range. A URL, a path, a branch and the package behind an alias all stay. */
function hideRange(value: string): string {
  const [, prefix = '', range = ''] = /^(npm:.+@|workspace:)?(.*)$/s.exec(value) ?? [];
  const bounds = range.split(/[\s,|]+/).filter((part) => !/^(?:[\^~<>=![\]()-]*|and|or)$/.test(part));
  const isRange = bounds.length > 0 && bounds.every((bound) => BOUND.test(bound));
  return isRange && !/\.(?:tgz|tar|gz|zip)$/.test(range) ? prefix + HIDDEN : value;
}

/** Hides the version in a Python requirement, and keeps its name, extras and markers. */
function hideRequirement(value: string): string {
  return value.replace(PIP_BOUNDS, (_, name: string) => name.trim() + HIDDEN);
}

/** For a manifest that is data. Each pattern is for the keys that lead to a value, with a tab between them. */
function inData(parse: (text: string) => unknown, ranges: RegExp, requirements?: RegExp): Mask {
  const visit = (value: unknown, keys: string[]): unknown => {
    if (typeof value === 'string') {
      const place = keys.join('\t');
      if (requirements?.test(place)) return hideRequirement(value);
      return ranges.test(place) ? hideRange(value) : value;
    }
    if (Array.isArray(value)) return value.map((item) => visit(item, keys));
    if (!isObject(value) || value instanceof Date) return value;
    const entries = Object.entries(value);
    // Package managers sort these tables when they write them. Elsewhere, as in `exports`, order has meaning.
    if (/dependencies$|^require/i.test(keys.at(-1) ?? '')) entries.sort(([a], [b]) => compare(a, b));
    return Object.fromEntries(entries.map(([key, inner]) => [key, visit(inner, [...keys, key])]));
  };
  return (text) => JSON.stringify(visit(parse(text), []));
}

function readYaml(text: string): unknown {
  const parsed = parseYaml(text, 'failsafe');
  if ('error' in parsed) throw new Error(parsed.error);
  return parsed.document.toJS();
}

/** For a manifest that is code. Each pattern's first group is what leads up to a version, and its second is the version. */
function inText(...patterns: RegExp[]): Mask {
  const hide = (_: string, lead: string, version: string) => lead + hideRange(version);
  return (text) => patterns.reduce((masked, pattern) => masked.replace(pattern, hide), text);
}

function within(section: RegExp, mask: Mask): Mask {
  return (text) => text.replace(section, (found) => mask(found));
}

function maskRequirements(text: string): string {
  return text
    .replace(/ *\\\n[ \t]*/g, ' ')
    .split('\n')
    .map((line) => hideRequirement(line.replace(/(?:^|\s)#.*| --hash=\S+/g, '').trim()))
    .filter(Boolean)
    .join('\n');
}

/** A property is a version only if nothing but the versions of dependencies and plugins refers to it. */
function maskMaven(text: string): string {
  const coordinates =
    /<(dependency|plugin|parent)>(?:(?!<\/\1>|<configuration>|<executions>).)*?<version>[^<]*/gs;
  const version = /(<version>)([^<]*)$/;
  const others = text.replace(coordinates, (found) => found.replace(version, ''));
  const isVersion = (name: string) => text.includes(`\${${name}}`) && !others.includes(`\${${name}}`);
  const properties = within(/<properties>.*?<\/properties>/gs, (section) =>
    section.replace(/<([\w.-]+)>([^<]+)(?=<\/\1>)/g, (whole, name: string, value: string) =>
      isVersion(name) && name !== 'revision' ? `<${name}>${hideRange(value)}` : whole,
    ),
  );
  return properties(within(coordinates, inText(version))(text));
}

/** A variable is a version if a dependency's coordinates end in it. */
function maskGradle(text: string): string {
  const used = new Set(Array.from(text.matchAll(/"[\w.-]+:[\w.-]+:\$\{?(\w+)\}?"/g), ([, name]) => name));
  used.delete('version');
  return inText(
    /(^[ \t]*(?:dependencies *\{ *)?\w*(?:[iI]mplementation|[aA]pi|[cC]ompile|[rR]untime|classpath|[pP]rocessor|kapt|ksp|Desugaring|Bom|Only)\w*[ (]+(?:\w+\()?["'][\w.-]+:[\w.-]+:)([^"':@\n]+)/gm,
    /(\bname *[:=] *["'][\w.-]+["'], *version *[:=] *["'])([^"'\n]+)/g,
    /(\b(?:id|kotlin)[ (]+["'][\w.-]+["']\)? version[ (]+["'])([^"'\n]+)/g,
  )(text).replace(/\b((\w+) *= *["'])([^"'\n]+)/g, (whole, lead: string, name: string, value: string) =>
    used.has(name) ? lead + hideRange(value) : whole,
  );
}

const MASKS: Record<Manifest, Mask> = {
  npm: inData(
    JSON.parse,
    /^(?:dependencies|(?:dev|peer|optional)Dependencies|resolutions|(?:pnpm\t)?overrides|(?:workspaces\t)?catalogs?)\t/,
  ),
  pnpm: inData(readYaml, /^(?:catalogs?|overrides)\t/),
  composer: inData(JSON.parse, /^require(?:-dev)?\t.+\//),
  cargo: inData(
    parseToml,
    /^(?:workspace\t|target\t[^\t]+\t)?(?:dev-|build-)?dependencies\t[^\t]+(?:\tversion)?$/,
  ),
  pyproject: inData(
    parseToml,
    /^tool\tpoetry\t(?:group\t[^\t]+\t|dev-)?dependencies\t(?!python$)[^\t]+(?:\tversion)?$/,
    /^(?:project\t(?:optional-)?dependencies|dependency-groups|build-system\trequires|tool\t(?:uv|pdm|hatch)\t.*dependencies)(?:\t|$)/,
  ),
  pipfile: inData(parseToml, /^(?:dev-)?packages\t[^\t]+(?:\tversion)?$/),
  requirements: maskRequirements,
  setupPy: within(
    /\b(?:install_requires|tests_require) *= *\[(?:"[^"\n]*"|'[^'\n]*'|[^\]"'])*\]|\bextras_require *= *\{[^}]*\}/g,
    (list) => list.replace(/(?<=["'])[^"'\n]+/g, hideRequirement),
  ),
  setupCfg: within(
    /^(?:install_requires *=.*|\[options\.extras_require\](?:\n\w.*)?)(?:\n[ \t].*)*/gm,
    (list) => list.replace(/(?<=^[ \t]+)\w.*/gm, hideRequirement),
  ),
  go: within(/^require (?:\([^)]*\)|.*)/gm, inText(/(\S[ \t]+)(v\d\S*)(?=[ \t]*(?:\/\/.*)?$)/gm)),
  gradle: maskGradle,
  // Android projects keep their own version and their SDK levels in the catalog too.
  gradleCatalog: (text) => {
    const isUsed = (name: string) =>
      text.split('\n').some((line) => /\bref\b/.test(line) && line.includes(`"${name}"`));
    return inText(
      /(= *"[\w.-]+:(?:[\w.-]+:)?)(\d[^":\n]*)(?=")/g,
      /([{,] *version *= *")([^"\n]+)/g,
    )(text).replace(/^(([\w.-]+) *= *")([^"\n]+)/gm, (whole, lead: string, name: string, value: string) =>
      isUsed(name) ? lead + hideRange(value) : whole,
    );
  },
  maven: maskMaven,
  sbt: inText(/("[\w.-]+" *%{1,3} *"[\w.-]+" *% *")([^"\n]+)/g),
  ruby: (text) =>
    text.replace(
      /^([ \t]*(?:gem|pod|\w+\.(?:add_\w*)?dependency)[ (]+["'][^"'\n]+["'](?:\.freeze)?)(?:, *\[?["'][~<>=! ]*\d[\w.-]*["']\]?)+/gm,
      `$1${HIDDEN}`,
    ),
  swift: inText(
    /(\.package\(\s*(?:name: *"[^"]*",\s*)?(?:url|id): *"[^"]*",\s*(?:(?:\.upToNext\w+\()?from: *|exact: *|\.exact\()?")([^"\n]+)/g,
    /(\0" *\.\.[.<] *")([^"\n]+)/g,
  ),
  nuget: inText(
    /(<(?:(?:Global)?PackageReference|PackageVersion|package)\s[^<>]*?\b[vV]ersion(?:Override)?=")([^"]+)/g,
    /(<PackageReference\s[^<>]*>\s*<Version>)([^<]+)/g,
  ),
  pub: inData(readYaml, /^(?:(?:dev_)?dependencies|dependency_overrides)\t[^\t]+(?:\tversion)?$/),
  mix: within(/\bdefp? deps\b.*?\bend\b/gs, inText(/(\{:\w+, *")([^"\n]+)/g)),
  helm: inData(readYaml, /^dependencies\tversion$/),
  preCommit: inData(readYaml, /^repos\trev$/),
};

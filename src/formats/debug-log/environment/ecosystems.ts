import { parse as parseToml } from 'smol-toml';
import { tableAt } from '../../../system/collections.ts';
import { attempt } from '../../../system/errors.ts';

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
type Read = (name: string) => string | undefined;

/** One kind of manifest. */
interface Ecosystem {
  manifests: string[];
  /** The source files that it is about. */
  sources: RegExp;
  components(manifest: string, read: Read): (Component | undefined)[];
}

const PLATFORM = { isPlatform: true };

export const ECOSYSTEMS: Ecosystem[] = [
  {
    manifests: ['package.json'],
    sources: /\.(?:[cm]?[jt]sx?|vue|svelte|astro|s?css|html)$/,
    components: fromPackageJson,
  },
  { manifests: ['pyproject.toml'], sources: /\.pyi?$/, components: fromPyproject },
  { manifests: ['go.mod'], sources: /\.go$/, components: fromGoMod },
  { manifests: ['Cargo.toml'], sources: /\.rs$/, components: fromCargo },
  {
    manifests: ['build.gradle.kts', 'build.gradle'],
    sources: /\.(?:kts?|java|gradle|xml)$/,
    components: fromGradle,
  },
  { manifests: ['Package.swift'], sources: /\.swift$/, components: fromPackageSwift },
];

function fromPackageJson(text: string, read: Read) {
  const manifest = parseLeniently(text, JSON.parse);
  const lock = parseLeniently(read('package-lock.json'), JSON.parse);
  const otherLock = read('pnpm-lock.yaml') ?? read('yarn.lock') ?? '';
  const locked = (name: string, range: unknown) => {
    const npm =
      tableAt(lock, 'packages', `node_modules/${name}`).version ??
      tableAt(lock, 'dependencies', name).version;
    // Yarn lists `name@range` and pnpm `name:`, each with a version line close below.
    const marks = [`${name}@${range}`, `${name}@npm:${range}`, ` ${name}:\n`, ` '${name}':\n`];
    const at = marks.map((mark) => otherLock.indexOf(mark)).find((index) => index !== -1);
    if (at === undefined) return npm;
    return npm ?? /\n\s+version:? "?(\d[\d.]*)/.exec(otherLock.slice(at, at + 400))?.[1];
  };
  const node = read('.nvmrc') ?? read('.node-version') ?? tableAt(manifest, 'engines').node;
  const needed = tableAt(manifest, 'dependencies');
  const dependencies = { ...needed, ...tableAt(manifest, 'devDependencies') };
  return [
    component('Node', node, PLATFORM),
    ...Object.entries(dependencies).map(([name, range]) =>
      component(name, locked(name, range) ?? range, { isTool: !(name in needed) }),
    ),
  ];
}

function fromPyproject(text: string, read: Read) {
  const manifest = parseLeniently(text, parseToml);
  const project = tableAt(manifest, 'project');
  const { python, ...poetry } = tableAt(manifest, 'tool', 'poetry', 'dependencies');
  const locked = lockedVersions(read('uv.lock') ?? read('poetry.lock'));
  const requirements = Array.isArray(project.dependencies) ? project.dependencies : [];
  const listed = requirements.map((line) => /^([\w.-]+)(?:\[[^\]]*\])?([^;]*)/.exec(String(line)) ?? []);
  const ranges = [...listed.map(([, name = '', range]) => [name, range] as const), ...Object.entries(poetry)];
  return [
    component('Python', read('.python-version') ?? project['requires-python'] ?? python, PLATFORM),
    ...ranges.map(([name, range]) =>
      component(name, locked.get(name.toLowerCase()) ?? tableAt(range).version ?? range, {
        importedAs: name.toLowerCase().replaceAll('-', '_'),
      }),
    ),
  ];
}

function fromGoMod(text: string) {
  const required = [...text.matchAll(/^(?:require |[ \t]+)([\w.-]+\/\S+) v(\S+)[ \t\r]*$/gm)];
  return [
    component('Go', /^go (\S+)/m.exec(text)?.[1], PLATFORM),
    ...required.map(([, path = '', version]) =>
      component(path.replace(/\/v\d+$/, '').replace(/.*\//, ''), version, { importedAs: path }),
    ),
  ];
}

function fromCargo(text: string, read: Read) {
  const manifest = parseLeniently(text, parseToml);
  const locked = lockedVersions(read('Cargo.lock'));
  const { edition, 'rust-version': rust } = {
    ...tableAt(manifest, 'workspace', 'package'),
    ...tableAt(manifest, 'package'),
  };
  const dependencies = {
    ...tableAt(manifest, 'workspace', 'dependencies'),
    ...tableAt(manifest, 'dependencies'),
  };
  return [
    component('Rust', rust, PLATFORM),
    component('Rust edition', edition, PLATFORM),
    ...Object.entries(dependencies).map(([name, range]) =>
      component(name, locked.get(name) ?? tableAt(range).version ?? range, {
        importedAs: name.replaceAll('-', '_'),
      }),
    ),
  ];
}

function fromGradle(text: string, read: Read) {
  const versions = parseLeniently(read('gradle/libs.versions.toml'), parseToml);
  const { kotlin: kotlinInCatalog, ...catalog } = tableAt(versions, 'versions');
  const wrapper = read('gradle/wrapper/gradle-wrapper.properties') ?? '';
  const kotlin =
    /kotlin(?:\("[\w.]+"\)|\.[\w.]+["']\)?) version ["']([^"'\n]+)|kotlin_?version ?= ?["']([^"'\n]+)/i.exec(
      text,
    );
  const libraries = [...text.matchAll(/["']([\w.-]+):([\w.-]+):(\d[\w.-]*)["']/g)];
  return [
    component('Kotlin', kotlin?.[1] ?? kotlin?.[2] ?? kotlinInCatalog, PLATFORM),
    ...['compileSdk', 'targetSdk'].map((name) =>
      component(name, new RegExp(`${name}(?:Version)?[ =(]+(\\d+)`).exec(text)?.[1], PLATFORM),
    ),
    component('Gradle', /gradle-(\d[\d.]*)-/.exec(wrapper)?.[1], PLATFORM),
    ...libraries.map(([, group, name = '', version]) => component(name, version, { importedAs: group })),
    ...Object.entries(catalog).map(([name, version]) => component(name, version)),
  ];
}

function fromPackageSwift(text: string) {
  const platforms = [...text.matchAll(/\.(iOS|macOS|tvOS|watchOS)\((?:\.v|")([\d_.]+)/g)];
  const packages = [...text.matchAll(/url: ?"[^"\n]*\/([\w.-]+?)(?:\.git)?",[^"\n]{0,60}"(\d[\d.]*)"/g)];
  return [
    component('Swift', /swift-tools-version: ?([\d.]+)/.exec(text)?.[1], PLATFORM),
    ...platforms.map(([, name = '', version = '']) =>
      component(name, `>=${version.replaceAll('_', '.')}`, PLATFORM),
    ),
    ...packages.map(([, name = '', version]) => component(name, version)),
  ];
}

/** A component from a version or a range, such as `^18.2.0` or `>=3.9`. Undefined if that names no number. */
function component(name: string, range: unknown, extra: Partial<Component> = {}): Component | undefined {
  // A range such as `workspace:*` or `user/repo` names a source, whose digits are no version.
  if (typeof range !== 'string' || /^\w+:|\//.test(range)) return undefined;
  const version = /\d+(?:\.\d+){0,2}/.exec(range)?.[0];
  return version ? { name, version, isFloor: /^\s*>|\|\|/.test(range), ...extra } : undefined;
}

/** These files belong to other tools. One that cannot be parsed only means no suggestion. */
function parseLeniently(text: string | undefined, parse: (text: string) => unknown): unknown {
  return text && attempt(() => parse(text));
}

/** The versions in a lockfile made of `[[package]]` tables, as Cargo, uv and Poetry write. */
function lockedVersions(lock: string | undefined): Map<string, string> {
  const packages = (lock ?? '').matchAll(/^name = "([^"\n]+)"\r?\nversion = "([^"\n]+)"/gm);
  return new Map([...packages].map(([, name = '', version = '']) => [name.toLowerCase(), version]));
}

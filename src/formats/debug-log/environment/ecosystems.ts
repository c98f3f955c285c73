import { tableAt } from '../../../system/collections.ts';
import {
  type Component,
  component,
  type Ecosystem,
  lockedVersions,
  parseLeniently,
  type Read,
} from './component.ts';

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

function fromPackageJson(text: string, read: Read): Component[] {
  const manifest = parseLeniently(text, 'json');
  const lock = parseLeniently(read('package-lock.json'), 'json');
  const otherLock = read('pnpm-lock.yaml') ?? read('yarn.lock') ?? '';
  const locked = (name: string, range: unknown) => {
    const npm =
      tableAt(lock, 'packages', `node_modules/${name}`).version ??
      tableAt(lock, 'dependencies', name).version;
    // Yarn lists `name@range` and pnpm `name:`, each with a version line close below.
    const marks = [`${name}@${range}`, `${name}@npm:${range}`, ` ${name}:\n`, ` '${name}':\n`];
    const at = marks.map((mark) => otherLock.indexOf(mark)).find((index) => index !== -1);
    return (
      npm ??
      (at === undefined ? undefined : /\n\s+version:? "?(\d[\d.]*)/.exec(otherLock.slice(at, at + 400))?.[1])
    );
  };
  const node = read('.nvmrc') ?? read('.node-version') ?? tableAt(manifest, 'engines').node;
  const needed = tableAt(manifest, 'dependencies');
  const dependencies = { ...needed, ...tableAt(manifest, 'devDependencies') };
  return [
    ...component('Node', node, PLATFORM),
    ...Object.entries(dependencies).flatMap(([name, range]) =>
      component(name, locked(name, range) ?? range, { isTool: !(name in needed) }),
    ),
  ];
}

function fromPyproject(text: string, read: Read): Component[] {
  const manifest = parseLeniently(text, 'toml');
  const project = tableAt(manifest, 'project');
  const { python, ...poetry } = tableAt(manifest, 'tool', 'poetry', 'dependencies');
  const locked = lockedVersions(read('uv.lock') ?? read('poetry.lock'));
  const listed = (Array.isArray(project.dependencies) ? project.dependencies : []).map(
    (line) => /^([\w.-]+)(?:\[[^\]]*\])?([^;]*)/.exec(String(line)) ?? [],
  );
  const ranges = [...listed.map(([, name = '', range]) => [name, range] as const), ...Object.entries(poetry)];
  return [
    ...component('Python', read('.python-version') ?? project['requires-python'] ?? python, PLATFORM),
    ...ranges.flatMap(([name, range]) =>
      component(name, locked.get(name.toLowerCase()) ?? tableAt(range).version ?? range, {
        importedAs: name.toLowerCase().replaceAll('-', '_'),
      }),
    ),
  ];
}

function fromGoMod(text: string): Component[] {
  const required = [...text.matchAll(/^(?:require |[ \t]+)([\w.-]+\/\S+) v(\S+)[ \t\r]*$/gm)];
  return [
    ...component('Go', /^go (\S+)/m.exec(text)?.[1], PLATFORM),
    ...required.flatMap(([, path = '', version]) =>
      component(
        path
          .replace(/\/v\d+$/, '')
          .split('/')
          .at(-1) ?? path,
        version,
        { importedAs: path },
      ),
    ),
  ];
}

function fromCargo(text: string, read: Read): Component[] {
  const manifest = parseLeniently(text, 'toml');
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
    ...component('Rust', rust, PLATFORM),
    ...component('Rust edition', edition, PLATFORM),
    ...Object.entries(dependencies).flatMap(([name, range]) =>
      component(name, locked.get(name) ?? tableAt(range).version ?? range, {
        importedAs: name.replaceAll('-', '_'),
      }),
    ),
  ];
}

function fromGradle(text: string, read: Read): Component[] {
  const catalog = tableAt(parseLeniently(read('gradle/libs.versions.toml'), 'toml'), 'versions');
  const kotlin =
    /kotlin(?:\("[\w.]+"\)|\.[\w.]+["']\)?) version ["']([^"'\n]+)|kotlin_?version ?= ?["']([^"'\n]+)/i.exec(
      text,
    );
  const libraries = [...text.matchAll(/["']([\w.-]+):([\w.-]+):(\d[\w.-]*)["']/g)];
  return [
    ...component('Kotlin', kotlin?.[1] ?? kotlin?.[2] ?? catalog.kotlin, PLATFORM),
    ...['compileSdk', 'targetSdk'].flatMap((name) =>
      component(name, new RegExp(`${name}(?:Version)?[ =(]+(\\d+)`).exec(text)?.[1], PLATFORM),
    ),
    ...component(
      'Gradle',
      /gradle-(\d[\d.]*)-/.exec(read('gradle/wrapper/gradle-wrapper.properties') ?? '')?.[1],
      PLATFORM,
    ),
    ...libraries.flatMap(([, group, name = '', version]) =>
      component(name, version, { importedAs: group ?? name }),
    ),
    ...Object.entries(catalog).flatMap(([name, version]) =>
      name === 'kotlin' ? [] : component(name, version),
    ),
  ];
}

function fromPackageSwift(text: string): Component[] {
  const platforms = [...text.matchAll(/\.(iOS|macOS|tvOS|watchOS)\((?:\.v|")([\d_.]+)/g)];
  const packages = [...text.matchAll(/url: ?"[^"\n]*\/([\w.-]+?)(?:\.git)?",[^"\n]{0,60}"(\d[\d.]*)"/g)];
  return [
    ...component('Swift', /swift-tools-version: ?([\d.]+)/.exec(text)?.[1], PLATFORM),
    ...platforms.flatMap(([, name = '', version = '']) =>
      component(name, `>=${version.replaceAll('_', '.')}`, PLATFORM),
    ),
    ...packages.flatMap(([, name = '', version]) => component(name, version)),
  ];
}

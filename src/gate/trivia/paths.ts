/** What a path alone says of a file. */

const NODE_LOCKFILE =
  /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb?|yarn\.lock)$/;
const OTHER_LOCKFILE =
  /(?:^|\/)(?:(?:deno|Cargo|poetry|uv|pdm|pixi|Pipfile|composer|Gemfile|Podfile|pubspec|mix|flake|Chart|paket|conan|renv|stack\.yaml)\.lock|gems\.locked|pylock(?:\.[\w-]+)?\.toml|conda-lock\.yml|go(?:\.work)?\.sum|[\w-]*gradle\.lockfile|(?:Package|Cartfile)\.resolved|packages\.lock\.json|\.terraform\.lock\.hcl|MODULE\.bazel\.lock)$/;
const CI_CONFIG =
  /^(?:\.(?:github|gitea|forgejo)\/(?:workflows\/[^/]+|actions\/.+\/action|dependabot)|\.(?:circleci|buildkite|woodpecker|semaphore|azure-pipelines|gitlab\/ci)\/.+|(?:.+\/)?[^/]*\.gitlab-ci|\.(?:travis|drone|woodpecker|cirrus)|\.?(?:appveyor|codecov|azure-pipelines[\w.-]*)|bitbucket-pipelines|cloudbuild|buildspec|codemagic|bitrise)\.ya?ml$|(?:^|\/)Jenkinsfile$/;
const MARKUP = /\.(?:md|markdown|rst|adoc|asciidoc|rdoc|textile)$/i;
const WELL_KNOWN_TEXT =
  /(?:^|\/)(?:README|LICEN[CS]E(?:-[A-Z\d]+)?|COPYING|NOTICE|AUTHORS|CONTRIBUTORS|CONTRIBUTING|CHANGELOG|ChangeLog|CHANGES|HISTORY|NEWS|NOTES|TODO|FAQ|THANKS)$/;
const READ_BY_TOOLS = /requirements|constraints|CMakeLists|robots|conanfile|runtime/i;
const TEST_DATA = /(?:^|\/)_*(?:fixtures?|test[-_]?data|snapshots|golden)_*\//i;

export function isLockfile(path: string): boolean {
  return isNodeLockfile(path) || OTHER_LOCKFILE.test(path);
}

export function isNodeLockfile(path: string): boolean {
  return NODE_LOCKFILE.test(path);
}

export function isCiConfig(path: string): boolean {
  return CI_CONFIG.test(path);
}

/** A test may depend on every byte of such a file. */
export function isTestData(path: string): boolean {
  return TEST_DATA.test(path);
}

/** Most `.txt` files are data, and MDX is code. */
export function isProse(path: string): boolean {
  if (isTestData(path)) return false;
  if (!path.endsWith('.txt')) return MARKUP.test(path) || WELL_KNOWN_TEXT.test(path);
  if (READ_BY_TOOLS.test(path)) return false;
  return /^docs?\//.test(path) || WELL_KNOWN_TEXT.test(path.slice(0, -'.txt'.length).toUpperCase());
}

const MANIFESTS = {
  npm: /(?:^|\/)package\.json$/,
  pnpm: /(?:^|\/)pnpm-workspace\.yaml$/,
  composer: /(?:^|\/)composer\.json$/,
  cargo: /(?:^|\/)Cargo\.toml$/,
  pyproject: /(?:^|\/)pyproject\.toml$/,
  pipfile: /(?:^|\/)Pipfile$/,
  requirements: /(?:requirements|constraints)(?:[\w.-]*|\/[^/]+)\.(?:txt|in)$/,
  setupPy: /(?:^|\/)setup\.py$/,
  setupCfg: /(?:^|\/)setup\.cfg$/,
  go: /(?:^|\/)go\.mod$/,
  gradle: /\.gradle(?:\.kts)?$/,
  gradleCatalog: /\.versions\.toml$/,
  maven: /(?:^|\/)pom\.xml$/,
  sbt: /\.sbt$/,
  ruby: /(?:^|\/)(?:Gemfile|gems\.rb|Podfile)$|\.(?:gem|pod)spec$/,
  swift: /(?:^|\/)Package\.swift$/,
  nuget: /\.(?:(?:cs|fs|vb)proj|props)$|(?:^|\/)packages\.config$/,
  pub: /(?:^|\/)pubspec\.yaml$/,
  mix: /(?:^|\/)mix\.exs$/,
  helm: /(?:^|\/)Chart\.yaml$/,
  preCommit: /^\.pre-commit-config\.yaml$/,
};
export type Manifest = keyof typeof MANIFESTS;

export function manifestOf(path: string): Manifest | undefined {
  return findKey(MANIFESTS, path);
}

/** The languages in which loghooks knows what white space means. */
const LANGUAGES = {
  javascript: /\.[cm]?[jt]sx?$/,
  json: /\.jsonc?$/,
  c: /\.(?:[ch](?:pp|xx)?|cc|hh|proto)$/,
  java: /\.java$/,
  csharp: /\.cs$/,
  go: /\.go$/,
  rust: /\.rs$/,
  kotlin: /\.kts?$/,
  swift: /\.swift$/,
  dart: /\.dart$/,
  php: /\.php$/,
  css: /\.(?:s?css|less)$/,
  python: /\.pyi?$/,
  ruby: /\.rb$/,
  shell: /\.(?:ba|z)?sh$/,
  sql: /\.sql$/,
  yaml: /\.ya?ml$/,
  toml: /\.toml$/,
  markdown: /\.(?:md|markdown)$/,
};
export type Language = keyof typeof LANGUAGES;

export function languageOf(path: string): Language | undefined {
  return isTestData(path) ? undefined : findKey(LANGUAGES, path);
}

function findKey<K extends string>(patterns: Record<K, RegExp>, path: string): K | undefined {
  return (Object.keys(patterns) as K[]).find((key) => patterns[key].test(path));
}

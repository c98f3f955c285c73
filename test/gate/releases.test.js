import { expect, test } from 'vitest';
import { isRelease } from '../../src/gate/releases.ts';

/** A file whose text has `{old|new}` wherever it changes. */
function file(path, text) {
  const side = (group) => text.replace(/\{([^{}|]*)\|([^{}|]*)\}/g, group);
  return { path, before: side('$1'), after: side('$2') };
}

const manifest = (rest = '') => file('package.json', `{"name": "a", "version": "{1.0.0|1.1.0}"${rest}}`);
const crate = (rest = '') => file('Cargo.toml', `[package]\nname = "a"\nversion = "{0.1.3|0.2.0}"\n${rest}`);
const changelog = file('CHANGELOG.md', '# Changelog\n{|## [1.1.0] (2026-01-01)\n* A feature.\n}');
const dependent = file(
  'b/package.json',
  '{"name": "b", "version": "{2.0.0|2.0.1}", "dependencies": {"a": "^{0.9.0|1.1.0}"}}',
);

test.each(
  Object.entries({
    npm: [manifest(), file('package-lock.json', '{old|new}')],
    'npm, which lays the manifest out anew': [
      { path: 'package.json', before: '{"version":"1.0.0"}', after: '{\n  "version": "1.0.1-rc.0"\n}\n' },
    ],
    lerna: [file('lerna.json', '{"version": "{1.0.0|1.1.0}"}'), manifest('{|, "gitHead": "abc"}'), dependent],
    changesets: [
      manifest(),
      dependent,
      { path: '.changeset/red-cats-run.md', before: 'A feature.' },
      { path: 'b/CHANGELOG.md', after: '# b\n' },
    ],
    commitizen: [
      file('.cz.toml', '[tool.commitizen]\nversion = "{0.1.0|0.2.0a1}"\n'),
      file('pyproject.toml', '[project]\nversion = "{0.1.0|0.2.0a1}"\n'),
      file('a/__init__.py', '__version__ = "{0.1.0|0.2.0a1}"\n'),
      file('README.md', 'Get a-{0.1.0|0.2.0a1}.tar.gz\n'),
    ],
    'commitizen, with the version in tags': [changelog],
    'a version file': [file('VERSION', '{1.0|1.1}\n')],
    'cargo-release': [
      crate(),
      file(
        'b/Cargo.toml',
        '[dependencies]\na = "{0.1|0.2}"\nc = { path = "../c", version = "{0.1.0|0.2.0}" }\n',
      ),
      file('README.md', 'a = "{0.1|0.2}"\n'),
      file('Cargo.lock', '{old|new}'),
    ],
    'release-please': [
      file('.release-please-manifest.json', '{ {|".": "1.1.0"} }'),
      file(
        'main.go',
        'v := "{1.0.0|1.1.0}" // x-release-please-version\nm := {0|1} // x-release-please-minor\n',
      ),
      file('pom.xml', '<version>{1.0.1-SNAPSHOT|1.1.0}</version>\n'),
      changelog,
    ],
  }),
)('a release: %s', (_, files) => {
  expect(isRelease(files)).toBe(true);
});

test.each(
  Object.entries({
    code: [manifest(), file('a.js', '{stop|go}();\n')],
    'a number in code': [manifest(), file('a.js', 'const ratio = {2.5|1.1};\n')],
    'a new file': [manifest(), { path: 'a.js', after: '1.1.0' }],
    'a deleted file': [manifest(), { path: 'a.js', before: '1.0.0' }],
    'a new mode': [manifest(), file('a.sh', 'run\n')],
    'a script': [manifest(', "scripts": {"test": "{jest|true}"}')],
    'a new dependency': [manifest(', "dependencies": { {|"c": "1.1.0"} }')],
    'a dependency that moves to the same version': [manifest(', "dependencies": {"c": "{1.0.0|1.1.0}"}')],
    'a crate that moves to the same version': [crate('[dependencies]\nserde = "{0.1.3|0.2.0}"\n')],
    "a dependency's own table": [file('Cargo.toml', '[dependencies.serde]\nversion = "{1.0.0|1.1.0}"\n')],
    "a chart's dependency": [file('Chart.yaml', 'dependencies:\n  - name: c\n    version: {1.0.0|1.1.0}\n')],
    'code on a marked line': [
      manifest(),
      file('a.js', 'v = "{1.0.0|1.1.0}";{| go();} // x-release-please-version'),
    ],
    'a version in code alone': [file('api.js', 'const version = "{1.0.0|1.1.0}";\n')],
    'a lockfile and a changelog': [file('yarn.lock', '{old|new}'), changelog],
    'an edit of the changelog': [file('CHANGELOG.md', '## 1.0.0\n{Teh|The} first.\n')],
    'a new changeset': [manifest(), { path: '.changeset/red-cats-run.md', after: 'A feature.' }],
  }),
)('no release: %s', (_, files) => {
  expect(isRelease(files)).toBe(false);
});

import { expect, test } from 'vitest';
import { findDrift } from '../../../src/formats/debug-log/environment/stack.ts';
import { suggestForFix } from '../../../src/formats/debug-log/suggest.ts';
import { loadVocabulary } from '../../../src/formats/debug-log/vocabulary.ts';
import { projectWith } from '../../support/samples.js';
import { emptyFolder } from '../../support/sandbox.js';

const MANIFEST =
  '{ "engines": { "node": ">=20" }, "dependencies": { "react": "^18.0.0" }, "devDependencies": { "eslint": "9" } }';

test.each([
  [
    'a.tsx',
    {
      'package.json': MANIFEST,
      'package-lock.json': '{ "packages": { "node_modules/react": { "version": "18.3.1" } } }',
    },
    'Node 20+, react 18.3.1',
    ['web'],
  ],
  [
    'a.ts',
    { 'package.json': MANIFEST, 'yarn.lock': 'react@^18.0.0:\n  version "18.2.0"\n' },
    'Node 20+, react 18.2.0',
    ['web'],
  ],
  [
    'web/a.ts',
    {
      'web/package.json': MANIFEST,
      'pnpm-lock.yaml': '      react:\n        specifier: ^18.0.0\n        version: 18.1.0\n',
    },
    'Node 20+, react 18.1.0',
    ['web'],
  ],
  [
    'a.py',
    {
      'package.json': MANIFEST,
      'pyproject.toml': '[project]\nrequires-python = ">=3.11"\ndependencies = ["httpx[cli]==0.27.0"]',
    },
    'Python 3.11+, httpx 0.27.0',
    ['cross-cutting'],
  ],
  [
    'a.go',
    {
      'go.mod':
        'module x\ngo 1.22\nrequire (\n\tgithub.com/jackc/pgx/v5 v5.5.0\n\tgolang.org/x/sys v0.1.0 // indirect\n)',
    },
    'Go 1.22, pgx 5.5.0',
    ['cross-cutting'],
  ],
  [
    'a.rs',
    {
      'Cargo.toml': '[package]\nrust-version = "1.75"\n[dependencies]\ntokio = { version = "1" }',
      'Cargo.lock': '[[package]]\nname = "tokio"\nversion = "1.36.0"',
    },
    'Rust 1.75, tokio 1.36.0',
    ['cross-cutting'],
  ],
  [
    'app/A.kt',
    {
      'build.gradle.kts': 'plugins { kotlin("android") version "1.9.25" }',
      'app/build.gradle': 'compileSdk 34',
    },
    'compileSdk 34, Kotlin 1.9.25',
    ['android', 'kotlin'],
  ],
  [
    'A.swift',
    {
      'Package.swift':
        '// swift-tools-version: 5.10\nplatforms: [.iOS(.v17)]\n.package(url: "https://example.com/a/Nuke.git", from: "12.1.0")',
    },
    'Swift 5.10, iOS 17+, Nuke 12.1.0',
    ['ios', 'swift'],
  ],
  [
    'a.py',
    { 'pyproject.toml': '[project]\ndependencies = ["flask==3.0.0"]' },
    'flask 3.0.0',
    ['cross-cutting', 'server'],
  ],
  ['a.rs', { 'Cargo.toml': '[dependencies]\nclap = "4.5.0"' }, 'clap 4.5.0', ['cross-cutting', 'cli']],
])('for %s', (file, files, environment, tracks) => {
  const folder = emptyFolder();
  for (const [path, text] of Object.entries(files)) folder.write(path, text);
  const facts = { files: [file], commits: [{ subject: 'fix: retries ignore the cache' }], scopes: [] };
  expect(suggestForFix(folder.dir, loadVocabulary(projectWith()), facts)).toEqual({
    environment,
    tags: [...tracks, 'Cache', 'Retry'],
  });
});

test('only another major version is drift', () => {
  const stack = [
    { name: 'next', version: '15.0.1' },
    { name: 'react', version: '19.0.0' },
    { name: 'Node', version: '18', isFloor: true },
  ];
  expect(findDrift('Next.js 14.2, React 19.1, Node 20.12', stack)).toBe(
    'written for next 14; the project uses 15.0.1',
  );
  expect(findDrift('React Native 0.74, Redis 7', stack)).toBeUndefined();
});

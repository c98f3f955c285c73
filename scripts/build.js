// Bundles src/ into dist/: a folder that needs nothing but Node, so that `install` can copy it under .git.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { toJsonSchema } from '@valibot/to-json-schema';
import { build } from 'esbuild';

const root = join(dirname(fileURLToPath(import.meta.url)), '..');
const dist = join(root, 'dist');
const require = createRequire(import.meta.url);

// Most runs need none of these. Each becomes a file of its own, loaded when one of its exports is first used.
const ON_DEMAND = [
  '@secretlint/core',
  '@secretlint/secretlint-rule-preset-recommend',
  'enquirer',
  'execa',
  'iconv-lite',
  'jsonc-parser',
  'picocolors',
  'picomatch',
  'proper-lockfile',
  'simple-git',
  'smol-toml',
  'std-env',
  'string-width',
  'yaml',
];
// Exports that the source uses and that a look at the library does not list.
const HIDDEN_EXPORTS = { enquirer: ['Select'], 'iconv-lite': ['encode', 'decode'] };
// Code that loghooks never reaches, by the package that imports it.
const UNREACHED = {
  cosmiconfig: /^(import-fresh|parse-json|js-yaml)$/, // its own loaders
  commander: /^node:child_process$/, // commands that are programs of their own
  'secretlint-rule-preset-recommend': /^\.\/index-BDnqZat0\.js$/, // its reader for .p12 files
};
const MCP_SDK = 'vendor-mcp-sdk.cjs';
// The commands that the API runs, among those of the formats.
const API_COMMANDS = /debug-log[\\/]commands[\\/](index|add)\.ts$/;

const fileOf = (name) => `vendor-${name.replace(/^@|secretlint-rule-/g, '').replace('/', '-')}.cjs`;

const shared = {
  absWorkingDir: root,
  bundle: true,
  alias: { '@secretlint/profiler': './scripts/stubs/profiler.js', debug: './scripts/stubs/debug.cjs' },
  define: { 'process.env.LOGHOOKS_BUILD': JSON.stringify(hashSource()) },
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  mainFields: ['module', 'main'],
  minify: true,
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
  supported: { 'dynamic-import': false },
};

rmSync(dist, { recursive: true, force: true });
const results = await Promise.all([
  buildProgram('src/cli/main.ts', 'main'),
  // A hook's time goes mostly into loading code, so the hooks get a bundle without the commands.
  buildProgram('src/cli/main.ts', 'hooks', withoutCommands()),
  buildProgram('src/index.ts', 'index', withoutCommands(API_COMMANDS)),
  // Only `loghooks mcp` loads this. As ES modules, the SDK and zod leave out what the server does not use.
  build({
    ...shared,
    entryPoints: ['src/mcp/sdk.ts'],
    outfile: `dist/${MCP_SDK}`,
    plugins: [withoutElicitation()],
  }),
  build({
    ...shared,
    entryPoints: ['src/cli/launcher.ts'],
    outfile: 'dist/loghooks.cjs',
    target: 'node12',
    minify: false,
    banner: { js: '#!/usr/bin/env node' },
  }),
  ...ON_DEMAND.map((name) =>
    build({
      ...shared,
      stdin: { contents: `module.exports = require('${name}')`, resolveDir: root },
      outfile: `dist/${fileOf(name)}`,
      plugins: [unreached()],
    }),
  ),
]);
for (const name of readdirSync(dist).filter((each) => each.endsWith('.cjs'))) {
  const code = toAscii(readFileSync(join(dist, name), 'utf8'));
  // The launcher ties each code cache to this hash.
  writeFileSync(join(dist, name), `${code}// ${createHash('sha256').update(code).digest('hex')}`);
}
chmodSync(join(dist, 'loghooks.cjs'), 0o755);
copyFileSync(join(root, 'node_modules/husky/husky'), join(dist, 'husky'));
await writeSchema();
writeDeclarations();
writeLicences(results.flatMap((result) => Object.keys(result.metafile.inputs)));

function buildProgram(entry, name, ...plugins) {
  return build({
    ...shared,
    entryPoints: [entry],
    outfile: `dist/${name}.cjs`,
    // husky copies its shell script from beside its own code.
    define: { ...shared.define, 'import.meta.url': 'importMeta.url' },
    banner: {
      js: "const importMeta = { get url() { return require('node:url').pathToFileURL(__filename) } };",
    },
    // For the stacks that LOGHOOKS_DEBUG prints. The API leaves its errors to the caller.
    sourcemap: name !== 'index' && 'external',
    sourcesContent: false,
    plugins: [...plugins, rawText(), unreached(), onDemand(), asciiSource()],
  });
}

/** Leaves out what only a command loads: the command line, and each format's commands, set-up and health check. */
function withoutCommands(kept) {
  return {
    name: 'without-commands',
    setup({ onResolve }) {
      onResolve({ filter: /^\.\/[\w/-]+\.ts$/ }, ({ path, kind, resolveDir }) => {
        if (kind !== 'dynamic-import' || kept?.test(join(resolveDir, path))) return undefined;
        const isCommand = /^\.\/(program|commands(\/[\w-]+)?|install|health|merge)\.ts$/.test(path);
        return isCommand || basename(resolveDir) === 'commands'
          ? { path, namespace: 'unreached' }
          : undefined;
      });
    },
  };
}

/** The SDK brings Ajv to check what a user fills into a server's form, and this server shows none. */
function withoutElicitation() {
  return {
    name: 'without-elicitation',
    setup({ onResolve }) {
      onResolve({ filter: /\/ajv-provider\.js$/ }, () => ({
        path: join(root, 'scripts/stubs/ajv-provider.js'),
      }));
    },
  };
}

/** Changes with anything that could change how a log is parsed. */
function hashSource() {
  const hash = createHash('sha256').update(readFileSync(join(root, 'package.json')));
  for (const name of readdirSync(join(root, 'src'), { recursive: true }).sort())
    if (name.endsWith('.ts')) hash.update(readFileSync(join(root, 'src', name)));
  return hash.digest('hex').slice(0, 16);
}

/** esbuild leaves patterns as they are written, and one character beyond ASCII makes the whole file slow to decode. */
function toAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Escapes before bundling, since doing it afterwards would move the columns that the source map names. */
function asciiSource() {
  return {
    name: 'ascii-source',
    setup({ onLoad }) {
      onLoad({ filter: /\.(ts|[cm]?js)$/, namespace: 'file' }, ({ path }) => ({
        contents: toAscii(readFileSync(path, 'utf8')),
        loader: 'default',
      }));
    },
  };
}

function rawText() {
  return {
    name: 'raw-text',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
        path: resolve(resolveDir, path.slice(0, -4)).slice(root.length),
        namespace: 'raw',
      }));
      onLoad({ filter: /./, namespace: 'raw' }, ({ path }) => ({
        contents: readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n'),
        loader: 'text',
      }));
    },
  };
}

function unreached() {
  return {
    name: 'unreached',
    setup({ onResolve, onLoad }) {
      for (const [name, filter] of Object.entries(UNREACHED)) {
        onResolve({ filter }, ({ path, importer }) =>
          importer.includes(name) ? { path, namespace: 'unreached' } : undefined,
        );
      }
      onResolve({ filter: /^os$/ }, ({ importer }) =>
        importer.includes('cosmiconfig') ? { path: join(root, 'scripts/stubs/os.cjs') } : undefined,
      );
      onLoad({ filter: /./, namespace: 'unreached' }, () => ({ contents: 'module.exports = {}' }));
    },
  };
}

function onDemand() {
  return {
    name: 'on-demand',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\.\/sdk\.ts$/ }, () => ({ path: `./${MCP_SDK}`, external: true }));
      onResolve({ filter: /^\.\/vendor-/ }, ({ path }) => ({ path, external: true }));
      onResolve({ filter: new RegExp(`^(${ON_DEMAND.join('|')})$`) }, ({ path }) => ({
        path,
        namespace: 'lazy',
      }));
      onLoad({ filter: /./, namespace: 'lazy' }, async ({ path }) => {
        const library = await import(path);
        const names = new Set([
          ...Object.keys(library),
          ...Object.keys(library.default ?? {}),
          ...(HIDDEN_EXPORTS[path] ?? []),
        ]);
        names.delete('default');
        // A library that is one function.
        if (names.size === 0)
          return { contents: `export default (...args) => require('./${fileOf(path)}').default(...args)` };
        const getters = [...names].map(
          (name) => `get ${JSON.stringify(name)}() { return load()[${JSON.stringify(name)}] }`,
        );
        return {
          contents: `let library; const load = () => library ??= require('./${fileOf(path)}'); module.exports = { ${getters.join(',')} }`,
        };
      });
    },
  };
}

async function writeSchema() {
  const outfile = join(dist, 'schema.cjs');
  const contents = "import './src/formats/index.ts'; export * from './src/core/config/schema.ts';";
  await build({
    ...shared,
    stdin: { contents, resolveDir: root },
    outfile,
    plugins: [rawText(), onDemand()],
    logLevel: 'error',
  });
  const schema = toJsonSchema(require(outfile).configSchema(), { errorMode: 'ignore' });
  rmSync(outfile);
  writeFileSync(join(dist, 'schema.json'), `${JSON.stringify({ title: 'loghooks', ...schema }, null, 2)}\n`);
}

/** The API's types all come from one file, and are joined with its functions. */
function writeDeclarations() {
  const folder = join(dist, 'types');
  const flags = [
    '--ignoreConfig',
    '--noCheck',
    '--noResolve',
    '--declaration',
    '--emitDeclarationOnly',
    '--outDir',
    folder,
  ];
  const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [tsc, ...flags, 'src/index.ts', 'src/core/results.ts'], {
    cwd: root,
    stdio: 'inherit',
  });
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const api = read('index.d.ts').replace(/^(?:import|export type \*) .*\n/gm, '');
  writeFileSync(join(dist, 'index.d.cts'), read('core/results.d.ts') + api);
  rmSync(folder, { recursive: true });
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...folders].sort().flatMap((folder) => {
    if (!existsSync(join(root, folder, 'package.json'))) return [];
    const { name, version, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
    const file = readdirSync(join(root, folder)).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(root, folder, file), 'utf8').trim() : ''}`;
  });
  writeFileSync(
    join(dist, 'LICENSES.txt'),
    `loghooks\n\n${readFileSync(join(root, 'LICENSE'), 'utf8')}\nThe libraries in this bundle.\n\n${notices.join('\n\n-----\n\n')}\n`,
  );
}

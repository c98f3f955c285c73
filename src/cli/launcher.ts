// The package's `bin`. It must parse on any Node, so that an old one gets an answer and not a syntax error.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

const HASH_LENGTH = 64;
const WARM_RUNS = 3;
const loaded = new Map<string, { exports: unknown }>();

if (Number.parseInt(process.versions.node, 10) >= 20)
  load(process.argv[2] === 'hook' ? './hooks.cjs' : './main.cjs');
else process.exitCode = runOnNodeOfInstall();

/** `require`, with the bundle's own files compiled from a cache: compiling them is a quarter of a hook's time. */
function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const module = loaded.get(name) ?? { exports: {} };
  if (!loaded.has(name)) {
    loaded.set(name, module);
    const filename = join(__dirname, name);
    compile(filename).runInThisContext()(module.exports, load, module, filename, __dirname);
  }
  return module.exports;
}

/** V8 compiles a function on its first call, so each command has a cache of its own, saved when its first runs end. */
function compile(filename: string): Script {
  const source = readFileSync(filename);
  // The build writes ASCII alone, which is quickest to decode as Latin-1.
  const code = `(function (exports, require, module, __filename, __dirname) {${source.toString('latin1')}\n})`;
  const name = /^(?:(?:hook|dl) )?[a-z-]{1,20}/
    .exec(process.argv.slice(2, 4).join(' '))?.[0]
    .replace(' ', '-');
  if (!name || process.env.LOGHOOKS_PROBE) return new Script(code, { filename });
  const cacheFile = join(__dirname, 'cache', `${basename(filename, '.cjs')}.${name}`);
  // V8 checks only the source's length, so the build ends each file with its hash. It also accepts, and crashes on,
  // the cache of another Node release: https://github.com/nodejs/node/issues/62781
  const stamp = Buffer.concat([source.subarray(-HASH_LENGTH), Buffer.from(`${process.version}\n`)]);
  const cache = attempt(() => readWhole(cacheFile));
  const cachedData = cache?.subarray(0, stamp.length).equals(stamp)
    ? cache.subarray(stamp.length + 1)
    : undefined;
  const script = new Script(code, cachedData ? { filename, cachedData } : { filename });
  const runs = cachedData && !script.cachedDataRejected ? (cache?.[stamp.length] ?? 0) : 0;
  if (runs < WARM_RUNS)
    process.once('exit', () =>
      save(cacheFile, () => [stamp, Buffer.of(runs + 1), script.createCachedData()]),
    );
  return script;
}

/**
 * V8 crashes on a damaged cache, so the file holds it twice. At start-up, comparing the halves takes a fraction of
 * the time of a checksum in JavaScript, or of loading node:crypto or node:zlib for theirs.
 */
function readWhole(path: string): Buffer | undefined {
  const bytes = readFileSync(path);
  const half = bytes.subarray(0, bytes.length >>> 1);
  return half.equals(bytes.subarray(half.length)) ? half : undefined;
}

/** A cache that cannot be written, as in a read-only install, only costs time. */
function save(path: string, content: () => Buffer[]): void {
  const [folder, staged] = [dirname(path), `${path}.${process.pid}`];
  const isFolder = (each: string) => attempt(() => statSync(each).isDirectory());
  attempt(() => {
    if (isFolder(path)) rmSync(path, { recursive: true });
    if (isFolder(folder) === false) rmSync(folder);
    // Not recursively: an uninstall may just have removed this copy.
    if (!existsSync(folder)) mkdirSync(folder);
    const parts = content();
    writeFileSync(staged, Buffer.concat([...parts, ...parts]));
    renameSync(staged, path);
  });
  attempt(() => rmSync(staged, { force: true }));
}

/** A project may pin an old Node on PATH. The one that ran the install is new enough. */
function runOnNodeOfInstall(): number {
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const common = process.env.LOGHOOKS_COMMON_DIR;
  const file = common ? join(common, 'loghooks', 'node') : join(__dirname, '..', 'node');
  const node = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  if (node && node !== process.execPath && existsSync(node))
    return spawnSync(node, process.argv.slice(1), { stdio: 'inherit' }).status ?? 2;
  console.error(`loghooks: Node.js ${process.versions.node} is too old. Install Node.js 20 or later.`);
  return 2;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

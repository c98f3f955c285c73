// The package's `bin`. It must parse on any Node, so that an old one gets an answer and not a syntax error.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

const HASH_LENGTH = 64;
const WARM_RUNS = 3;
const loaded = new Map<string, { exports: unknown }>();

if (Number.parseInt(process.versions.node, 10) >= 20) load('./main.cjs');
else process.exitCode = runOnRememberedNode();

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
  const code = `(function (exports, require, module, __filename, __dirname) {${source.toString()}\n})`;
  const name = /^(?:(?:hook|dl) )?[a-z-]{1,20}/
    .exec(process.argv.slice(2, 4).join(' '))?.[0]
    .replace(' ', '-');
  if (!name || process.env.LOGHOOKS_PROBE) return new Script(code, { filename });
  const cacheFile = join(__dirname, 'cache', `${basename(filename, '.cjs')}.${name}`);
  // V8 checks only the source's length. The build ends each file with its hash.
  const stamp = source.subarray(-HASH_LENGTH);
  const cache = attempt(() => readFileSync(cacheFile));
  const cachedData = cache?.subarray(0, HASH_LENGTH).equals(stamp)
    ? cache.subarray(HASH_LENGTH + 1)
    : undefined;
  const script = new Script(code, cachedData ? { filename, cachedData } : { filename });
  const runs = cachedData && !script.cachedDataRejected ? (cache?.[HASH_LENGTH] ?? 0) : 0;
  if (runs < WARM_RUNS)
    process.once('exit', () =>
      save(cacheFile, () => Buffer.concat([stamp, Buffer.of(runs + 1), script.createCachedData()])),
    );
  return script;
}

/** A cache that cannot be written, as in a read-only install, only costs time. */
function save(path: string, content: () => Buffer): void {
  const staged = `${path}.${process.pid}`;
  attempt(() => {
    // Not recursively: an uninstall may just have removed this copy.
    if (!existsSync(dirname(path))) mkdirSync(dirname(path));
    writeFileSync(staged, content());
    renameSync(staged, path);
  });
  attempt(() => rmSync(staged, { force: true }));
}

/** A project may pin an old Node on PATH. The one that ran the install is new enough. */
function runOnRememberedNode(): number {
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

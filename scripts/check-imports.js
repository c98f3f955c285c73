// Fails if an import points up the layers, or if code outside a format's folder names that format.
// Biome's noImportCycles covers cycles between files.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A folder may import only from those after it. */
const LAYERS = [
  'mcp',
  'index.ts',
  'formats',
  'cli',
  'hooks',
  'install',
  'write',
  'read',
  'gate',
  'core',
  'git',
  'system',
];
const REGISTRY = 'formats/index.ts';
const ENTRY_POINTS = ['index.ts', 'cli/main.ts'];
/** The one import that points up: the server is built on the API, and a command has to start it. */
const SERVER = { command: 'cli/mcp.ts', entry: 'mcp/server.ts' };

const source = process.argv[2] ?? fileURLToPath(new URL('../src', import.meta.url));
const files = readdirSync(source, { recursive: true })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => /(?<!\.d)\.ts$/.test(name));
const faults = [];
for (const file of files) {
  if (!LAYERS.includes(file.split('/')[0])) faults.push(`${file}: its folder is not among the layers`);
  const text = readFileSync(join(source, file), 'utf8');
  for (const [, name] of text.matchAll(/(?:from |import |import\()'(\.[^']+)'/g)) {
    const fault = findFault(file, posix.join(posix.dirname(file), name));
    if (fault) faults.push(`${file}: ${fault}`);
  }
}
console.log(faults.join('\n') || `The imports of ${files.length} files point one way.`);
process.exitCode = faults.length > 0 ? 1 : 0;

function findFault(file, target) {
  const [layer, format] = file.split('/');
  const [targetLayer, targetFormat] = target.split('/');
  if (targetLayer === '..' || file === REGISTRY) return undefined;
  if (target === REGISTRY && ENTRY_POINTS.includes(file)) return undefined;
  if (file === SERVER.command && target === SERVER.entry) return undefined;
  if (targetLayer === 'formats' && (layer !== 'formats' || format !== targetFormat))
    return `names a format, by importing ${target}`;
  return LAYERS.indexOf(targetLayer) < LAYERS.indexOf(layer)
    ? `imports ${target}, which is above it`
    : undefined;
}

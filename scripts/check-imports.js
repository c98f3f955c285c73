// Fails if an import points up the layers, or if code above the formats names one where it should use the interface.
// Biome's noImportCycles covers cycles between files.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A folder may import only from those after it. */
const LAYERS = [
  'cli.ts',
  'launcher.ts',
  'commands',
  'hooks',
  'doctor',
  'install',
  'ci',
  'upkeep',
  'rewrites',
  'debug-log',
  'drafting',
  'recall',
  'store',
  'gate',
  'lint',
  'links',
  'project',
  'environment',
  'formats',
  'terminal',
  'config',
  'git',
  'files',
  'base',
];
const KNOW_NO_FORMAT = ['gate', 'lint', 'links', 'rewrites', 'store', 'hooks'];
const DO_NO_IO = ['formats', 'base'];

const source = process.argv[2] ?? fileURLToPath(new URL('../src', import.meta.url));
const files = readdirSync(source, { recursive: true })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => /(?<!\.d)\.ts$/.test(name));
const faults = files.flatMap((file) => {
  const imports = readFileSync(join(source, file), 'utf8').matchAll(
    /^import (type )?(?:[^']*from )?'([^']+)'|import\('([^']+)'\)/gm,
  );
  const own = LAYERS.includes(file.split('/')[0]) ? [] : [`${file}: its folder is not among the layers`];
  return [
    ...own,
    ...[...imports].flatMap(([, isType, plain, lazy]) => findFault(file, plain ?? lazy, isType) ?? []),
  ];
});
console.log(faults.join('\n') || `The imports of ${files.length} files point one way.`);
process.exitCode = faults.length > 0 ? 1 : 0;

function findFault(file, name, isType) {
  const [layer] = file.split('/');
  const target = name.startsWith('.') ? posix.join(posix.dirname(file), name) : name;
  const [targetLayer] = target.split('/');
  if (
    DO_NO_IO.includes(layer) &&
    !isType &&
    /^(?:node:(?:fs|child_process)|execa|(?:git|files|terminal)\/)/.test(target)
  )
    return `${file}: ${layer} does no I/O, but imports ${target}`;
  if (!name.startsWith('.') || targetLayer === '..') return undefined;
  if (LAYERS.indexOf(targetLayer) < LAYERS.indexOf(layer))
    return `${file}: imports ${target}, which is above it`;
  if (KNOW_NO_FORMAT.includes(layer) && /^formats\/(?!shared\/)[^/]+\//.test(target))
    return `${file}: names a format, by importing ${target}`;
  return undefined;
}

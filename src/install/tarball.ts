import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { bin, description, engines, license, main, name, types } from '../../package.json';
import { must } from '../system/collections.ts';
import { readBytes } from '../system/read-files.ts';
import { VERSION } from '../system/version.ts';
import { programFiles, programFolder } from './runtime.ts';

const BLOCK = 512;
/** The time that npm gives every file that it packs, in 1985. Some tools refuse one before 1980. */
const FIXED_TIME = 499_162_500;

/**
 * The running program as an npm package, before compression. Every copy of one build gives the same bytes, which
 * `npm pack` could not do without npm and the source. It has no scripts and no dependencies.
 */
export function packProgram(): { tar: Buffer; fileName: string } {
  const manifest = { name, version: VERSION, description, license, bin, main, types, engines };
  const entries = [entry('package.json', Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`))];
  for (const file of programFiles().filter((each) => !each.endsWith('.map')))
    entries.push(entry(`dist/${file}`, must(readBytes(join(programFolder(), file)))));
  const tar = Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]);
  // Package managers cache a tarball by its path, so two builds of one version must not share a name.
  const build = createHash('sha256').update(tar).digest('hex').slice(0, 8);
  return { tar, fileName: `loghooks-${VERSION}-${build}.tgz` };
}

/** One file in the ustar format: https://pubs.opengroup.org/onlinepubs/9799919799/utilities/pax.html */
function entry(path: string, content: Buffer): Buffer {
  const header = Buffer.alloc(BLOCK);
  const writeOctal = (value: number, offset: number, digits: number) =>
    header.write(`${value.toString(8).padStart(digits, '0')}\0`, offset);
  header.write(`package/${path}`, 0, 100);
  writeOctal(path === bin.loghooks ? 0o755 : 0o644, 100, 7);
  writeOctal(0, 108, 7); // owner
  writeOctal(0, 116, 7); // group
  writeOctal(content.length, 124, 11);
  writeOctal(FIXED_TIME, 136, 11);
  header.fill(' ', 148, 156); // the checksum, which counts as spaces in its own sum
  header.write('0', 156); // a regular file
  header.write('ustar\x0000', 257);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  writeOctal(checksum, 148, 6);
  return Buffer.concat([header, content, Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)]);
}

// Runs the copy of loghooks that is packed in this folder: node .loghooks/run.cjs <command>
// After cloning, `node .loghooks/run.cjs install` sets up the git hooks. `loghooks install` wrote this file.
const fs = require('node:fs');
const path = require('node:path');

function main() {
  const names = fs.readdirSync(__dirname).filter((name) => /^loghooks-.*\.tgz$/.test(name));
  if (names.length !== 1) throw new Error(`it must hold one loghooks-*.tgz, and it holds ${names.length}`);
  const tarball = fs.readFileSync(path.join(__dirname, names[0]));
  // Each release has its own folder, since two worktrees may be on different ones.
  const folder = path.resolve(gitFolder(), 'loghooks', 'vendored', path.basename(names[0], '.tgz'));
  if (!isUnpacked(tarball, folder)) unpack(tarball, folder);
  return path.join(folder, 'package', 'dist', 'loghooks.cjs');
}

function gitFolder() {
  if (process.env.LOGHOOKS_COMMON_DIR) return process.env.LOGHOOKS_COMMON_DIR;
  const root = path.dirname(__dirname);
  const options = { cwd: root, encoding: 'utf8', stdio: 'pipe' };
  const git = require('node:child_process').spawnSync('git', ['rev-parse', '--git-common-dir'], options);
  if (git.status !== 0) throw new Error('git is missing, or this is not a git repository');
  return path.resolve(root, git.stdout.replace(/\r?\n$/, ''));
}

function isUnpacked(tarball, folder) {
  const [source, program] = ['source.tgz', 'package/dist/loghooks.cjs'].map((name) => path.join(folder, name));
  return fs.existsSync(program) && fs.existsSync(source) && fs.readFileSync(source).equals(tarball);
}

// The format is ustar: https://pubs.opengroup.org/onlinepubs/9799919799/utilities/pax.html
function unpack(tarball, folder) {
  const tar = require('node:zlib').gunzipSync(tarball);
  const files = new Map();
  for (let at = 0; tar[at]; ) {
    const field = (start, length) => tar.toString('utf8', at + start, at + start + length).split('\0')[0];
    const [name, size] = [field(0, 100), Number.parseInt(field(124, 12), 8)];
    if (!(size >= 0)) throw new Error('the tarball is damaged');
    if (/^package(\/\w[\w.-]*)+$/.test(name) && Number(field(156, 1)) === 0)
      files.set(name, tar.subarray(at + 512, at + 512 + size));
    at += 512 + Math.ceil(size / 512) * 512;
  }
  if (!files.has('package/dist/loghooks.cjs')) throw new Error('the tarball holds no loghooks');
  // Hooks may run at the same time. Each file appears whole, and source.tgz, which marks the copy as ready, is last.
  for (const [name, bytes] of [...files, ['source.tgz', tarball]]) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(`${file}.${process.pid}.tmp`, bytes);
    fs.renameSync(`${file}.${process.pid}.tmp`, file);
  }
}

let program;
try {
  program = main();
} catch (error) {
  console.error(`loghooks: the copy in .loghooks/ could not run: ${error.message}.`);
  console.error('If the tarball was changed by mistake, restore it: git checkout HEAD -- .loghooks');
  console.error('To go on without loghooks, put LOGHOOKS=0 before the git command.');
  // A check that cannot run fails. A hook after a commit, or of a coding agent, never does.
  process.exitCode = process.argv[2] === 'hook' && !process.argv[3].startsWith('pre-') ? 0 : 2;
}
if (program) require(program);

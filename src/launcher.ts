// The package's `bin`. It must parse on any Node, so that an old one gets an answer and not a syntax error.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

if (Number.parseInt(process.versions.node, 10) >= 20) require(join(__dirname, 'main.cjs'));
else process.exitCode = runOnRememberedNode();

/** A project may pin an old Node on PATH. The one that ran the install is new enough. */
function runOnRememberedNode(): number {
  const common = process.env.LOGHOOKS_COMMON_DIR;
  const file = common ? join(common, 'loghooks', 'node') : join(__dirname, '..', 'node');
  const node = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  if (node && node !== process.execPath && existsSync(node)) {
    return spawnSync(node, process.argv.slice(1), { stdio: 'inherit' }).status ?? 2;
  }
  console.error(`loghooks: Node.js ${process.versions.node} is too old. Install Node.js 20 or later.`);
  return 2;
}

// Scores fix detection against labelled commits: one {"fix": boolean, "message": string} per line.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

function fail(message) {
  console.error(message);
  process.exit(2);
}

function readCommits(path) {
  let text;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    fail(`Cannot read ${path}: ${error.message}`);
  }
  return text.split('\n').flatMap((line, index) => {
    if (!line.trim()) return [];
    try {
      const { fix, message } = JSON.parse(line);
      if (typeof fix === 'boolean' && typeof message === 'string') return [{ fix, message }];
    } catch {
      // Reported below, like a line of the wrong shape.
    }
    return fail(`${path}:${index + 1}: expected {"fix": boolean, "message": string}`);
  });
}

async function loadFixKind() {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../src/core/commit-message.ts', import.meta.url))],
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
  });
  const code = Buffer.from(outputFiles[0].contents).toString('base64');
  return (await import(`data:text/javascript;base64,${code}`)).fixKind;
}

const percent = (part, whole) => (whole ? `${((100 * part) / whole).toFixed(1)}%` : 'n/a');

function report(name, commits, isFix) {
  const flagged = commits.filter(({ message }) => isFix(message));
  const found = flagged.filter(({ fix }) => fix).length;
  const fixes = commits.filter(({ fix }) => fix).length;
  const wrong = flagged.length - found + (fixes - found);
  console.log(
    `${name.padEnd(22)}${String(commits.length).padStart(6)} messages` +
      `  accuracy ${percent(commits.length - wrong, commits.length)}` +
      `  precision ${percent(found, flagged.length)}  recall ${percent(found, fixes)}`,
  );
}

if (process.argv.length !== 3) fail('Usage: node scripts/score-fixes.js <labelled-commits.jsonl>');

const commits = readCommits(process.argv[2]);
const fixKind = await loadFixKind();
const detect = (message) => fixKind({ subject: message.trimStart().split(/\r?\n/, 1)[0], message }) !== 'no';

// Every third message is held out. Tune the rules on the others only.
const tuning = commits.filter((_, index) => index % 3 !== 2);
const heldOut = commits.filter((_, index) => index % 3 === 2);

report('tuning', tuning, detect);
report('held-out', heldOut, detect);
report('held-out, word "fix"', heldOut, (message) => /fix/i.test(message));

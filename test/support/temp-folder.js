import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Vitest's global set-up: every sandbox of a run lies in one folder, which goes when the run ends. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'loghooks-tests-'));
  process.env.LOGHOOKS_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

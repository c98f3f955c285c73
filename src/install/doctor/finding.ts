import { join, resolve } from 'node:path';
import type { Finding } from '../../core/setup.ts';
import { command, shellQuote } from '../../system/command.ts';
import { realPath } from '../../system/read-files.ts';

/** What one check saw: its findings, or when it has none, a few words on what is healthy. */
export interface Checked {
  healthy?: string;
  findings: Finding[];
}

/** A repair copies the loghooks that runs it, so it is spelled as this one, and never as an older copy under .git. */
export function repairCommand(): string {
  const spelled = command('doctor --fix');
  const self = realPath(resolve(process.argv[1] ?? ''));
  return /^(?:npx )?loghooks /.test(spelled) || self.endsWith(join('runtime', 'loghooks.cjs'))
    ? spelled
    : `node ${shellQuote(self)} doctor --fix`;
}

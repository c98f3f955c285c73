import { realPath, relativeTo } from '../../system/read-files.ts';
import { programFile, programSpeller } from '../../core/program-name.ts';
import type { Finding } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { command } from '../../system/command.ts';
import { withRunContext } from '../../system/run-context.ts';

/** What one check saw: its findings, or when it has none, a few words on what is healthy. */
export interface CheckResult {
  healthy?: string;
  findings: Finding[];
}

export function errorFinding(check: string, message: string, remedy: string): Finding {
  return { check, severity: 'error', message, remedy };
}

export function warningFinding(check: string, message: string, remedy: string): Finding {
  return { check, severity: 'warning', message, remedy };
}

/** A repair copies the loghooks that runs it, so it is spelled as this one, and never as an older copy in the repository. */
export function repairCommand(repo: Repo, name = 'doctor --fix'): string {
  const isCopy = [repo.root, repo.commonDir].some((folder) => relativeTo(realPath(folder), programFile()));
  return withRunContext({ spellProgram: programSpeller(repo, isCopy) }, () => command(name));
}

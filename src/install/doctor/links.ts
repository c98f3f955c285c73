import { citedBy, findObjects } from '../../core/links/citations.ts';
import { resolveRecords } from '../../core/links/resolve.ts';
import type { Project } from '../../core/project.ts';
import { readCitingRecords } from '../../core/records/index.ts';
import type { Finding } from '../../core/setup.ts';
import { findUnreachable, shasOf, shortSha } from '../../git/commits.ts';
import { isShallow } from '../../git/repo.ts';
import { isDefined } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { plural } from '../../system/text.ts';
import { describeLost } from '../../write/rewrites/relink.ts';
import type { CheckResult } from './finding.ts';
import { warningFinding } from './finding.ts';

/** Citations that lead nowhere, or only by their fingerprints. One that a squash accounts for is healthy. */
export async function checkLinks(project: Project): Promise<CheckResult> {
  const records = await readCitingRecords(project);
  const findings: Finding[] = [];
  const warn = (message: string, remedy: string) => findings.push(warningFinding('links', message, remedy));
  if (isShallow(project.repo)) {
    const cited = records.flatMap(citedBy);
    const unknown = cited.length - (await findObjects(project, cited)).size;
    if (unknown > 0)
      warn(
        `This is a shallow clone, so loghooks cannot verify ${plural(unknown, 'citation')} of older commits.`,
        'git fetch --unshallow',
      );
    return { findings };
  }
  const resolutions = await resolveRecords(project, records);
  for (const { cited, sha, how } of resolutions) {
    if (sha && (how === 'fingerprint' || how === 'contents'))
      warn(
        `${cited.record.path} cites ${cited.sha}, which was rewritten as ${shortSha(sha)}.`,
        command('relink'),
      );
  }
  const lost = resolutions.filter(({ sha }) => !sha);
  const lingering = shasOf(lost.map(({ old }) => old).filter(isDefined));
  const onNoBranch = await findUnreachable(project, lingering, ['--branches', '--remotes', '--tags']);
  for (const resolution of lost.filter(({ old }) => !old || onNoBranch.has(old.sha)))
    warn(
      `${describeLost(resolution)} Cite another commit, or remove the citation.`,
      command('relink --dry-run'),
    );
  if (resolutions.length === 0 || findings.length > 0) return { findings };
  return { healthy: `${plural(resolutions.length, 'citation')} resolved`, findings };
}

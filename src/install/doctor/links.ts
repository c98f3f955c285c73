import { citedBy, findObjects } from '../../core/links/cited.ts';
import { resolveRecords } from '../../core/links/resolve.ts';
import type { Project } from '../../core/project.ts';
import { readCitingRecords } from '../../core/records/index.ts';
import type { Finding } from '../../core/setup.ts';
import { findUnreachable } from '../../git/commits.ts';
import { isShallow } from '../../git/repo.ts';
import { command } from '../../system/command.ts';
import { plural } from '../../system/text.ts';
import { describeLost } from '../../write/rewrites/relink.ts';
import type { Checked } from './finding.ts';

/** Citations that lead nowhere, or only by their fingerprints. One that a squash accounts for is healthy. */
export async function checkLinks(project: Project): Promise<Checked> {
  const records = await readCitingRecords(project);
  const finding = (message: string, remedy: string): Finding => ({
    check: 'links',
    severity: 'warning',
    message,
    remedy,
  });
  if (isShallow(project.repo)) {
    const cited = records.flatMap(citedBy);
    const unknown = cited.length - (await findObjects(project, cited)).size;
    const message = `This is a shallow clone, so loghooks cannot verify ${plural(unknown, 'citation')}.`;
    return { findings: unknown > 0 ? [finding(message, 'git fetch --unshallow')] : [] };
  }
  const resolutions = await resolveRecords(project, records);
  const lost = resolutions.filter(({ sha }) => !sha);
  const nowhere = await findUnreachable(
    project,
    lost.flatMap(({ old }) => old?.sha ?? []),
    ['--branches', '--remotes', '--tags'],
  );
  const findings = [
    ...resolutions
      .filter(({ how }) => how === 'fingerprint' || how === 'contents')
      .map(({ cited, sha }) =>
        finding(
          `${cited.record.path} cites ${cited.sha}, which was rewritten as ${sha?.slice(0, 7)}.`,
          command('relink'),
        ),
      ),
    ...lost
      .filter(({ old }) => !old || nowhere.has(old.sha))
      .map((resolution) =>
        finding(
          `${describeLost(resolution)} Cite another commit, or remove the citation.`,
          command('relink --dry-run'),
        ),
      ),
  ];
  const healthy =
    resolutions.length > 0 && findings.length === 0
      ? { healthy: `${plural(resolutions.length, 'citation')} resolved` }
      : {};
  return { ...healthy, findings };
}

import { TRIVIA_KINDS } from '../../core/config/schema.ts';
import type { Project } from '../../core/project.ts';
import { shortSha } from '../../git/commits.ts';
import { listSome } from '../../system/text.ts';
import { missingCommits, type Verdict } from '../verdict.ts';
import { findTrivia } from './find.ts';

const MAX_EXAMINED = 200;
const MAX_NAMED = 3;

/** Says which missing commits would pass with more kinds in `gate.exempt`, and what to put in the config. */
export async function exemptHintLines(project: Project, verdict: Verdict): Promise<string[]> {
  const listed = project.config.gate.exempt;
  if (TRIVIA_KINDS.every((kind) => listed.includes(kind))) return [];
  const missing = missingCommits(verdict);
  const trivial = await findTrivia(project, missing.slice(-MAX_EXAMINED), TRIVIA_KINDS);
  if (trivial.size === 0) return [];
  const wanted = new Set([...listed, ...[...trivial.values()].flat()]);
  const kinds = TRIVIA_KINDS.filter((kind) => wanted.has(kind)).map((kind) => `"${kind}"`);
  const shas = [...trivial.keys()].map(({ sha }) => shortSha(sha));
  return [
    `With gate.exempt, ${listSome(shas, MAX_NAMED)} would need no record.`,
    `Set it in the config:  "gate": { "exempt": [${kinds.join(', ')}] }`,
  ];
}

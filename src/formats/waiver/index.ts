import template from '../../../templates/waiver.md?raw';
import { commitsToCite } from '../../core/facts.ts';
import type { Draft, FormatDefinition, LogEdit, LogFile, ParsedLog } from '../../core/format.ts';
import { findFingerprints, formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { collect } from '../../core/lint/problems.ts';
import { findFreePath, locateFileRecord, parseDocument } from '../../core/markdown/document.ts';
import { citationsIn, yamlCommitList } from '../../core/markdown/frontmatter.ts';
import { proseOf } from '../../core/markdown/lines.ts';
import { escapeProse, hasNoWords, unescapeProse } from '../../core/markdown/prose.ts';
import { fill, plural } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';

const ROOT = '.loghooks/waivers';

/** Waivers are no log of the user's, but they cite commits like one, so they are linted and relinked like one. */
export const waiver: FormatDefinition = {
  name: 'waiver',
  role: 'waiver',
  pathspecs: [ROOT],
  open: () => ({
    label: 'waiver',
    roots: [ROOT],
    owns: (path) => path.startsWith(`${ROOT}/`) && path.endsWith('.md'),
    recognises: () => true,
    strictCitations: true,
    parse,
    writtenBy: 'skip',
    questions: () => [{ key: 'reason', label: 'Why does this need no entry?', required: true }],
    compose,
  }),
};

function parse(file: LogFile): ParsedLog {
  const { path, text } = file;
  const document = parseDocument(file);
  const { frontmatter, lines } = document;
  const commits = frontmatter?.fields.get('commits');
  const citations = citationsIn(text, commits);
  const reason = unescapeProse(proseOf(lines));
  const record = {
    log: 'waiver',
    ...locateFileRecord(document),
    title: 'Waived',
    date: /\d{4}-\d\d-\d\d/.exec(path)?.[0] ?? '',
    reason,
    lessons: '',
    files: [],
    citations,
    fingerprints: findFingerprints(lines),
  };
  const problems = () =>
    collect(path, (error) => {
      const fault = frontmatter?.error;
      if (fault)
        error(fault.line, 'frontmatter', `This waiver cannot be read: ${fault.message}. Correct it.`);
      else if (citations.length === 0 && !(commits?.shape === 'flow' && commits.values.length === 0))
        error(
          1,
          'empty-field',
          'This waiver cites no commit. List the SHAs under "commits" in its frontmatter.',
        );
      if (hasNoWords(reason))
        error(1, 'empty-section', 'This waiver gives no reason. Write one below the frontmatter.');
    });
  return { ...file, records: [record], problems };
}

function compose({ facts, answers, read }: Draft): LogEdit {
  const { commits, now } = facts;
  const text = fill(template, {
    commitList: yamlCommitList(commitsToCite(facts).map((commit) => commit.short)),
    fingerprints: facts.isInCommit ? '' : `${formatFingerprints(commits)}\n\n`,
    reason: escapeProse(answers.reason ?? ''),
  });
  // Neither the name nor the commit's message holds a SHA: a rebase would leave it stale.
  const stem = `${ROOT}/${localDate(now)}-${commits[0].fingerprint.patch.slice(0, 6) || 'empty'}`;
  const title = `waive ${commits.length === 1 ? commits[0].summary : plural(commits.length, 'commit')}`;
  return { path: findFreePath(stem, read), title, apply: () => text };
}

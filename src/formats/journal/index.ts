import type { Draft, LogEdit, LogFormat } from '../../core/format.ts';
import { formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { codeSpan } from '../../core/markdown/prose.ts';
import { DETAILS, LESSONS, listOf, MOTIVATION, NEXT } from '../../core/questions.ts';
import { unique } from '../../system/collections.ts';
import { capitalise } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';
import { checkJournal } from './check.ts';
import { hasAnchor } from './header.ts';
import { findSection, JOURNAL, LINK_PREFIX, parseJournal, toRecord } from './parse.ts';
import { addToDay, findDay, formatBullet, openJournal } from './write.ts';

const NO_NEXT_STEP = 'Nothing noted.';

export function journal(): LogFormat {
  return {
    name: 'journal',
    label: 'journal',
    role: 'work',
    roots: [JOURNAL],
    owns: (path) => path === JOURNAL,
    isCompanion: (path) => path.startsWith('docs/assets/devlog/'),
    recognises(file) {
      const parsed = parseJournal(file);
      return hasAnchor(parsed) || parsed.days.some((day) => findSection(day, 'What I did'));
    },
    parse(file) {
      const parsed = parseJournal(file);
      const records = parsed.days.map((day) => toRecord(parsed, day));
      for (const record of records)
        record.nextSteps = record.nextSteps?.filter((step) => step !== NO_NEXT_STEP) ?? [];
      return { ...file, records, problems: () => checkJournal(parsed) };
    },
    questions: (facts) => [
      { ...MOTIVATION, label: 'Goal: what were you after?' },
      {
        key: 'change',
        label: 'What I did',
        long: true,
        initial: facts?.commits.map(({ summary }) => capitalise(summary)).join('\n'),
      },
      { ...DETAILS, label: 'Decisions / Why' },
      { ...LESSONS, label: 'Problems / Fixes' },
      NEXT,
    ],
    compose,
  };
}

function compose({ facts, answers }: Draft): LogEdit {
  const date = localDate(facts.now);
  const one = (key: string) => (answers[key] ? [formatBullet(answers[key])] : []);
  const changes = listOf(answers, 'change');
  const isListed = changes.map(capitalise).includes(capitalise(answers.title ?? ''));
  const did = unique([isListed ? [] : (answers.title ?? []), changes].flat());
  const numbers = [answers.pr ?? facts.pr, answers.issue ?? facts.issue].flatMap((number) =>
    number ? `#${number}` : [],
  );
  const cited = [...facts.commits.map(({ short }) => codeSpan(short)), ...numbers].join(', ');
  const apply = (text?: string) => {
    const opened = openJournal(text);
    // The format wants a Next in every entry, and loghooks has none to offer.
    const fallback = findSection(findDay(opened, date), 'Next') ? [] : [formatBullet(NO_NEXT_STEP)];
    return addToDay(opened, date, {
      Goal: one('motivation'),
      'What I did': (did.length > 0 ? did : [facts.title]).map((item) => formatBullet(item)),
      'Decisions / Why': one('details'),
      'Problems / Fixes': one('lessons'),
      Next: answers.next ? one('next') : fallback,
      Links: [`- ${LINK_PREFIX} ${cited}\n${formatFingerprints(facts.commits).replace(/^/gm, '  ')}`],
    });
  };
  return { path: JOURNAL, title: answers.title ?? facts.title, apply };
}

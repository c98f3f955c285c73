import { commitsToCite } from '../../core/facts.ts';
import type { Draft, FormatDefinition, LogEdit, OpenedFormat } from '../../core/format.ts';
import { formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { codeSpan } from '../../core/markdown/prose.ts';
import { DETAILS, LESSONS, listOf, MOTIVATION, NEXT } from '../../core/questions.ts';
import { unique } from '../../system/collections.ts';
import { capitalise, compare } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';
import { checkJournal } from './check.ts';
import { hasAnchor } from './header.ts';
import { bulletText, findSection, JOURNAL, LINK_PREFIX, parseJournal, toRecord } from './parse.ts';
import { addToDay, findDay, formatBullet, openJournal } from './write.ts';

const NO_NEXT_STEP = 'Nothing noted.';

export const journal: FormatDefinition = {
  name: 'journal',
  role: 'work',
  pathspecs: [JOURNAL],
  commands: { journal: async () => (await import('./commands.ts')).defineJournal },
  open,
};

function open(): OpenedFormat {
  return {
    label: 'journal',
    roots: [JOURNAL],
    owns: (path) => path === JOURNAL,
    isCompanion: (path) => path.startsWith('docs/assets/devlog/'),
    recognises(file) {
      // The opening lines settle it for nearly every journal, however long.
      if (hasAnchor(parseJournal({ ...file, text: file.text.slice(0, 1000) }))) return true;
      const parsed = parseJournal(file);
      return hasAnchor(parsed) || parsed.days.some((day) => findSection(day, 'What I did'));
    },
    parse(file) {
      const parsed = parseJournal(file);
      const records = parsed.days.map((day) => toRecord(parsed, day));
      return { ...file, records, problems: () => checkJournal(parsed) };
    },
    openSteps(file) {
      const days = parseJournal(file).days.sort((a, b) => compare(a.date, b.date));
      const bullets = findSection(days.at(-1), 'Next')?.bullets ?? [];
      return bullets.map(bulletText).filter((step) => step !== NO_NEXT_STEP);
    },
    questions: (facts) => [
      { ...MOTIVATION, label: 'Goal: what were you after?' },
      {
        key: 'change',
        label: 'What I did',
        long: true,
        isExtra: true,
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
  const bulletFor = (key: string) => (answers[key] ? [formatBullet(answers[key])] : []);
  const changes = listOf(answers, 'change');
  const isListed = changes.map(capitalise).includes(capitalise(answers.title ?? ''));
  const did = unique(isListed || answers.title === undefined ? changes : [answers.title, ...changes]);
  const numbers = [answers.pr ?? facts.pr, answers.issue ?? facts.issue].filter(Boolean);
  const commits = commitsToCite(facts);
  const cited = [...commits.map(({ short }) => codeSpan(short)), ...numbers.map((each) => `#${each}`)];
  const fingerprints = formatFingerprints(commits, 'definition');
  const apply = (text?: string) => {
    const opened = openJournal(text);
    // The format wants a Next in every entry, and loghooks has none to offer.
    const fallback = findSection(findDay(opened, date), 'Next') ? [] : [formatBullet(NO_NEXT_STEP)];
    return addToDay(opened, date, {
      Goal: bulletFor('motivation'),
      'What I did': (did.length > 0 ? did : [facts.title]).map((item) => formatBullet(item)),
      'Decisions / Why': bulletFor('details'),
      'Problems / Fixes': bulletFor('lessons'),
      Next: answers.next ? bulletFor('next') : fallback,
      Links: cited.length > 0 ? [`- ${LINK_PREFIX} ${cited.join(', ')}\n\n${fingerprints}`.trimEnd()] : [],
    });
  };
  return { path: JOURNAL, title: answers.title ?? facts.title, apply };
}

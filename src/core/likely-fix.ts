/** Judges a commit message that has no conventional-commit type. */

/** Commits that fix something say so early; the cap bounds the cost of a pasted log. */
const MAX_CHARS = 4000;

/** Whole words from space-separated lists (`\s` joins a phrase). Keep repeats bounded, for linear time. */
const anyOf = (...lists: string[]): string => `\\b(?:${lists.join(' ').replaceAll(' ', '|')})\\b`;
const words = (...lists: string[]): RegExp => new RegExp(anyOf(...lists));

const FIX = anyOf('(?:bug|hot|quick)?fix(?:e[sd]|ing|ups?)?');
const FIX_WORD = new RegExp(FIX);

/** Things that get "fixed" without any change in behaviour. */
const COSMETIC = anyOf(
  'typos? spelling misspell(?:ed|ings?) grammar wording comments? commentary',
  '(?:java|js)?docs? docstrings? documentation readme changelog',
  '(?:check|code)?style formatting indent(?:ation)? whitespaces? cosmetics?',
  '(?:es|ts|js|py|cpp|go)?lint(?:er|ing)? pep8 flake8 rubocop warnings?',
);

const COSMETIC_WORD = new RegExp(COSMETIC);

/** "Fix a few typos", "style fixes": the two must be close, and in the same clause. */
const COSMETIC_FIX = new RegExp(
  `${FIX}:?(?: (?!(?:and|in|when|with|on) )[\\w'-]{1,20}){0,3} ${COSMETIC}|${COSMETIC} ${FIX}`,
  'g',
);

/** "Fixed" as an adjective repairs nothing. */
const ADJECTIVE = /\b(?:a fixed|fixed[ -](?:width|size|length|point|height|rate))\b/g;

/** Names of failures, which people rarely write down except when removing one. */
const FAILURE = words(
  'crash(?:e[sd]|ing)? segfaults? oops(?:es)? panics? hangs? deadlocks? lockups? npes?',
  'leak(?:s|ed|ing)? corrupt(?:s|ed|ion)? (?:over|under)flows? regressions?(?!\\stest)',
  'race\\sconditions? racy use.after.free double.free off.by.one out.of.bounds?',
  'null\\s?pointer infinite\\s(?:loop|recursion) divi(?:de|sion)\\sby\\szero',
);

/** Words that call the old behaviour wrong, or the new one right. "Bug 123" is any kind of ticket. */
const FAULT = words(
  'bugs?(?![\\s:=#]{0,3}(?:\\d|none)) buggy broken? wrong(?:ly)? incorrect(?:ly)? erroneous(?:ly)? bogus',
  'mistake(?:s|nly)? accidental(?:ly)? forgot(?:ten)? fails failing',
  'correct(?:s|ed|ing|ly)? proper(?:ly)? repair(?:s|ed)? unbreak work\\s?around',
  "(?:does|did)(?:\\snot|n't)\\swork not\\sworking",
);

/** Repairs that name the remedy and leave the fault unsaid. */
const REMEDY = words('missing prevents? revert(?:s|ed)?');

/** In a body, "fix" is often an aside ("callers are fixed up"), so it must be what the commit claims. */
const FIX_CLAIM = new RegExp(
  `(?:^[\\s*+-]{0,8}|[.:;,)] {1,2}|${anyOf('this patch commit which should to and bug')} )${FIX}`,
  'm',
);

/** Trailers that projects reserve for defects. */
const BUG_TRAILER = /^(?:closes-bug: |fixes: [0-9a-f]{7})/m;

/** Links and other trailers hold words that the author did not choose. */
const NOISE = /https?:\/\/\S+|^(?:[a-z-]{1,20}-(?:by|id)|cc): .*/gm;

/** A forge's merge subject says only where the change came from; the next line is its title. */
const MERGE = /^merge (?:pull request|branch) /;

export function readsLikeFix(message: string): boolean {
  const text = message.slice(0, MAX_CHARS).toLowerCase().trim();
  // Underscores become spaces so that a branch named `fix_login` counts.
  const lines = text
    .replace(NOISE, '')
    .replace(/\bfix_|_fix\b/g, ' fix ')
    .split('\n')
    .filter((line) => line.trim());
  const titleLines = MERGE.test(text) ? 2 : 1;
  const rawSubject = lines.slice(0, titleLines).join('\n');
  const subject = withoutNonFixes(rawSubject);
  const body = withoutNonFixes(lines.slice(titleLines).join('\n'));

  if (FIX_WORD.test(subject) || FAILURE.test(subject) || BUG_TRAILER.test(text)) return true;
  // The weaker signs below do not count when the subject is about docs or style.
  if (COSMETIC_WORD.test(rawSubject)) return false;
  // These words are too common in explanations to count in the body.
  if (FAULT.test(subject) || REMEDY.test(subject)) return true;
  return FIX_CLAIM.test(body) || FAILURE.test(body);
}

function withoutNonFixes(text: string): string {
  return text.replace(COSMETIC_FIX, ' ').replace(ADJECTIVE, ' ');
}

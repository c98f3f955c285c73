import type { Facts } from '../../core/facts.ts';
import type { Answers } from '../../core/questions.ts';
import { isTestFile } from '../../core/test-paths.ts';
import { readBySha, shasOf } from '../../git/commits.ts';
import { readDiffs } from '../../git/diffs.ts';
import type { RepoRoot } from '../../git/run.ts';

// These only choose where a list starts. The author confirms the choice, and nothing is written from a guess.

/** What a fix says about itself. */
export interface Clues {
  messages: string;
  files: string[];
  added: string;
  removed: string;
}

const MAX_DIFF_LENGTH = 20_000;
const CONFIG_FILE = /\.(?:json|ya?ml|toml|ini|gradle|lock)$|\.config\.|(?:^|\/)(?:Dockerfile|Makefile)$/;

// The first pattern that matches wins, so the more specific come first.
const WORDS: Record<'severity' | 'category', Record<string, RegExp>> = {
  severity: {
    Security: /\b(?:security|vulnerab\w+|xss|csrf|cve|sql injection|traversal|unauthori[sz]ed)\b/,
    'Flaky Test': /\bflak(?:y|e|es|iness)\b/,
    Incident: /\b(?:incident|outage|downtime|data loss)\b/,
    ANR: /\banr\b|\bnot responding\b/,
    'Build Error':
      /\b(?:(?:build|compil\w+) (?:\w+ )?(?:fail|error|broke)\w*|(?:not|n't|to) (?:build|compile))\b/,
    'Runtime Crash':
      /\b(?:crash\w*|panic\w*|segfault\w*|exceptions?|threw|throws?|(?:type|key|attribute|reference)error)\b/,
    'Perf Regression': /\b(?:slow\w*|latency|performance|quadratic|out of memory)\b/,
    'Runtime Warning': /\bwarnings?\b/,
    'UX Regression': /\b(?:flicker\w*|misaligned|overlap\w*|layout|scroll\w*)\b/,
  },
  category: {
    'Hydration Mismatch': /\bhydrat\w+/,
    'Race Condition': /\b(?:races?|racy|deadlock\w*|concurren\w+|at the same time)\b/,
    'Off-By-One': /\boff.by.one\b|\bout of (?:bounds|range)\b/,
    'Null or Unchecked Access': /\b(?:null\w*|nil|undefined|nonetype|npe|unwrap\w*)\b/,
    'Main Thread Block': /\b(?:main|ui) thread\b|\bevent loop\b/,
    'Scope Leak': /\bleak\w*/,
    'API Deprecation': /\bdeprecat\w+/,
    'API Change': /\b(?:breaking change|api change\w*|upgrade[ds]?)\b/,
    'Type Coercion': /\b(?:coerc\w+|nan|parse(?:int|float)|as a string|truthy|falsy)\b/,
    'Syntax Error': /\bsyntax ?error\b/,
    'LLM Hallucination or Assumption': /\bhallucinat\w+/,
    'Config or Build': /\b(?:config\w*|environment variable|dockerfile|webpack|tsconfig)\b/,
  },
};

/** Code that a fix of each category tends to add. */
const ADDED_CODE: Record<string, RegExp> = {
  'Race Condition': /\b(?:[Mm]utex|synchronized|atomic)\b|\.[Ll]ock\(/g,
  'Null or Unchecked Access':
    /\?\.|\?\?|[!=]==? ?(?:null|nil|undefined)\b|\bis (?:not )?None\b|\b(?:guard|if) let\b/g,
  'Off-By-One': /[+-] ?1\b/g,
  'Type Coercion': /\b(?:Number|parseInt|parseFloat|int|float)\(/g,
};

export async function readClues(repo: RepoRoot, { commits, files }: Facts): Promise<Clues> {
  const shas = shasOf(commits);
  const [diffs, whole] = await Promise.all([readDiffs(repo, shas), readBySha(repo, shas, false)]);
  const changes = [...diffs.values()].flatMap((diff) => [...diff.values()]);
  const side = (name: 'added' | 'removed') =>
    changes
      .flatMap((change) => change[name])
      .join('\n')
      .slice(0, MAX_DIFF_LENGTH);
  return {
    messages: whole.map(({ message }) => message).join('\n'),
    files,
    added: side('added'),
    removed: side('removed'),
  };
}

/** The choice that the author's answers suggest, else their commit message, else the diff. */
export function guess(field: 'severity' | 'category', answers: Answers, clues: Clues): string | undefined {
  const said = field === 'severity' ? [answers.symptom, answers.context] : [answers.context, answers.symptom];
  for (const text of [...said, clues.messages]) {
    const lower = text?.slice(0, MAX_DIFF_LENGTH).toLowerCase() ?? '';
    const match = Object.entries(WORDS[field]).find(([, pattern]) => pattern.test(lower));
    if (match) return match[0];
  }
  return field === 'category' ? guessCategory(clues) : undefined;
}

function guessCategory({ files, added, removed }: Clues): string | undefined {
  const isAll = (fits: (file: string) => boolean) => files.length > 0 && files.every(fits);
  if (isAll(isTestFile)) return 'Test Infrastructure';
  if (isAll((file) => CONFIG_FILE.test(file))) return 'Config or Build';
  const withLessThan = (code: string) => code.replace(/([<>])=/g, '$1');
  if (added !== removed && withLessThan(added) === withLessThan(removed)) return 'Off-By-One';
  const count = (code: string, pattern: RegExp) => code.match(pattern)?.length ?? 0;
  return Object.entries(ADDED_CODE).find(
    ([, pattern]) => count(added, pattern) > count(removed, pattern),
  )?.[0];
}

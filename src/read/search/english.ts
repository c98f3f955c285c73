import { stem } from 'porter2';
import { memoize } from '../../system/collections.ts';

/** Words that a question needs for its grammar, and that say nothing of its subject. */
export const STOP_WORDS = new Set(
  `a about after again all also am an and any anybody anyone anything are aren as at be because been before being but by can could
  couldn d did didn do does doesn doing don done else ever for from get gets getting got had happen happened happens has
  hasn have haven having he her here him his how i if in instead into is isn it its just know ll m made make makes may me
  might much must my no nor not of on or our ours please re really reason s shall she should shouldn so some somebody
  someone something still such t than that the their them then there these they this those to too us use used uses using
  ve very was wasn we were weren what when where whether which while who whom whose why will with won would wouldn you
  your`.split(/\s+/),
);

// Short forms that programmers write in place of the word.
const ABBREVIATIONS = new Map(
  Object.entries({
    app: 'application',
    arg: 'argument',
    auth: 'authentication',
    cert: 'certificate',
    config: 'configuration',
    db: 'database',
    dep: 'dependency',
    dir: 'directory',
    doc: 'documentation',
    env: 'environment',
    js: 'javascript',
    k8s: 'kubernetes',
    lib: 'library',
    msg: 'message',
    param: 'parameter',
    perf: 'performance',
    postgres: 'postgresql',
    prod: 'production',
    repo: 'repository',
  }),
);

/** What the forms of a word share, as "retry", "retries" and "retried" do. Other languages stay as they are. */
export const stemOf = memoize((word: string) => (/^[a-z]+$/.test(word) ? stem(word) : word));

/** The stems that mean the same as this word's, itself first. */
export function stemsLike(word: string): string[] {
  const own = stemOf(word);
  const pair = [...ABBREVIATIONS].map((forms) => forms.map(stemOf)).find((stems) => stems.includes(own));
  return [own, ...(pair ?? []).filter((other) => other !== own)];
}

import { fullestShas } from '../../core/links/citations.ts';
import type { Records } from '../../core/records/index.ts';
import { wordsOf } from '../../read/lines/code.ts';
import type { Ranked } from '../../read/relevant.ts';
import { unique } from '../../system/collections.ts';
import { listSome } from '../../system/text.ts';
import { fieldOf } from './parse.ts';
import { entryOf } from './parts.ts';

// Words that most errors have, whatever their cause.
const COMMON =
  /^(?:an?|the|and|or|of|to|in|on|at|is|are|was|were|be|for|with|by|from|as|it|not?|has|have|when|while|cannot|can|could|failed|fails?|error|exception|uncaught|unhandled|caused|fatal|panic|warning|traceback|most|recent|call|last|java|lang|(?:type|value|runtime|assertion|reference|key)(?:error|exception)|\d{1,2})$/;
// An error's class or code, such as QuotaExceededError, ECONNRESET or TS2345.
const NAME = /^(?:[A-Z]\w+(?:Error|Exception)|E[A-Z]{4,}|[A-Z]+_[A-Z_]+|[A-Z]+\d{3,})$/;
const MAX_LINES = 40;

/** The entries whose Symptom has the words of one of an error's lines. Scores compare with those of a matching path. */
export function findBySymptom(records: Records, errorLines: readonly string[]): Ranked[] {
  const errors = errorLines.slice(0, MAX_LINES).map(distinctiveWords);
  const wanted = unique(errors.flatMap((words) => [...words.keys()]));
  const found: Ranked[] = [];
  for (const record of records.all()) {
    const text = record.text.toLowerCase();
    const entry = wanted.some((word) => text.includes(word)) && entryOf(record);
    const symptom = distinctiveWords(entry ? fieldOf(entry, 'Symptom') : '');
    const [best] = errors.map((error) => compareWords(error, symptom)).sort((a, b) => b.score - a.score);
    if (!best?.score) continue;
    const reason = `its Symptom has the error's words: ${listSome(best.shared, 8)}`;
    found.push({ record, reason, score: best.score, path: '', commits: fullestShas(record) });
  }
  return found;
}

/** Each in lower case, with its spelling. */
function distinctiveWords(text: string): Map<string, string> {
  const words = new Map(wordsOf(text).map((word) => [word.toLowerCase(), word]));
  return new Map([...words].filter(([word]) => !COMMON.test(word)));
}

function compareWords(error: Map<string, string>, symptom: Map<string, string>) {
  const shared = [...error].filter(([word]) => symptom.has(word)).map(([, spelled]) => spelled);
  const share = shared.length / Math.min(error.size, symptom.size);
  const isMatch = shared.some((word) => NAME.test(word)) || (shared.length >= 2 && share >= 0.6);
  return { shared, score: isMatch ? 50 + 40 * share + 20 * (shared.length / error.size) : 0 };
}

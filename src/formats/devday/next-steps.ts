import { unescapeProse } from '../../core/markdown/prose.ts';
import { fold, oneLine } from '../../system/text.ts';
import { daysBetween } from '../../system/time.ts';
import { type DevDay, fieldText, findPart } from './parse.ts';

const LONG_CARRIED_DAYS = 3;
const CARRIED = / ⚠️? carried for \d+ days$/;

/** The items under Next Steps, by their words, and whether each is ticked off. */
function listedSteps(day: DevDay): Map<string, { text: string; done: boolean }> {
  const steps: ReturnType<typeof listedSteps> = new Map();
  for (const line of findPart(day, 'Next Steps')?.lines ?? []) {
    const [, box, rest = ''] = /^(?:[-*+]|\d+\.)\s+(?:\\?\[([ xX])\]\s+)?(.+)/.exec(line.text) ?? [];
    const text = unescapeProse(rest.replace(CARRIED, ''));
    if (text && !line.fenced) steps.set(fold(text), { text, done: box?.toLowerCase() === 'x' });
  }
  return steps;
}

/** A day's next steps that are not ticked off. */
export function openSteps(day: DevDay): Map<string, string> {
  const listed = listedSteps(day);
  const noted = day.checkpoints
    .map((checkpoint) => oneLine(fieldText(checkpoint, 'Next step')))
    .filter(Boolean);
  const all = [...[...listed.values()].map(({ text }) => text), ...noted];
  const notDone = all.filter((text) => !findListed(listed, fold(text))?.done);
  return new Map(notDone.map((text) => [fold(text), text]));
}

/** What a day's report should list: what the day before left open, and its own. `earlier` has the newest first. */
export function stepsToList(day: DevDay, earlier: readonly DevDay[]): { text: string; mark: string }[] {
  const history = earlier.map((each) => ({ date: each.date, open: openSteps(each) }));
  const listed = listedSteps(day);
  return [...new Map([...(history[0]?.open ?? []), ...openSteps(day)])]
    .filter(([key]) => !findListed(listed, key))
    .map(([key, text]) => {
      const end = history.findIndex(({ open }) => !open.has(key));
      const since = history.slice(0, end === -1 ? undefined : end).at(-1)?.date ?? day.date;
      const days = daysBetween(since, day.date) + 1;
      return { text, mark: days >= LONG_CARRIED_DAYS ? ` ⚠️ carried for ${days} days` : '' };
    });
}

/** A step with a remark after it is still that step, because people add one as they tick it off. */
function findListed(listed: ReturnType<typeof listedSteps>, key: string) {
  const addsRemark = (other: string) =>
    other.startsWith(key) && /^\s?[^\p{L}\p{N}\s]/u.test(other.slice(key.length));
  return listed.get(key) ?? [...listed].find(([other]) => addsRemark(other))?.[1];
}

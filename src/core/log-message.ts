import { unique } from '../system/collections.ts';
import { fill, oneLine, truncate } from '../system/text.ts';
import { MARKED_TICKET, TICKET, ticketIn, ticketOf, type Work } from './ticket.ts';

const MAX_SUBJECT_LENGTH = 100;
const PREFIX = /^(\w+)(\([^()]*\))?!?: /;
const SEPARATORS = String.raw`[ \t:,/|–—-]*`;

type Place = 'start' | 'afterType' | 'scope' | 'end' | 'body';

/** A place for the ticket, and how it is written there, as in `[{ticket}]`. */
type Placement = [place: Place, mark: string];

const USUAL_PLACEMENTS: Placement[] = [
  ['start', '{ticket}'],
  ['afterType', '{ticket}'],
  ['end', '({ticket})'],
  ['start', '{ticket}:'],
  ['start', '[{ticket}]'],
  ['afterType', '[{ticket}]'],
  ['scope', '{ticket}'],
  ['end', '[{ticket}]'],
  ['end', '{ticket}'],
  ['body', 'Refs: {ticket}'],
];

/** Fills a template. After a conventional prefix, the title is shaped to pass commitlint's preset. */
export function fillMessage(template: string, title: string, work: Work, ticket = ticketOf(work)): string {
  const values = { ticket: ticket ?? '', branch: work.branch ?? '' };
  const empty = Object.entries(values).filter(([, value]) => !value);
  const kept = empty.reduce((text, [slot]) => withoutSlot(text, slot), template);
  // A title that came from the work's subject would say the ticket a second time.
  const isRepeat = (mark: string) => subjectOf(kept).includes('{ticket}') && ticketIn(mark) === ticket;
  const words = title.replace(new RegExp(MARKED_TICKET, 'gi'), (mark) =>
    isRepeat(mark.toUpperCase()) ? '' : mark,
  );
  let text = oneLine(words).replace(/\.+$/, '');
  if (new RegExp(`${PREFIX.source}\\{title\\}`).test(withoutSlot(kept, 'ticket')))
    text = text.replace(/^\p{Lu}[\p{L}\d]*/u, (word) => word.toLowerCase());
  const room = MAX_SUBJECT_LENGTH - fill(kept.replace(/\n.*/s, ''), { ...values, title: '' }).length;
  return `${fill(kept, { ...values, title: truncate(text, Math.max(20, room)) || 'add an entry' })}\n`;
}

/** The messages to try when a hook refuses the template's: the ticket where the work has it, then in the usual places. */
export function ticketMessages(template: string, title: string, work: Work): string[] {
  const plain = withoutSlot(template, 'ticket');
  const messages: string[] = [];
  const own = work.commits.map(placementIn).findLast(Boolean);
  if (own) {
    // A hook that knows the form of the work's subject may allow no scope, or not ours.
    const bases = own.placement[0] === 'body' ? [plain] : [plain, withoutScope(plain)];
    for (const base of bases)
      messages.push(fillMessage(placeTicket(base, own.placement), title, work, own.ticket));
  }
  const ticket = ticketOf(work) ?? own?.ticket;
  for (const placement of ticket ? USUAL_PLACEMENTS : [])
    messages.push(fillMessage(placeTicket(plain, placement), title, work, ticket));
  return unique(messages);
}

/** Whether the template, or a retry with a ticket, can give this subject. A template with no fixed text fits nothing. */
export function fitsTemplate(template: string, subject: string): boolean {
  const plain = withoutSlot(template, 'ticket');
  if (subjectOf(withoutSlot(withoutSlot(plain, 'branch'), 'title')) === '') return false;
  const places = unique(USUAL_PLACEMENTS.map(([place]) => place)).filter((place) => place !== 'body');
  const retried = [plain, withoutScope(plain)].flatMap((base) =>
    places.map((place) => placeTicket(base, [place, '{mark}'])),
  );
  const slots = { title: '.+', branch: String.raw`\S+`, ticket: TICKET, mark: MARKED_TICKET };
  return [template, plain, ...retried]
    .flatMap((form) => [form, withoutSlot(form, 'branch')])
    .map((form) => subjectOf(form).replace(/\{(?:title|branch|ticket|mark)\}|([^\w\s])/g, escapeSign))
    .some((pattern) => new RegExp(`^${fill(pattern, slots)}$`).test(oneLine(subject)));
}

function escapeSign(match: string, sign?: string): string {
  return sign ? `\\${sign}` : match;
}

/** As git reads it: the first paragraph, on one line. */
function subjectOf(message: string): string {
  return oneLine(message.trim().replace(/\n\s*\n.*/s, ''));
}

function withoutScope(template: string): string {
  return template.replace(PREFIX, '$1: ');
}

/** Takes a slot out, with the brackets, the separator or the line of the body that is only there for it. */
function withoutSlot(template: string, name: string): string {
  const slot = String.raw`\{${name}\}`;
  const inBrackets = new RegExp(String.raw`[[(][^[\](){}\n]*${slot}[^[\](){}\n]*[\])]`, 'g');
  const ownLine = new RegExp(String.raw`\n[^{\n]*${slot}[^{\n]*$`, 'gm');
  const atEdge = new RegExp(
    String.raw`(?<=^|[[(])${SEPARATORS}${slot}${SEPARATORS}|${SEPARATORS}${slot}${SEPARATORS}(?=$|[\])])`,
    'gm',
  );
  const between = new RegExp(`(${SEPARATORS})${slot}(${SEPARATORS})`, 'g');
  return template
    .replace(inBrackets, `{${name}}`)
    .replace(ownLine, '')
    .replace(atEdge, '')
    .replace(between, (_, before: string, after: string) => (before.trim() ? before : after || before))
    .trimEnd();
}

/** A template with no conventional prefix has no scope, and its start stands in for the place after the type. */
function placeTicket(template: string, [place, mark]: Placement): string {
  if (place === 'body') return `${template}\n\n${mark}`;
  if (place === 'end') return template.replace(/$/m, ` ${mark}`);
  if (place === 'start' || !PREFIX.test(template)) return `${mark} ${template}`;
  return template.replace(PREFIX, place === 'scope' ? `$1(${mark}): ` : `$&${mark} `);
}

/** Where a commit has its ticket: in the subject, or on a line of its own such as `Jira: ABC-123`. */
function placementIn({ subject, message }: Work['commits'][number]) {
  const forms: [Place, string, string][] = [
    ['start', subject, `^(${MARKED_TICKET})`],
    ['scope', subject, String.raw`^\w+\((${TICKET})\)`],
    ['afterType', subject.replace(PREFIX, ''), `^(${MARKED_TICKET})`],
    ['end', subject, `(${MARKED_TICKET})$`],
    ['body', message, String.raw`\n((?:[\w-]+:? )?${MARKED_TICKET})$`],
  ];
  for (const [place, text, pattern] of forms) {
    const mark = new RegExp(pattern, 'm').exec(text)?.[1];
    const ticket = mark && ticketIn(mark);
    if (ticket) return { ticket, placement: [place, mark.replace(ticket, '{ticket}')] satisfies Placement };
  }
  return undefined;
}

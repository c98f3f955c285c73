import { type Conventional, parseSubject } from '../core/commit-message.ts';
import { MARKED_TICKET } from '../core/ticket.ts';

const LEADING_TICKETS = new RegExp(`^(?:${MARKED_TICKET} *)+`);

/**
 * The parts of a subject, for filling in a record. Tickets may stand before the type, and stay in the summary:
 * `[ABC-123] feat: x` reads like `feat: [ABC-123] x`.
 */
export function readSubject(subject: string): Conventional {
  const tickets = LEADING_TICKETS.exec(subject)?.[0] ?? '';
  const parts = parseSubject(subject.slice(tickets.length));
  return { ...parts, summary: tickets + parts.summary };
}

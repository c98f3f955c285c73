import { wrap } from '../system/terminal/layout.ts';
import { proseWidth, style } from '../system/terminal/output.ts';

/** The warning under a record that may no longer hold. There is none without a reason. */
export function staleLines(reason: string | undefined): string[] {
  return reason ? wrap(`May be stale: ${reason}`, proseWidth(), '  ').map((line) => style.yellow(line)) : [];
}

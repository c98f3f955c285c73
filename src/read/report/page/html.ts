// The page as one file. The project's text is only in its JSON, and the script and the styles are the same in every page.
import { createHash } from 'node:crypto';
import style from '../../../../templates/report/page.css?raw';
import template from '../../../../templates/report/page.html?raw';
import script from '../../../../templates/report/page.js?raw';
import { redact } from '../../../core/lint/secrets.ts';
import { render } from '../../../system/terminal/output.ts';
import { fill } from '../../../system/text.ts';
import type { Page } from './collect.ts';

export async function pageHtml(page: Page): Promise<string> {
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
  return fill(template, { policy, style, script, data: await toSafeJson(page) });
}

/** A page gets passed around, and holds notes and ignored logs that no hook has scanned, so secrets are blanked. */
async function toSafeJson(page: Page): Promise<string> {
  const texts = new Set<string>();
  JSON.stringify(page, (_, value: unknown) => {
    if (typeof value === 'string') texts.add(value);
    return value;
  });
  // As for a terminal, this replaces the control characters and those that reorder the text around them.
  const split = Array.from(texts, (text) => ({ text, lines: render(text, false).split('\n') }));
  const blanked = await redact(split.flatMap(({ lines }) => lines));
  const safe = new Map<unknown, string>();
  let at = 0;
  for (const { text, lines } of split) {
    safe.set(text, blanked.slice(at, at + lines.length).join('\n'));
    at += lines.length;
  }
  // With no `<`, nothing can end the element or open a comment in it: https://html.spec.whatwg.org/#restrictions-for-contents-of-script-elements
  return JSON.stringify(page, (_, value: unknown) => safe.get(value) ?? value).replaceAll('<', '\\u003c');
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

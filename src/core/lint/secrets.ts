import { lintSource } from '@secretlint/core';
import { rules } from '@secretlint/secretlint-rule-preset-recommend';
import { tick } from '../../system/terminal/progress.ts';
import { commonStart, lineAt, oneLine, splitLines } from '../../system/text.ts';
import type { LogFile } from '../format.ts';
import type { Problem } from './problems.ts';
import { messageText } from './problems.ts';
import { findTokens, type TokenSpan } from './tokens.ts';

export const ALLOW_MARK = 'loghooks:allow-secret';

export interface Secret {
  line: number;
  /** Such as "GitHub token". Never any part of the secret. */
  kind: string;
}

// Scanning in overlapping windows keeps the cost linear, whatever secretlint's patterns do on a long line.
const WINDOW = 16_384;
const OVERLAP = 8192;
const KINDS: Record<string, string> = {
  aws: 'an AWS credential',
  gcp: 'a Google Cloud key',
  npm: 'an npm token',
  slack: 'a Slack token',
  basicauth: 'a password in a URL',
  openai: 'an OpenAI key',
  anthropic: 'an Anthropic key',
  linear: 'a Linear key',
  privatekey: 'a private key',
  sendgrid: 'a SendGrid key',
  shopify: 'a Shopify token',
  github: 'a GitHub token',
  '1password': 'a 1Password token',
  'database-connection-string': 'a database password',
};

/** The secrets on the lines of a text that none of its earlier versions has. */
export async function findSecrets(text: string, earlier: readonly string[] = []): Promise<Secret[]> {
  // Logs grow at the end, so most of a long one need not be looked at. The margin keeps a key's BEGIN line in view.
  const start =
    earlier.length > 0
      ? text.slice(0, Math.max(0, commonStart([text, earlier[0] ?? '']) - OVERLAP)).lastIndexOf('\n') + 1
      : 0;
  const known = new Set(
    earlier.flatMap((old, index) => splitLines(index === 0 ? old.slice(start) : old)).map(comparable),
  );
  const lines = splitLines(text.slice(start))
    .map((content, index) => ({
      content,
      number: index + 1,
      isNew: content !== '' && !known.has(comparable(content)),
    }))
    // A new key between old BEGIN and END lines is still new.
    .filter((line) => line.isNew || line.content.includes('-----'));
  if (!lines.some((line) => line.isNew)) return [];
  const scanned = lines.map((line) => line.content).join('\n');
  const secrets = new Map<number, Secret>();
  let [index, lineEnd] = [0, lines[0]?.content.length ?? 0];
  for (const { start: at, end, kind } of await scan(scanned)) {
    while (lineEnd < at) lineEnd += (lines[++index]?.content.length ?? 0) + 1;
    const spanned = lines.slice(index, index + scanned.slice(at, end).trimEnd().split('\n').length);
    const [first] = spanned;
    if (!first || first.content.includes(ALLOW_MARK) || !spanned.some((line) => line.isNew)) continue;
    if (!secrets.has(first.number)) secrets.set(first.number, { line: first.number, kind });
  }
  const above = secrets.size > 0 ? lineAt(text, start) - 1 : 0;
  return [...secrets.values()].map(({ line, kind }) => ({ line: above + line, kind }));
}

export async function secretProblems(file: LogFile, earlier: readonly LogFile[]): Promise<Problem[]> {
  const texts = earlier.map(({ text }) => text);
  return (await findSecrets(file.text, texts)).map(({ line, kind }) => ({
    file: file.path,
    line,
    rule: 'secret',
    severity: 'error',
    message: adviceFor(kind, `<!-- ${ALLOW_MARK} -->`),
  }));
}

/** What is wrong with a typed answer, if it holds a secret. */
export async function describeSecret(answer: string): Promise<string | undefined> {
  const [secret] = await findSecrets(answer);
  return secret && adviceFor(secret.kind, ALLOW_MARK);
}

function adviceFor(kind: string, mark: string): string {
  return `This looks like ${kind}. Remove it, and revoke it if it is real. If it is not a secret, add ${mark} to that line.`;
}

/** The texts with their secrets blanked, found in one scan. Each must be a single line. */
export async function redact(texts: readonly string[]): Promise<string[]> {
  const joined = texts.join('\n');
  const spans = await scan(joined);
  return spans
    .reduce(
      (text, { start, end }) =>
        text.slice(0, start) + text.slice(start, end).replace(/./g, '*') + text.slice(end),
      joined,
    )
    .split('\n');
}

/** Takes the quoted value out of each message whose value or line holds a secret. */
export async function hideSecrets(problems: Problem[], text: string): Promise<Problem[]> {
  const withQuote = problems.filter(({ quote }) => quote);
  if (withQuote.length === 0) return problems;
  const lines = splitLines(text);
  const samples = withQuote.map(({ line, quote }) => oneLine([lines[line - 1], quote?.value].join(' ')));
  const cleaned = await redact(samples);
  const leaking = new Set(withQuote.filter((_, index) => cleaned[index] !== samples[index]));
  return problems.map((problem) => {
    if (!problem.quote || !leaking.has(problem)) return problem;
    return { ...problem, message: messageText(problem.quote, () => '(hidden)'), quote: undefined };
  });
}

/** A formatter's padding does not make a line new. */
function comparable(line: string): string {
  return line.includes('  ') ? line.replace(/ {2,}/g, ' ').trim() : line.trim();
}

async function scan(text: string): Promise<TokenSpan[]> {
  const config = {
    // secretlint's own comments can switch off a whole file. Only our mark, for one line, is honoured.
    rules: rules
      .filter((rule) => !rule.meta.id.endsWith('filter-comments'))
      .map((rule) => ({ id: rule.meta.id, rule, options: { enableIDScanRule: true } })),
  };
  const found = findTokens(text);
  for (let at = 0; at === 0 || at + OVERLAP < text.length; at += WINDOW) {
    tick();
    const source = {
      content: text.slice(at, at + WINDOW + OVERLAP),
      filePath: 'log.md',
      ext: '.md',
      contentType: 'text' as const,
    };
    const { messages } = await lintSource({ source, options: { config, noPhysicFilePath: true } });
    for (const { ruleId, messageId, range } of messages) {
      if (messageId === 'AWSAccountID') continue;
      const kind = KINDS[ruleId.replace('@secretlint/secretlint-rule-', '')] ?? 'a secret';
      found.push({ start: at + range[0], end: at + range[1], kind });
    }
  }
  return found.sort((a, b) => a.start - b.start);
}

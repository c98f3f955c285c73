import '../../src/formats/index.ts';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as v from 'valibot';
import { configSchema } from '../../src/core/config/schema.ts';
import { openFormat } from '../../src/core/registry.ts';

/** A project with these settings, as far as a format looks at one. */
export function projectWith(settings = {}) {
  return { root: FIXTURES, config: { logSettings: v.parse(configSchema(), settings) } };
}

export function formatWith(name, settings) {
  return openFormat(projectWith(settings), name);
}

export const DEVLOG_PATH = 'docs/devlog/issue-47/2026-03-02-10-15-40-webhook-retries.md';

export function devlogEntry(sha = '4be91c0') {
  return `---
date: 2026-03-02T10:15:40+01:00
scope: [api, jobs]
type: feat
commits:
  - ${sha}
---

# Api - Webhook retries

**Timestamp:** 2026-03-02T10:15:40+01:00
**Commits:** \`${sha}\`
**Context:** A customer lost events.

## Motivation

Receivers lost events during their deploys.

## Changes Made

### 1. Retry with backoff

## Lessons Learned

Jitter matters.
`;
}

const FIELDS = {
  Date: '2026-03-04',
  Tags: '`#web #Retry`',
  Severity: 'Logic Bug',
  Environment: 'Node 20.11',
  'File(s)': '`src/api/pay.ts`',
  Symptom: 'Cards were charged twice.',
  'Root Cause Category': 'Race Condition',
  'Root Cause Context': 'A retry repeated a request that had succeeded.',
  Fix: 'Sent an idempotency key.',
  Iterations: '2',
  'Prevention Rule': 'Send an idempotency key with every retried POST. **Why:** a timeout hides a success.',
};

/** A valid DL entry. A field that is set to undefined is left out. */
export function dlEntry(number, { title = `Bug ${number}`, note, ...fields } = {}) {
  const rows = Object.entries({ ...FIELDS, ...fields })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `| **${name}** | ${value} |\n`);
  const id = String(number).padStart(3, '0');
  return `\n### DL-${id} — ${title}\n\n| Field | Value |\n|-------|-------|\n${rows.join('')}${note ? `\n${note}\n` : ''}`;
}

export function dlLog(...entries) {
  return `# DEBUG_LOG\n${entries.join('')}`;
}

/** What drafting would gather about one commit. */
export function factsWith(overrides = {}, sha = 'a312f04c'.repeat(5)) {
  const fingerprint = {
    sha,
    time: 1772442940,
    patch: '0123456789ab',
    files: ['abc123'],
    twin: false,
    subject: 'feat(api): retry',
  };
  const commit = {
    sha,
    short: sha.slice(0, 7),
    subject: 'feat(api): retry',
    summary: 'retry',
    authorDate: '2026-03-02T10:15:40+01:00',
    files: ['src/api.ts'],
    fingerprint,
  };
  const facts = {
    author: 'Test User <test@example.com>',
    defaultBranch: 'main',
    commits: [commit],
    branch: 'main',
    now: new Date('2026-03-02T12:00:00Z'),
    title: 'Retry',
    type: 'feat',
    scopes: ['api'],
  };
  return { ...facts, files: commit.files, environment: 'Node 20', tags: ['web', 'Retry'], ...overrides };
}

export const FIXTURES = fileURLToPath(new URL('../../fixtures', import.meta.url));

export function fixture(path) {
  return readFileSync(join(FIXTURES, path), 'utf8');
}

/** A valid file of each daily log, for 2026-03-02, that cites 4be91c0. */
export const DAILY = {
  journal: { path: 'docs/devlog.md', text: fixture('daily/journal.md') },
  devday: { path: 'docs/devlogs/2026/03-march/devday_20260302.md', text: fixture('daily/devday.md') },
  simplelog: { path: 'docs/logs/2026-03-02.md', text: fixture('daily/simplelog.md') },
  memory: { path: 'easy-memory/2026-03-02.log', text: fixture('daily/memory.log') },
};

/** The number and title of each entry in a repository's debug log, after the starter's. */
export const headings = (repo) =>
  repo
    .read('DEBUG_LOG.md')
    .match(/(?<=^### DL-).*/gm)
    .slice(1);

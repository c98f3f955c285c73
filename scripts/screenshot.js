// Makes docs/report-page.png from a made-up project. It needs Chromium, and `npm run pretest` first.
// `node scripts/screenshot.js page.html` also keeps the page.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Bench, CLI } from '../test/bench/repos.js';
import { launchBrowser } from '../test/tools/browser.mjs';

const PICTURE = fileURLToPath(new URL('../docs/report-page.png', import.meta.url));
const WEEKS = 20;
const DAY = 86_400_000;
const START = Date.UTC(2026, 0, 5, 10);
const FILES = [
  'api/payments',
  'cart/totals',
  'api/payments',
  'jobs/webhooks',
  'cart/totals',
  'api/payments',
  'auth/session',
  'jobs/webhooks',
  'search/index',
  'api/payments',
  'mail/receipts',
];
const FEATURES = [
  ['cache the price list', 'Each product page asked the database for the same prices.', ''],
  ['accept gift cards', 'Support was issuing refunds by hand in their place.', ''],
  [
    'page the order history',
    'Accounts with thousands of orders timed out.',
    'A cursor stays right while new orders arrive. An offset does not.',
  ],
];
const FIXES = [
  [
    'A total was one cent short',
    'Type Coercion',
    'Money',
    'Prices were summed as floats and rounded at the end.',
    'Keep money in whole cents.',
    'Floats cannot hold most decimal prices.',
  ],
  [
    'The last item was left out',
    'Off-By-One',
    'Paging',
    'The loop stopped before the last, partial page.',
    'Test paging with a partial last page.',
    'Full pages hide this fault.',
  ],
  [
    'A retry charged the card twice',
    'Race Condition',
    'Retry',
    'The bank took the payment, but its answer timed out, so `charge()` ran again.',
    'Send an idempotency key with every retried POST.',
    'A timeout can hide a success.',
  ],
];

const home = mkdtempSync(join(tmpdir(), 'loghooks-picture-'));
const shell = new Bench(home);
const loghooks = (...args) => shell.run('shop', process.execPath, [CLI, ...args], { env: { LOGHOOKS: '0' } });
let count = 0;

function commit(day, message, file) {
  const date = new Date(START + day * DAY + count * 60_000).toISOString();
  shell.write('shop', `src/${file}.ts`, `export const revision = ${++count};\n`);
  const env = { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, MESSAGE: message };
  const sha = shell.sh('shop', 'git add src && git commit -qm "$MESSAGE" && git rev-parse --short HEAD', env);
  return { sha, date: date.slice(0, 19) };
}

function feature(day, [title, reason, lesson], file) {
  const scope = file.split('/')[0];
  const { sha, date } = commit(day, `feat(${scope}): ${title}`, file);
  const sections = {
    Motivation: reason,
    'Changes Made': `${title}.`,
    'Lessons Learned': lesson,
    'Files Changed': `- \`src/${file}.ts\``,
  };
  const text = [
    `---\ndate: ${date}+00:00\nscope: [${scope}]\ntype: feat\ncommits: ["${sha}"]\n---`,
    `# ${title[0].toUpperCase()}${title.slice(1)}`,
    `**Timestamp:** ${date}+00:00\n**Commits:** \`${sha}\`\n**Context:** ${title}.`,
    ...Object.entries(sections)
      .filter(([, body]) => body)
      .map(([name, body]) => `## ${name}\n\n${body}`),
  ];
  shell.write('shop', `docs/devlog/shop/${date.replace(/[T:]/g, '-')}-work.md`, `${text.join('\n\n')}\n`);
}

function fix(day, [title, category, tag, context, rule, why], file) {
  commit(day, `fix: ${title.toLowerCase()}`, file);
  const answers = {
    title,
    category,
    context,
    rule,
    why,
    severity: 'Logic Bug',
    symptom: `${title}.`,
    fix: rule,
  };
  loghooks(
    'dl',
    'add',
    'HEAD',
    '--tag',
    'web',
    '--tag',
    tag,
    ...Object.entries(answers).flatMap(([key, value]) => [`--${key}`, value]),
  );
}

try {
  mkdirSync(join(home, 'shop'));
  shell.sh('shop', 'git init -q && git remote add origin git@github.com:example/shop.git');
  shell.write(
    'shop',
    '.loghooks/baseline.json',
    JSON.stringify({ version: 1, installedAt: new Date(START - DAY), commits: [] }),
  );
  commit(-30, 'Begin', 'app');
  for (let week = 0; week < WEEKS; week++) {
    const [day, file] = [week * 7, FILES[week % FILES.length]];
    for (let n = (week * 5) % 3; n < 3 - week / 5; n++) commit(day, 'feat: adjust the layout', 'app');
    if (week % 4 !== 2)
      commit(day, 'chore: regenerate the client\n\nDevlog-Skip: Generated code only.', 'client');
    for (let n = 0; n < 2 + ((week * week) % 3) + week / 6; n++)
      feature(day + 1, FEATURES[n % 2], FILES[(week + n) % FILES.length]);
    feature(day + 2, FEATURES[2], 'api/orders');
    fix(day + 3, FIXES[(week + 1) % 3], week === WEEKS - 1 ? FILES[0] : file);
  }
  const html = resolve(process.argv[2] ?? join(home, 'page.html'));
  loghooks('report', '--html', html);
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1100, height: 925 } });
  await page.goto(pathToFileURL(html).href);
  await page.screenshot({ path: PICTURE });
  await browser.close();
} finally {
  rmSync(home, { recursive: true, force: true });
}

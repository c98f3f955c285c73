// The page of `report --html`, in a real browser.
import { pathToFileURL } from 'node:url';
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { debugLog } from '../bench/repos.js';
import { shaOf } from '../support/history.js';
import { memoryRepo } from '../support/page.js';
import { DL_ANSWERS, installedRepo } from '../support/sandbox.js';
import { CHROMIUM, launchBrowser } from '../tools/browser.mjs';

let browser;
if (!CHROMIUM) console.warn("Skipping the tests of the report's page: chromium is not installed.");
beforeEach(({ skip }) => skip(!CHROMIUM, 'chromium is not installed'));
afterAll(() => browser?.close());

/** Every test also fails on an error, a breach of the page's policy, a dialog, or a request for anything else. */
async function open(repo, options) {
  repo.ok('report', '--html', '../page.html');
  browser ??= await launchBrowser();
  const page = await browser.newPage({ offline: true, ...options });
  const url = pathToFileURL(repo.path('../page.html')).href;
  const faults = [];
  page.on('console', (message) => faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return Object.assign(page, { faults });
}

const titles = (page) => page.locator('article h4 bdi').allTextContents();
const field = (page, name) => page.locator(`#filters [name=${name}]`);
const background = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

test('the overview has the shares and the files with most fixes', async () => {
  const page = await open(memoryRepo());
  expect(await page.locator('#totals .panel').allTextContents()).toEqual([
    'Records5',
    'Fixes1',
    'Commits recorded40%',
    'Commits waived40%',
  ]);
  await page.locator('#files').getByRole('button', { name: 'src/pay.js 1 fix' }).click();
  expect(await page.getByRole('status').textContent()).toBe('2 of 5 records');
});

test('search needs every word, and ignores case and accents', async () => {
  const page = await open(memoryRepo());
  await field(page, 'q').fill('CAFE cards');
  expect(await titles(page)).toEqual([expect.stringContaining('Take payments')]);
  await field(page, 'q').fill('cafe (queues');
  expect(await page.getByText('No record matches').isVisible()).toBe(true);
});

test.for([
  ['log', 'notes', 'Use queues'],
  ['tag', 'Retry', 'Double charge'],
  ['category', 'Race Condition', 'Double charge'],
])('the filter by %s leaves its records, also after a reload', async ([name, value, title]) => {
  const page = await open(memoryRepo());
  await field(page, name).selectOption(value);
  expect(await titles(page)).toEqual([title]);
  await page.reload();
  expect(await titles(page)).toEqual([title]);
  await page.getByRole('button', { name: 'Clear the filters' }).click();
  expect(await titles(page)).toHaveLength(5);
});

test('the keyboard alone finds a record and opens it', async () => {
  const page = await open(memoryRepo());
  await page.keyboard.type('/idempotency');
  expect(await titles(page)).toEqual(['Double charge']);
  for (let n = 0; n < 20 && (await page.locator('article summary:focus').count()) === 0; n++)
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.getByText('Cards were charged twice.').waitFor();
});

test('a commit links to the forge, and to nothing with a local remote', async () => {
  const repo = memoryRepo();
  expect(await (await open(repo)).locator('main a').count()).toBe(0);
  repo.git('remote', 'set-url', 'origin', 'git@github.com:example/shop.git');
  const link = (await open(repo)).locator('article', { hasText: 'DL-001' }).getByRole('link');
  expect(await link.getAttribute('href')).toBe(
    `https://github.com/example/shop/commit/${shaOf(repo, 'fix: double charge')}`,
  );
});

test("the theme is the system's until the button changes it", async () => {
  const page = await open(memoryRepo(), { colorScheme: 'dark' });
  expect(await background(page)).toBe('rgb(15, 19, 24)');
  await page.getByRole('button', { name: 'Light theme' }).click();
  expect(await background(page)).toBe('rgb(246, 247, 249)');
});

test('nothing is wider than a phone, even a long path or word', async () => {
  const repo = memoryRepo();
  repo.commit('fix: long', { [`src/${'deep/'.repeat(30)}file.js`]: '1\n' });
  repo.ok('dl', 'add', '--title', `Long ${'x'.repeat(60)}`, '--tag', 'web', '--tag', 'Retry', ...DL_ANSWERS);
  const page = await open(repo, { viewport: { width: 320, height: 640 } });
  for (const summary of await page.locator('summary').all()) await summary.click();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});

test("users' text stays text", async () => {
  const repo = installedRepo();
  const text =
    '</script><!--<script>alert(1)</script> <img src=x onerror=alert(2)> [a](javascript:alert(3)) ![b](x.png) {script} $&';
  repo.commit(`feat: ${text}`, { 'src/<img src=x>.js': '1\n' });
  repo.ok('draft', '--title', 'Markup', '--motivation', text);
  repo.commit('docs: notes', { 'docs/adr/0001-a.md': `# Hidden \u202eorder\n\nA bell\u0007 and ${text}\n` });
  const page = await open(repo);
  for (const summary of await page.locator('article summary').all()) await summary.click();
  await page.locator('.whole').nth(1).waitFor();
  expect(await page.locator('article', { hasText: 'Markup' }).locator('> p').textContent()).toBe(text);
  expect(await titles(page)).toContain('Hidden \ufffdorder');
  expect(await page.locator('main').textContent()).not.toContain('\u0007');
  expect(await page.locator('main :is(img, script, a)').count()).toBe(0);
});

test('the policy refuses an image that is added to the page', async () => {
  const page = await open(installedRepo());
  const refused = await page.evaluate(
    () =>
      new Promise((resolve) => {
        document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        Object.assign(new Image(), { src: 'data:,', onerror: () => setTimeout(resolve, 5000) });
      }),
  );
  expect(refused).toBe('img-src');
  page.removeAllListeners('console');
  page.faults.length = 0;
});

test('of 10,000 records the document holds a few, and search reaches them all', async () => {
  const repo = installedRepo();
  repo.write('DEBUG_LOG.md', debugLog(10_000));
  const page = await open(repo);
  expect(await page.getByRole('status').textContent()).toBe('10,000 records');
  expect(await titles(page)).toHaveLength(50);
  await page.getByRole('button', { name: 'Show more' }).click();
  expect(await titles(page)).toHaveLength(100);
  await field(page, 'q').fill('DL-007');
  expect(await page.locator('article .log').allTextContents()).toEqual(['DL-007']);
});

// The installed Chromium, for the tests of the report's page and for its picture. No browser is downloaded.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** Undefined where there is none. */
export const CHROMIUM = NAMES.flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
).find(existsSync);

export function launchBrowser() {
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-lcd-text'] });
}

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { ADMIN_KEY } from '../support/service.js';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

/** Chromium heeds only the last such list, so this repeats those of Playwright's that bear on these tests. */
const FEATURES_OFF = [
  ...['HttpsUpgrades', 'PaintHolding', 'MediaRouter', 'LensOverlay', 'OptimizationHints', 'AimEnabled'],
  ...['NetworkTimeServiceQuerying', 'PreconnectToSearch', 'DestroyProfileOnBrowserClose'],
  // Each window would start processes for an address bar that nobody sees.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'SpareRendererForSitePerProcess'],
];
const FLAGS = [
  '--disable-background-networking',
  '--no-proxy-server',
  '--disable-gpu',
  '--disable-software-rasterizer',
  `--disable-features=${FEATURES_OFF.join()}`,
];

/**
 * Gives a file its `browserTest`, and `openConsole`, which shares one browser among the tests.
 * Without a browser they are skipped, unless TEST_BROWSER=required.
 */
export function withBrowser() {
  if (!executablePath) {
    if (process.env.TEST_BROWSER === 'required') throw new Error('No Chromium is on PATH.');
    process.stderr.write("No Chromium is on PATH, so the console's browser tests are skipped.\n");
  }
  let browser;
  afterAll(async () => (await browser)?.close());

  /** A tab signed in with `key`, far from Chicago. The test fails if a page logs an error or asks another host. */
  async function openConsole({ url }, { key = ADMIN_KEY, expectedErrors = [] } = {}) {
    browser ??= chromium.launch({
      executablePath,
      args: FLAGS,
    });
    const context = await (
      await browser
    ).newContext({
      baseURL: url,
      timezoneId: 'Asia/Tokyo',

      viewport: { width: 1440, height: 900 },
    });
    if (key) await context.request.post('/auth/key', { data: { key } });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);

    // Chromium logs a breach of the Content-Security-Policy as an error too.
    const faults = [];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => new URL(request.url()).origin !== url && faults.push(`Asked ${request.url()}`));
    onTestFinished(async () => {
      await context.close();
      expect(faults.filter((fault) => !expectedErrors.some((expected) => expected.test(fault)))).toEqual([]);
    });
    return page;
  }

  return { browserTest: test.skipIf(!executablePath), openConsole };
}

/** `await shown(page.getByRole('main')).toContain('Queued')` waits for the text. */
export const shown = (part) => expect.poll(async () => (await part.innerText()).replace(/\s+/g, ' '));

export const button = (within, name) => within.getByRole('button', { name, exact: true });

export const link = (within, name) => within.getByRole('link', { name, exact: true });

export const drop = (page, name, bytes) =>
  page
    .locator('input[type=file]')
    .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(bytes) });

/** Gives the open dialog its reason, and confirms it. */
export async function confirmWith(page, reason) {
  const input = page.getByRole('dialog').locator('[name=reason]');
  await input.fill(reason);
  await input.press('Enter');
  await input.waitFor({ state: 'detached' });
}

/** Presses Tab until `target` has the focus, which fails if the keyboard cannot reach it. */
export async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`The keyboard does not reach ${String(target)}.`);
}

async function untilLoaded(page) {
  await page.getByRole('heading', { level: 1 }).waitFor();
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
}

export async function expectAccessible(page) {
  await untilLoaded(page);
  if (!(await page.evaluate(() => 'axe' in window))) {
    // Caught while it fades in or out, any text has too little contrast.
    await page.addStyleTag({ content: '* { transition: none !important; animation: none !important }' });
    await page.evaluate(axe.source);
  }
  const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect(serious.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual(
    [],
  );
}

// Opens the viewer in Chromium. Every page fails its test on a console error or a request to anywhere else.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after } from 'node:test';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { launchChromium } from '../support/browser.mjs';
import { root } from '../support/run.mjs';

export const pagePath = join(root, 'dist/viewer/index.html');
export const samplePath = join(root, 'www/sample/sample.log');
const PATIENCE_MS = 60_000;

const browser = await launchChromium();
after(() => browser.close());

/** `allowedError` matches the console errors that the test brings about on purpose. */
export async function openViewer(t, { url = pathToFileURL(pagePath).href, hash = '', allowedError, ...options } = {}) {
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const complaints = [];
  const page = await context.newPage();
  page.on('pageerror', (error) => complaints.push(error.stack));
  page.on('dialog', (dialog) => complaints.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('console', (message) => {
    if (message.type() === 'error' && !allowedError?.test(message.text())) complaints.push(message.text());
  });
  context.on('request', (request) => {
    if (!request.url().startsWith(url) && !/^(blob|data):/.test(request.url())) complaints.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(url + hash);
  return page;
}

/** Takes paths, or an object of names and contents. */
export function upload(page, files) {
  const asPayload = ([name, content]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  const given = typeof files === 'string' || Array.isArray(files) ? files : Object.entries(files).map(asPayload);
  return page.setInputFiles('input[type=file]', given);
}

export async function openWith(t, files, options) {
  const page = await openViewer(t, options);
  await upload(page, files);
  await page.waitForSelector('.results, .no-results');
  return page;
}

/** Waits until the texts of the matching elements are exactly these, or one of them matches this pattern. */
export async function sees(page, selector, wanted) {
  const check = (texts) =>
    wanted instanceof RegExp ? assert.match(texts.join('\n'), wanted) : assert.deepEqual(texts, [wanted].flat());
  for (const deadline = Date.now() + PATIENCE_MS; ; await page.waitForTimeout(25)) {
    const texts = await page.locator(selector).allTextContents();
    try {
      return check(texts);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Waits until the element lies wholly within the list that scrolls it. */
export function isInSight(page, selector) {
  return page.waitForFunction((selector) => {
    const element = document.querySelector(selector);
    const [inner, outer] = [element, element?.closest('.virtual-list')].map((each) => each?.getBoundingClientRect());
    return inner && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
  }, selector);
}

export async function exported(page, label) {
  await page.getByRole('button', { name: 'Export' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.locator('.menu').getByText(label).first().click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

export async function seriousFindings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

// Every screen, in both themes and at phone width, passes axe-core and fits the window.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { asJob, GREEN, red } from './viewer/logs.mjs';
import { openViewer, samplePath, seriousFindings, upload } from './viewer/page.mjs';

const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 360, height: 740 };
const SAMPLE_SCREENS = {
  '#': '.cause-list .cause',
  '#pkg=example.com/shop/cart&test=TestReceipt/free_shipping_at_$50': '.differs',
  '#pkg=example.com/shop/inventory&test=TestReserveConcurrently': '.stack',
  '#q=refund': '[role=tab]',
  '#view=log&line=20&q=fail': '.chosen',
  '#view=charts&pkg=example.com/shop/checkout': '.timeline + .timeline',
  '#view=benchmarks': 'table',
};

for (const [colorScheme, viewport] of [
  ['light', DESKTOP],
  ['dark', DESKTOP],
  ['light', PHONE],
  ['dark', PHONE],
]) {
  test(`${colorScheme}, ${viewport.width} pixels wide`, async (t) => {
    const page = await openViewer(t, { colorScheme, viewport });
    async function check(selector) {
      await page.waitForSelector(selector);
      assert.deepEqual(await seriousFindings(page), [], selector);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width, selector);
    }
    await check('.landing');
    await upload(page, { 'a.log': 'no tests here\n' });
    await check('.no-results');
    await upload(page, { 'a.log': GREEN });
    await check('.verdict.pass ~ * .tree-row');
    await upload(page, { 'a.log': `${GREEN}=== RUN   TestNext\n` });
    await check('.cause.incomplete');
    await upload(page, { 'ci.log': asJob('unit', GREEN) + asJob('integration', red()) });
    await page.getByRole('link', { name: 'Log', exact: true }).click();
    await check('.log-fold ~ .failure');
    await upload(page, samplePath);
    for (const [hash, selector] of Object.entries(SAMPLE_SCREENS)) {
      await page.evaluate((hash) => location.assign(hash), hash);
      await check(selector);
    }
    await page.keyboard.press('?');
    await check('dialog[open]');
  });
}

test('the chosen theme outlasts a reload', async (t) => {
  const page = await openViewer(t, { colorScheme: 'light' });
  const scheme = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme);
  await page.getByRole('button', { name: 'light and dark' }).click();
  await page.reload();
  assert.equal(await scheme(), 'dark');
});

// Logs, trees and outputs too large to put into the page whole.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratch } from './support/run.mjs';
import { GREEN, numbered, red, zipOf } from './viewer/logs.mjs';
import { isInSight, openViewer, openWith, sees, upload } from './viewer/page.mjs';

const lineAt = (number) => `.log-line:has(.number[href$="line=${number}"])`;

test('every part of a log taller than an element can be is within reach', async (t) => {
  const count = 2_000_000;
  const log = `${numbered(count, (at) => (at % 50 ? `${at}\n` : `${at} ${'wrapped '.repeat(40)}\n`))}ok  \tp\t1s`;
  const page = await openWith(t, join(scratch({ 'a.log': log }), 'a.log'), { hash: '#view=log' });
  const list = page.getByRole('region', { name: 'Raw log' });
  await page.getByLabel('Fold').uncheck();
  await isInSight(page, lineAt(1));
  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await isInSight(page, lineAt(count + 1));
  await sees(page, `${lineAt(count + 1)} .text`, 'ok  \tp\t1s');
  await list.press('Home');
  await isInSight(page, lineAt(1));

  await page.getByLabel('Go to line').fill('1234567');
  await page.keyboard.press('Enter');
  await isInSight(page, '.chosen');
  await sees(page, '.chosen .text', '1234567');

  // Short scrolls skip no line, though each line has less than its height of the scrollbar.
  const advances = await list.evaluate(async (element) => {
    const { left, top } = element.getBoundingClientRect();
    const firstLine = () => document.elementFromPoint(left + 5, top + 5).closest('.log-line')?.firstChild.textContent;
    const advances = [];
    while (advances.length < 40) {
      const before = firstLine();
      element.scrollBy(0, 200);
      do await new Promise((resolve) => setTimeout(resolve, 20));
      while (element.querySelector('.rows').getBoundingClientRect().bottom < top + element.clientHeight + 200);
      advances.push(firstLine() - before);
    }
    return advances;
  });
  assert.deepEqual(
    advances.filter((lines) => !(lines >= 5 && lines <= 10)),
    [],
  );

  await page.getByRole('searchbox').fill('999999');
  await sees(page, '.stepper', '2 of 2 matching lines');
  await page.getByRole('button', { name: 'Next match' }).click();
  await sees(page, '.chosen .text', '999999');
  await isInSight(page, '.chosen');
});

test('the last of 50,000 tests in one package can be reached', async (t) => {
  const log = `${numbered(50_000, (at) => `=== RUN   Test${at}\n--- PASS: Test${at} (0.00s)\n`)}${red()}`;
  const page = await openWith(t, { 'a.log': log });
  await sees(page, '.tree-row .label', ['example.com/cart', 'TestTotal', '50,000 passed']);
  await page.locator('.tree-row.rest').click();
  await page.keyboard.press('End');
  await sees(page, '.detail h2 > span', 'Test50000');
  await isInSight(page, '[aria-selected=true]');
  assert.ok((await page.locator('.tree-row').count()) < 300);
});

test('a zip shows progress while it is unpacked, and cancelling it keeps the failures so far', async (t) => {
  const long = Buffer.concat([Buffer.from(GREEN), Buffer.alloc(300e6, 'a line of some other program\n')]);
  const page = await openViewer(t);
  const share = page.evaluate(async () => {
    const shown = () => document.querySelector('.early-failures li') && document.querySelector('progress').value;
    while (!shown()) await new Promise((resolve) => setTimeout(resolve, 5));
    document.querySelector('.loading button').click();
    return shown();
  });
  await upload(page, { 'logs.zip': zipOf({ 'a.txt': red(), 'b.txt': long }) });
  await sees(page, '.gaps', /Reading was cancelled/);
  await sees(page, '.cause .output', 'got 7, want 5');
  assert.ok((await share) < 1);
});

test('long output is folded, but not where it matches the search', async (t) => {
  const page = await openWith(t, { 'a.log': red(numbered(5000, (at) => `step ${at}.\n`)) });
  await sees(page, '.cause .gap', /hidden lines/);
  await page.locator('.cause .gap').click();
  await sees(page, '.cause .output', /step 400\./);
  await page.getByRole('searchbox').fill('step 2500.');
  await sees(page, '.cause mark', 'step 2500.');
});

test('the last of many messages shows without a click', async (t) => {
  const event = (fields) => `${JSON.stringify({ Package: 'p', Test: 'TestLong', ...fields })}\n`;
  const error = (at) =>
    event({ Action: 'output', Output: `    long_test.go:${at}: step ${at}\n`, OutputType: 'error' });
  const page = await openWith(t, {
    'a.log': event({ Action: 'run' }) + numbered(12, error) + event({ Action: 'fail' }),
  });
  const steps = (...numbers) => numbers.map((at) => `step ${at}`);
  await sees(page, '.messages .output', steps(1, 2, 3, 4, 9, 10, 11, 12));
  await page.getByRole('button', { name: 'Show more (4 left)' }).click();
  await sees(page, '.messages .output', steps(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12));
});

test('a long line is cut until it is chosen', async (t) => {
  const page = await openWith(t, { 'a.log': red(`${'x'.repeat(9000)} the end`) }, { hash: '#view=log' });
  await page.getByRole('link', { name: 'more characters' }).click();
  await sees(page, '.chosen .text', /x the end$/);
});

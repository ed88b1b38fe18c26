// Several files as shards, as baseline and current, and as a history; and the HTML files of the last two.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gotestlog, scratch } from './support/run.mjs';
import { asJob, GREEN, runOf } from './viewer/logs.mjs';
import { isInSight, openViewer, openWith, sees, seriousFindings } from './viewer/page.mjs';

const CELL = '.detail .cause';
const MARKUP = '</script><img/src=x/onerror=alert(1)>';
const BEFORE = runOf({ TestOld: 'no stock', TestMended: 'no price', TestNew: '', TestRemoved: '' });
const AFTER = runOf({ TestOld: 'no stock', TestMended: '', TestNew: 'wrong total' });
// By name alone, run-10 would come before run-2.
const RUNS = {
  'run-10.log': runOf({ TestSteady: '', TestBroken: MARKUP, TestShaky: 'refused by 127.0.0.1:4010' }),
  'run-1.log': runOf({ TestSteady: '', TestBroken: '', TestShaky: '' }),
  'run-2.log': asJob('lint', GREEN) + asJob('unit', runOf({ TestSteady: '', TestShaky: 'refused by 127.0.0.1:4002' })),
  'run-3.log': runOf({ TestSteady: '', TestBroken: MARKUP, TestShaky: '' }),
};

const readAs = (page, name) => page.getByRole('button', { name, exact: true }).click();

function written(args, files) {
  const cwd = scratch(files);
  gotestlog([...args, '--out', 'html=out.html'], { cwd });
  return pathToFileURL(join(cwd, 'out.html')).href;
}

test('shards pass only if they are all there', async (t) => {
  const report = JSON.parse(gotestlog(['--format', 'json', 'a.log'], { cwd: scratch({ 'a.log': GREEN }) }).stdout);
  const shards = (count) =>
    Object.fromEntries(
      [1, 2].map((index) => [`${index}.json`, JSON.stringify({ ...report, shards: [{ index, count, split: 'a' }] })]),
    );
  await sees(await openWith(t, shards(2)), 'h1', 'Passed');
  const page = await openWith(t, shards(3));
  await sees(page, '[aria-pressed=true]', 'Shards');
  await sees(page, 'h1', 'Incomplete');
});

test('two files are compared, either way round', async (t) => {
  const page = await openWith(t, { 'branch.log': AFTER, 'main.log': BEFORE });
  await readAs(page, 'Baseline and current');
  await sees(page, '.against-baseline', 'Against the baseline: 1 new failure · 1 already failing · 1 fixed');
  await sees(page, '.cause:has(.badge.new) a', 'TestNew');
  await sees(page, '.cause:has(.badge.same) a', 'TestOld');
  await sees(page, '.differences', /^Fixed.*TestMended.*\n.*not now.*TestRemoved/);
  assert.deepEqual(await seriousFindings(page), []);
  await page.locator('.cause:has(.badge.new) a').click();
  await sees(page, '.detail header > .muted', /new since the baseline/);
  await page.getByRole('link', { name: 'Show in log' }).click();
  await sees(page, '.chosen .text', /TestNew/);
  await page.getByRole('combobox', { name: 'Baseline' }).selectOption('branch.log');
  await sees(page, '.cause:has(.badge.new) a', 'TestMended');
});

test('a baseline with no results makes no failure new', async (t) => {
  const page = await openWith(t, { 'base.log': 'no tests here\n', 'now.log': AFTER });
  await readAs(page, 'Baseline and current');
  await sees(page, '.against-baseline', /no Go test results/);
  await sees(page, 'h1', 'Failed');
  await sees(page, '.badge', []);
});

test('an HTML report shows its baseline, with scripts and without', async (t) => {
  const url = written(['--baseline', 'main.log', 'now.log'], { 'main.log': BEFORE, 'now.log': AFTER });
  await sees(await openViewer(t, { url }), '.against-baseline', /1 new failure · 1 already failing · 1 fixed/);
  await sees(await openViewer(t, { url, javaScriptEnabled: false }), 'pre', /TestNew.*\bnew\b.*TestMended/is);
});

test('a history has the flakiest first, and a cell opens its failure and then its run', async (t) => {
  const page = await openWith(t, { ...RUNS, 'notes.txt': 'no tests here\n' });
  await readAs(page, 'History');
  await sees(page, '.headline p', '4 runs · 4 tests · 1 flaky · 1 broken · the last run failed');
  await sees(page, '.notes', /notes\.txt/);
  await sees(page, '.test-name', /^TestShaky cart\nTestBroken cart\n/);
  await sees(page, CELL, /^Failed: run 4 run-10\.log.*:4010/);
  await page
    .locator('.history-row .strip')
    .first()
    .click({ position: { x: 21, y: 10 } });
  await sees(page, CELL, /^Failed: run 2 run-2\.log.*:4002/);

  await page.getByRole('button', { name: 'Open this run' }).click();
  await sees(page, '.trail', 'unit › example.com/cart');
  await page.getByRole('link', { name: 'Show in log' }).click();
  await sees(page, '.chosen + .log-line .text', /:4002/);
  await page.getByRole('link', { name: 'Back to the history' }).click();
  await sees(page, CELL, /^Failed: run 2/);

  await page.getByRole('listbox').focus();
  await page.keyboard.press('ArrowDown');
  await sees(page, CELL, /^Not in the run: run 2/);
  for (const key of ['Home', 'ArrowRight', 'n']) await page.keyboard.press(key);
  await sees(page, `${CELL} .card-title`, /^Failed: run 3/);
  await page.getByRole('button', { name: 'Open this run' }).click();
  await sees(page, '.cause .output', MARKUP);
  await page.goBack();
  await page.getByRole('searchbox').fill('REFUSED');
  await sees(page, '.test-name', 'TestShaky cart');
});

test('history --format html opens from disk, is readable without scripts, and passes axe', async (t) => {
  const url = written(['history', 'run-1.log', 'run-2.log', 'run-3.log', 'run-10.log'], RUNS);
  const plain = await openViewer(t, { url, javaScriptEnabled: false });
  await sees(plain, 'h1', 'History');
  await sees(plain, 'pre', /Flaky.*TestShaky.*Broken.*TestBroken.*onerror/s);
  const page = await openViewer(t, { url, hash: '#pkg=example.com/cart&test=TestBroken&run=3' });
  await sees(page, `${CELL} .output`, `cart_test.go:42: ${MARKUP}`);
  await sees(page, '.detail .actions', []);
  await sees(await openWith(t, fileURLToPath(url)), 'h1', /No Go test results|could not be read/);
  for (const colorScheme of ['light', 'dark']) {
    for (const width of [1280, 360]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      assert.deepEqual(await seriousFindings(page), []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
  }
});

test('every cell of a history too large for the page is within reach', async (t) => {
  const many = Object.fromEntries(Array.from({ length: 2000 }, (_, at) => [`Test${at}`, '']));
  const logs = Array.from({ length: 150 }, (_, at) => [
    `${at}.log`,
    runOf(at ? { TestA: '' } : { ...many, TestA: 'first' }),
  ]);
  const url = written(['history', ...logs.map(([name]) => name)], Object.fromEntries(logs));
  const page = await openViewer(t, { url });
  await sees(page, CELL, /^Failed: run 1 0\.log.*first/);
  await sees(page, '.history-head .pane-title', /^Runs 1 to /);
  await page.getByRole('listbox').press('End');
  await sees(page, '.history-head .pane-title', / to 150,/);
  await page.getByRole('slider').press('Home');
  await sees(page, '.history-head .pane-title', /^Runs 1 to /);
  await page.getByRole('listbox').evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await isInSight(page, '[aria-posinset="2001"]');
  assert.ok((await page.locator('.history-row').count()) < 200);
});

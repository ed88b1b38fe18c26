// The Log view: where it opens, what it folds and marks, and the prefixes that it hides.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { asJob, GREEN, numbered, red, withPrefix, zipOf } from './viewer/logs.mjs';
import { isInSight, openWith, sees } from './viewer/page.mjs';

const CHOSEN = '.chosen .text';
const FOLD_TEXTS = '.log-fold[aria-expanded=false] span';
const PNG = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0', 'latin1');
const SETUP = numbered(300, (at) => `Pulling layer ${at}\n`);
const passing = (count, name = 'sum') => numbered(count, (at) => GREEN.replace('/sum', `/${name}${at}`));
const failing = (name) => red(`${name} is wrong`, `Test${name}`).replace('/cart', `/${name}`);
const TWO_FAILURES = `${SETUP}${passing(40)}${failing('First')}${passing(2, 'more')}${failing('Second')}Cleaning up\n`;
const openLog = (t, log, hash = '') =>
  openWith(t, typeof log === 'string' ? { 'a.log': log } : log, { hash: `#view=log${hash}` });

test('it opens at the first failure, with set-up and passing packages folded', async (t) => {
  const page = await openLog(t, TWO_FAILURES);
  await sees(page, CHOSEN, '--- FAIL: TestFirst (0.00s)');
  await sees(page, FOLD_TEXTS, [
    'Set-up',
    '300 lines',
    '40 passing packages',
    '200 lines',
    '2 passing packages',
    '10 lines',
  ]);
  await sees(page, '.log-line:last-child .text', 'Cleaning up');
  await page.getByLabel('Fold').uncheck();
  await sees(page, '.log-fold', []);
  await isInSight(page, '.chosen');
});

test('it opens in the file that has the failure, or at the failure that is selected', async (t) => {
  const page = await openLog(t, { 'a.log': GREEN, 'b.log': TWO_FAILURES });
  await sees(page, CHOSEN, '--- FAIL: TestFirst (0.00s)');
  await page.keyboard.press('1');
  await page.waitForSelector('.cause-list');
  await page.keyboard.press('n');
  await sees(page, '.detail h2 > span', 'TestFirst');
  await page.keyboard.press('n');
  await sees(page, '.detail h2 > span', 'TestSecond');
  await page.keyboard.press('2');
  await sees(page, CHOSEN, '--- FAIL: TestSecond (0.00s)');
});

test('a fold opens and closes by keyboard, and opens for a match or a link', async (t) => {
  const page = await openLog(t, TWO_FAILURES);
  await page.getByRole('button', { name: '2 passing packages' }).press('Enter');
  await sees(page, '.log-fold[aria-expanded=true]:focus + .log-line .text', '=== RUN   TestSum');
  await page.keyboard.press('Enter');
  await sees(page, '.log-fold[aria-expanded=true]', []);
  await page.getByRole('searchbox').fill('layer 250');
  await sees(page, CHOSEN, 'Pulling layer 250');
  await isInSight(page, '.chosen');
  await page.evaluate(() => location.assign('#view=log&line=500'));
  await sees(page, CHOSEN, 'ok  \texample.com/sum40\t0.02s');
  await isInSight(page, '.chosen');
});

test('failures are marked in the text and beside the scroll bar, and n and p go through them', async (t) => {
  const page = await openLog(t, TWO_FAILURES);
  const marked = (name) => [`    cart_test.go:42: ${name} is wrong`, `--- FAIL: Test${name} (0.00s)`];
  await sees(page, '.failure .text', [...marked('First'), ...marked('Second')]);
  await sees(page, '.failure-strip a', ['Line 503', 'Line 518']);
  await page.keyboard.press('n');
  await sees(page, '.stepper', 'Failure 2 of 2');
  await page.keyboard.press('p');
  await sees(page, '.stepper', 'Failure 1 of 2');
  await page.locator('.failure-strip a').last().click();
  await sees(page, CHOSEN, '--- FAIL: TestSecond (0.00s)');
});

test('a passing test that prints the same lines is not marked, and a green log has a fold a package', async (t) => {
  const page = await openLog(t, passing(2).replaceAll('adding apples', 'got 7, want 5'));
  await sees(page, '.log-fold .name', ['example.com/sum1', 'example.com/sum2']);
  await page.getByLabel('Fold').uncheck();
  await sees(page, '.log-line .text', /want 5/);
  await sees(page, '.failure, .failure-strip, .stepper', []);
});

test('a build error among passing packages is not folded', async (t) => {
  const error = '# example.com/b\nb/b.go:4:27: undefined: missing\n';
  const page = await openLog(t, `${passing(3)}${error}${passing(3, 'more')}FAIL\texample.com/b [build failed]\n`);
  await sees(page, CHOSEN, 'b/b.go:4:27: undefined: missing');
  await sees(page, '.log-fold[aria-expanded=false] .name', ['3 passing packages', '3 passing packages']);
});

test('a failure within the lines of a passing package is not folded', async (t) => {
  const green = (lines) => withPrefix('unit-1  | ', lines);
  const log = [
    green(`=== RUN   TestSum\n${numbered(9, (at) => `    sum_test.go:5: step ${at}\n`)}`),
    withPrefix('e2e-1   | ', failing('First') + failing('Second')),
    green('--- PASS: TestSum (0.01s)\nPASS\nok  \texample.com/sum\t0.02s\n'),
  ];
  const page = await openLog(t, log.join(''));
  await sees(page, FOLD_TEXTS, ['example.com/sum', '10 lines · unit-1']);
  assert.equal(await page.locator('.failure').count(), 4);
});

test('without -v, what a failing package printed before its result is not taken for set-up', async (t) => {
  const page = await openLog(t, `${SETUP}--- FAIL: TestSuite (0.00s)\nFAIL\nFAIL\texample.com/cart\t0.01s\n`);
  await isInSight(page, '.chosen');
  await sees(page, '.log-line:has(+ .chosen) .text', 'Pulling layer 300');
  await sees(page, '.log-fold', []);
});

test('each job has its own set-up', async (t) => {
  const page = await openLog(t, asJob('unit', SETUP + GREEN) + asJob('e2e', SETUP + red()));
  await sees(page, '.log-fold .name', ['Set-up', 'example.com/sum', 'Set-up']);
  await sees(page, '.log-fold .muted', ['300 lines · unit', '5 lines · unit', '298 lines · e2e']);
});

test('prefixes are hidden, with the time and the job in reach, until the switch shows them', async (t) => {
  const page = await openLog(t, asJob('unit', GREEN) + asJob('e2e', red('^[[31mwrong^[[0m total')));
  await sees(page, '.failure .text', ['    cart_test.go:42: wrong total', '--- FAIL: TestTotal (0.00s)']);
  await sees(page, '.failure .ansi-1', 'wrong');
  await sees(page, '.chosen .time:visible', '05:06:07');
  await sees(page, '.origin', ['e2e', 'e2e\tRun tests\t2026-03-04T05:06:07.1234567Z']);
  await page.getByLabel('Prefixes').check();
  await sees(page, CHOSEN, 'e2e\tRun tests\t2026-03-04T05:06:07.1234567Z --- FAIL: TestTotal (0.00s)');
  await sees(page, '.origin, .time:visible', []);
});

test('search looks in prefixes only while they show', async (t) => {
  const page = await openLog(t, asJob('apples', GREEN + red()), '&q=apples');
  await sees(page, '.stepper', '1 of 1 matching line');
  await page.getByLabel('Prefixes').check();
  await sees(page, '.stepper', '2 of 10 matching lines');
});

test("a test's own timestamp stays", async (t) => {
  const own = '2026-03-04T05:06:07Z ready';
  const page = await openLog(t, red().replace('--- FAIL', `${own}\n--- FAIL`));
  await sees(page, '.log-line:has(+ .chosen) .text', own);
  assert.equal(await page.getByLabel('Prefixes').count(), 0);
});

test('each log of a zip has its own prefixes, and what is no log is not listed', async (t) => {
  const files = { 'a.txt': withPrefix('> ', GREEN), 'b.txt': withPrefix('05:06:07  ', red()), 'c.png': PNG };
  const page = await openLog(t, { 'logs.zip': zipOf(files) });
  await sees(page, CHOSEN, '--- FAIL: TestTotal (0.00s)');
  await sees(page, 'option', ['logs.zip / a.txt', 'logs.zip / b.txt']);
  await page.getByLabel('File').selectOption('a.txt');
  await page.getByLabel('Fold').uncheck();
  await sees(page, '.log-line:first-child .text', '=== RUN   TestSum');
});

test('a log that opens like a stored report is still shown', async (t) => {
  await sees(await openLog(t, `{"status":"ready"}\n${red()}`), CHOSEN, '--- FAIL: TestTotal (0.00s)');
});

test('on a phone, the failure is on the screen though the lines above it wrap', async (t) => {
  const log = red().replace('    cart', `${numbered(12, (at) => `${at} ${'wrapped '.repeat(30)}\n`)}    cart`);
  const page = await openWith(t, { 'a.log': log }, { hash: '#view=log', viewport: { width: 360, height: 640 } });
  await page.waitForFunction(() => document.querySelector('.chosen')?.getBoundingClientRect().bottom <= innerHeight);
  await isInSight(page, '.chosen');
});

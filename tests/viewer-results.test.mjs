// Reading a loaded log: the tree, the detail, search, links, charts and exports.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture, gotestlog, scratch } from './support/run.mjs';
import { asJob, GREEN, red } from './viewer/logs.mjs';
import { exported, openWith, samplePath, sees, upload } from './viewer/page.mjs';

const TITLE = '.detail h2 > span';
const CURRENT_ROW = '.tree-row[aria-selected=true] .label';
const everything = fixture('logs/all-go1.27-verbose.log');
const sampleAt = (t, name, testName) =>
  openWith(t, samplePath, { hash: `#pkg=example.com/shop/${name}&test=${testName}` });

test('stepping through the failures meets every red test and package of the report', async (t) => {
  const { packages } = JSON.parse(gotestlog(['--format', 'json', everything]).stdout);
  const isRed = ({ status }) => status === 'fail' || status === 'incomplete';
  const wanted = packages.filter(isRed).flatMap(({ name, tests }) => {
    const culprits = tests.filter((each) => isRed(each) && !each.inherited);
    return culprits.length > 0 ? culprits.map((each) => `${name} ${each.name}`) : [`Package ${name}`];
  });
  const page = await openWith(t, everything);
  await page.getByRole('button', { name: 'Next failure' }).click();
  await page.waitForSelector(TITLE);
  const count = Number(/of (\d+)/.exec(await page.textContent('.stepper'))[1]);
  const met = [];
  for (let at = 1; at <= count; at++) {
    await sees(page, '.stepper', `Failure ${at} of ${count}`);
    met.push(`${await page.textContent('.trail')} ${await page.textContent(TITLE)}`);
    await page.keyboard.press('n');
  }
  assert.ok(wanted.length > 15);
  assert.deepEqual(
    wanted.filter((name) => !met.includes(name)),
    [],
  );
});

test('counters filter the tree, and Back undoes each step', async (t) => {
  const page = await openWith(t, samplePath);
  await page.getByRole('link', { name: 'Skipped 1' }).click();
  await sees(page, '.tree-row.test .label', 'TestLiveGateway');
  await sees(page, '.cause .output', 'GATEWAY_URL is not set');
  await page.getByRole('link', { name: 'Flaky 1' }).click();
  await sees(page, '.tree-row.test .label', 'TestRefund');
  await page.locator('.tree-row.package').click();
  await sees(page, TITLE, 'example.com/shop/checkout');
  await page.goBack();
  await sees(page, TITLE, 'TestRefund');
  await page.goBack();
  await sees(page, TITLE, 'TestLiveGateway');
  await page.goBack();
  await sees(page, '.cause-list h2', /distinct causes/);
});

test('the failed filter keeps a package that did not build', async (t) => {
  const log = `# example.com/b\nb/b.go:4:27: undefined: missing\nFAIL\texample.com/b [build failed]\n${GREEN}`;
  const page = await openWith(t, { 'a.log': log }, { hash: '#status=fail' });
  await sees(page, '.headline p', /1 package did not build/);
  await sees(page, '.tree-row .label', 'example.com/b');
  await sees(page, '.cause .card-title', 'Build error b/b.go:4:27');
});

test('search finds the output of passing tests, under their parents', async (t) => {
  const page = await openWith(t, samplePath);
  await page.getByRole('searchbox').fill('BY GIFT card');
  await sees(page, '.tree-row .label', ['example.com/shop/checkout', 'TestCharge', 'gift_card']);
  await sees(page, '.output mark', 'by gift card');
  await page.getByRole('searchbox').fill('(nowhere');
  await sees(page, '.placeholder h2', 'Nothing matches');
  await page.goBack();
  await sees(page, '.cause-list h2', /distinct causes/);
  assert.equal(await page.getByRole('searchbox').inputValue(), '');
});

test('the keyboard moves through the tree', async (t) => {
  const page = await openWith(t, samplePath);
  await page.getByRole('tree').focus();
  for (const key of ['Home', 'ArrowRight', 'ArrowDown', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  await sees(page, TITLE, 'TestReceipt');
  await sees(page, '.tree-row[aria-selected=true][aria-expanded=false] .label', 'TestReceipt');
  await page.keyboard.press('End');
  await sees(page, TITLE, 'example.com/shop/internal/ids');
  await page.keyboard.press('2');
  await sees(page, '[aria-current=page]', 'Log');
});

test('a link opens a test that was folded away, or says that the log lacks it', async (t) => {
  const page = await sampleAt(t, 'checkout', 'TestCharge/amex');
  await sees(page, CURRENT_ROW, 'amex');
  await page.evaluate(() => location.assign('#pkg=example.com/shop/cart&test=TestGone'));
  await sees(page, '.placeholder h2', 'TestGone is not in this log');
});

test('attempts are tabs, and the failing one is open', async (t) => {
  const page = await sampleAt(t, 'checkout', 'TestRefund');
  await sees(page, '[role=tabpanel] .cause', /deadline exceeded/);
  await page.getByRole('tab', { name: 'Failed Run 1', selected: true }).press('ArrowRight');
  await sees(page, '[role=tab]:focus', 'PassedRun 2');
  await sees(page, '[role=tabpanel] .cause', []);
});

test('printed diffs and the two sides of an example are marked', async (t) => {
  const page = await sampleAt(t, 'cart', 'TestReceipt/free_shipping_at_$50');
  await sees(page, '.cause .removed .differs', ['0', '5000']);
  await sees(page, '.cause .added .differs', ['499', '5499']);
  await page.keyboard.press('n');
  await sees(page, '.comparison .output > div', ['  subtotal 1998', '- total 2198', '+ total 2197']);
});

test('got and want stand before the message, with their difference marked', async (t) => {
  const block = [
    '',
    'Error Trace:\t/src/cart_test.go:42',
    'Error:      \tNot equal: ',
    '            \texpected: "green tea"',
    '            \tactual  : "black tea"',
  ];
  const page = await openWith(t, { 'a.log': red(block.join('\n\t')) });
  await sees(page, '.card-title + .sides > div', ['got"black tea"', 'want"green tea"']);
  await sees(page, '.sides .differs', ['black', 'green']);
  await sees(page, '.sides + .output', /Not equal/);
});

test('a failure with no message shows what was printed around it, and one with a message does not', async (t) => {
  const log = [
    'the database is gone',
    '--- FAIL: TestSuite (0.00s)',
    '    suite_test.go:9: connecting',
    '    --- FAIL: TestSuite/silent (0.00s)',
    '--- FAIL: TestTotal (0.00s)',
    '    cart_test.go:42: wrong total',
    'FAIL\nFAIL\texample.com/cart\t0.01s\n',
  ];
  const hash = '#pkg=example.com/cart&test=TestSuite/silent';
  const page = await openWith(t, { 'a.log': log.join('\n') }, { hash });
  await sees(page, '.around', /^Output of TestSuite.*connecting\nOutput of the package.*the database is gone/);
  await page.keyboard.press('n');
  await sees(page, '.cause .output', 'wrong total');
  await sees(page, '.around', []);
});

test('a package with no name goes by that of its file or job', async (t) => {
  const binary = '--- FAIL: TestTotal (0.00s)\n    cart_test.go:42: wrong total\nFAIL\n';
  const page = await openWith(t, { 'cart.log': binary });
  await sees(page, '.tree-row.package .label', 'cart.log');
  await sees(page, '.trail a', 'cart.log');
  await upload(page, { 'ci.log': asJob('unit', GREEN) + asJob('e2e', binary) });
  await sees(page, '.tree-row.package .label', ['e2e', 'example.com/sum']);
});

test('the verdict says why a report is incomplete, and leads there', async (t) => {
  const page = await openWith(t, { 'a.log': `${GREEN}=== RUN   TestNext\n` }, { hash: '#view=charts' });
  await sees(page, '.gaps', /^Whya\.log › TestNext: .*ends before/);
  await page.locator('.gaps a').click();
  await sees(page, TITLE, 'TestNext');
  await upload(page, { 'a.log': red(), 'b.log': '' });
  await sees(page, '.gaps', /^Also incomplete.*b\.log/);
  await upload(page, { 'a.log': red() });
  await sees(page, '.headline p', /1 of 1 package/);
  await sees(page, '.gaps', []);
});

test('a race shows both accesses with the runtime folded, and its rerun has -race', async (t) => {
  const page = await sampleAt(t, 'inventory', 'TestReserveConcurrently');
  await sees(page, '.stack h4:visible', /^Read at .*\nPrevious write at .*$/);
  await sees(page, '.frame:not(.own):visible', []);
  await page.getByText('2 runtime or library frames').first().click();
  await sees(page, '.frame:not(.own):visible', /testing\.tRunner/);
  const copied = async (name) => {
    await page.getByRole('button', { name }).click();
    await sees(page, `button:has-text("${name}") [role=status]`, 'Copied');
    return page.evaluate(() => navigator.clipboard.readText());
  };
  assert.match(
    await copied('Copy rerun command'),
    /^go test .*-race .*TestReserveConcurrently.* example.com\/shop\/inventory$/,
  );
  const markdown = await copied('Copy as Markdown');
  assert.match(markdown, /TestReserveConcurrently[\s\S]*DATA RACE/);
  assert.doesNotMatch(markdown, /TestReceipt/);
});

test('colours are shown and other escapes are not', async (t) => {
  const page = await openWith(t, { 'a.log': red('\x1b[31mred\x1b[0m \x1b[2Kplain \x1b[38;5;46mgreen\x1b[m') });
  await sees(page, 'details .ansi-1', 'red');
  await sees(page, 'details .ansi-2', 'green');
  await sees(page, 'details .output', '    cart_test.go:42: red plain green');
});

test('charts rank tests and coverage, and the timeline shows parallel tests waiting', async (t) => {
  const page = await openWith(t, samplePath, { hash: '#view=charts' });
  await sees(page, '.chart:has-text("Slowest tests") a', /^FailedTestRefund/);
  await sees(page, '.chart:has-text("Coverage") a', /^Failedcart .*\d%$/m);
  await page.locator('.timeline a', { hasText: 'checkout' }).click();
  const parallel = page.locator('.timeline a', { hasText: 'TestCharge/' });
  await parallel.first().waitFor();
  const waits = await parallel.locator('.wait').evaluateAll((all) => all.map((each) => each.offsetWidth));
  assert.ok(Math.max(...waits) > 20, `waits: ${waits}`);
  await parallel.first().click();
  await sees(page, TITLE, /^TestCharge\//);
});

test('benchmarks show the median and spread of their repeats, and sort', async (t) => {
  const results = ['A-4 \t10\t 90 ns/op', 'A-4 \t10\t 100 ns/op', 'A-4 \t10\t 120 ns/op', 'B-4 \t10\t 2500 ns/op'];
  const log = `${results.map((result) => `Benchmark${result}\n`).join('')}PASS\nok  \texample.com/b\t1s\n`;
  const page = await openWith(t, { 'a.log': log }, { hash: '#view=benchmarks' });
  await sees(page, 'tbody td', ['100 ns ±20%', '3', '2.5 µs ', '1']);
  await page.getByRole('button', { name: 'time/op' }).click();
  await sees(page, 'tbody a', ['B-4', 'A-4']);
  await page.getByRole('button', { name: 'time/op' }).click();
  await sees(page, 'tbody a', ['A-4', 'B-4']);
});

test('exports are what the command writes', async (t) => {
  const page = await openWith(t, everything);
  for (const [label, format] of Object.entries({
    Events: 'events',
    'Report JSON': 'json',
    JUnit: 'junit',
    Markdown: 'markdown',
  })) {
    // Outside a repository, where the command knows no more of file paths than the page does.
    const { stdout } = gotestlog(['--keep', 'all', '--format', format, everything], { cwd: scratch() });
    assert.equal(await exported(page, label), stdout, label);
  }
});

test('the events of several files are what the command writes', async (t) => {
  const files = { 'a.log': red('<a> & \u2028'), 'b.log': asJob('unit', GREEN) };
  const { stdout } = gotestlog(['--format', 'events', ...Object.keys(files)], { cwd: scratch(files) });
  assert.equal(await exported(await openWith(t, files), 'Events'), stdout);
});

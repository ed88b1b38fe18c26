// The list of distinct causes, specs, and what a report knows from the checkout and from the run.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture, gotestlog, scratch } from './support/run.mjs';
import { numbered, red } from './viewer/logs.mjs';
import { openWith, sees, seriousFindings, upload } from './viewer/page.mjs';

const TITLE = '.detail h2 > span';
const refused = (at) => red(`dial tcp 127.0.0.1:${40000 + at}: connect: connection refused`, `TestQuery${at}`);

test('several failures open on their distinct causes, and a single one on itself', async (t) => {
  const page = await openWith(t, { 'a.log': numbered(40, refused) + red('<b>wrong</b> total') });
  await sees(page, '.cause-list h2', '2 distinct causes');
  await sees(page, '.cause:has-text("connection refused") .tally', '40 failures');
  await sees(page, '.cause:has-text("TestTotal") .said', '<b>wrong</b> total');
  await page.getByRole('button', { name: 'Show more (36 left)' }).click();
  await page.locator('.cause-list').getByRole('link', { name: 'TestQuery40' }).click();
  await sees(page, '.cause .output', /:40040: connect/);
  await page.keyboard.press('c');
  await sees(page, '.cause-list h2', '2 distinct causes');
  await page.keyboard.press('n');
  await sees(page, '.stepper', 'Failure 1 of 41');
  await page.getByRole('link', { name: 'All causes' }).click();
  await page.waitForSelector('.cause-list');
  await upload(page, { 'a.log': red() });
  await sees(page, TITLE, 'TestTotal');
  await sees(page, '.to-causes', []);
});

test("a cause shows a test's last message too, and on a phone its link brings the test into sight", async (t) => {
  const said = ['starting', 'connecting', 'waiting', 'gave up'].map((text, at) => `    a_test.go:${at + 1}: ${text}\n`);
  const others = numbered(20, (at) => `--- FAIL: Test${at} (0.00s)\n    b_test.go:${at}: got 1, want 2\n`);
  const log = `${others}--- FAIL: TestLast (0.00s)\n${said.join('')}FAIL\nFAIL\texample.com/a\t1s\n`;
  const page = await openWith(t, { 'a.log': log }, { viewport: { width: 360, height: 500 } });
  await sees(page, '.cause:has-text("TestLast") .said', /gave up$/);
  await page.locator('.cause-list').getByRole('link', { name: 'TestLast' }).click();
  await sees(page, TITLE, 'TestLast');
  const { y } = await page.locator(TITLE).boundingBox();
  assert.ok(y >= 0 && y < 500, `${y}`);
});

test('a build error lists every package that it stopped', async (t) => {
  const failed = ['a', 'b'].map((name) => `FAIL\texample.com/${name} [build failed]\n`).join('');
  const page = await openWith(t, { 'a.log': `# example.com/lib\nlib/lib.go:4:27: undefined: missing\n${failed}` });
  await sees(page, '.cause-list .said', 'undefined: missing');
  await sees(page, '.cause-list .culprits a', ['example.com/a', 'example.com/b']);
});

test('thousands of causes come a page at a time', async (t) => {
  const log = numbered(3000, (at) => `--- FAIL: Test${at} (0.00s)\n    a_test.go:${at}: got 1, want 2\n`);
  const page = await openWith(t, { 'a.log': `${log}FAIL\nFAIL\texample.com/a\t1s\n` });
  await sees(page, '.cause-list h2', '3,000 distinct causes');
  await page.getByRole('button', { name: 'Show more (2,970 left)' }).click();
  await page.getByRole('button', { name: 'Show more (2,920 left)' }).waitFor();
  assert.equal(await page.locator('.cause').count(), 80);
});

for (const [log, noun, flag] of [
  ['ginkgo2-plain.log', 'Ginkgo spec', '-ginkgo.focus='],
  ['ginkgo2-json.log', 'Ginkgo spec', '-ginkgo.focus='],
  ['gocheck-plain.log', 'gocheck method', '-check.f='],
]) {
  test(`the suite of ${log} leads to its specs, each with a command that selects it`, async (t) => {
    const path = fixture(`frameworks/${log}`);
    const [{ name, tests }] = JSON.parse(gotestlog(['--format', 'json', path], { cwd: scratch() }).stdout).packages;
    const spec = tests.find((each) => each.focus && each.status === 'fail');
    const page = await openWith(t, path, { hash: `#pkg=${name}&test=${spec.parent}` });
    await sees(page, '.detail header > .muted', /specs: \d+ failed, \d+ passed/);
    await sees(page, '.findings .card-title', /Specs that did not pass/);
    assert.doesNotMatch(await page.textContent('.detail'), /No output/);
    await page.locator('.culprits').getByRole('link', { name: spec.name, exact: true }).click();
    await sees(page, TITLE, spec.name);
    await sees(page, '.detail header > .muted', new RegExp(noun));
    await sees(page, '.rerun', new RegExp(`-run '\\^${spec.parent}\\$' .*${flag}`));
    assert.ok((await page.textContent('.cause')).includes(spec.attempts[0].messages[0].text.split('\n')[0]));
    assert.doesNotMatch(await page.textContent('.detail'), /No output/);
  });
}

test('a stored report shows the code at the failure, and the flags of its run', async (t) => {
  const source = `package cart\n${'\n'.repeat(39)}func TestTotal(t *testing.T) {\n\tt.Errorf("got %d, want 5", <-total)\n}\n`;
  const cwd = scratch({ 'go.mod': 'module example.com/cart\n', 'cart_test.go': source, 'a.log': red() });
  const report = JSON.parse(gotestlog(['--format', 'json', 'a.log'], { cwd }).stdout);
  report.packages[0].invocation = { flags: ['-tags=e2e'], files: [], args: ['-update'] };
  const page = await openWith(t, { 'report.json': JSON.stringify(report) });
  await sees(page, '.excerpt figcaption', 'cart_test.go');
  await sees(page, '.excerpt [aria-current=location] > *', ['42', '\tt.Errorf("got %d, want 5", <-total)']);
  await sees(page, '.detail header > .muted', /run with -tags=e2e -update/);
  await sees(page, '.rerun', /-tags=e2e .* -update$/);
  assert.deepEqual(await seriousFindings(page), []);
});

// How logs reach the viewer, and that nothing short of a whole passing run looks green.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { fixture } from './support/run.mjs';
import { GREEN, red, zipOf } from './viewer/logs.mjs';
import { openViewer, openWith, pagePath, sees, upload } from './viewer/page.mjs';

const BINARY = Buffer.concat([Buffer.from('\x7fELF\x02\x01\x01'), Buffer.alloc(4000)]);

async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press('ControlOrMeta+V');
}

test('a paste opens the first failure at its message, and another paste replaces it', async (t) => {
  const page = await openViewer(t);
  await paste(page, GREEN + red());
  await sees(page, 'h1', 'Failed');
  await sees(page, '.cause .place', 'cart_test.go:42');
  await sees(page, '.cause .output', 'got 7, want 5');
  await page.getByRole('link', { name: 'Failed 1' }).click();
  await paste(page, GREEN);
  await sees(page, 'h1', 'Passed');
  await sees(page, '.tree-row .label', ['example.com/sum', 'TestSum']);
});

test('a paste into the search box is a search', async (t) => {
  const page = await openWith(t, { 'a.log': GREEN + red() });
  await page.keyboard.press('/');
  await paste(page, 'apples');
  await sees(page, '.detail h2 span', 'TestSum');
});

test('text typed into the box is read on request', async (t) => {
  const page = await openViewer(t);
  await page.getByRole('textbox').fill(red());
  await page.getByRole('button', { name: 'Read this' }).click();
  await sees(page, 'h1', 'Failed');
});

test('dropped files of one name stay apart, the failing one first', async (t) => {
  const page = await openViewer(t);
  const dataTransfer = await page.evaluateHandle(
    (logs) => {
      const transfer = new DataTransfer();
      for (const log of logs) transfer.items.add(new File([log], 'test.log'));
      return transfer;
    },
    [GREEN, red()],
  );
  await page.dispatchEvent('h1', 'drop', { dataTransfer });
  await sees(page, '.tree-row.source .label', ['test.log (2)', 'test.log']);
});

const PACKINGS = {
  gzip: { 'a.log.gz': gzipSync(GREEN + red()) },
  zip: { 'logs.zip': zipOf({ 'linux.txt': GREEN, 'windows.txt': red() }) },
  'a zip among files': { 'a.log': GREEN, 'logs.zip': zipOf({ 'unit.txt': red() }) },
  'UTF-16': { 'a.log': Buffer.from(`\ufeff${GREEN}${red()}`.replaceAll('\n', '\r\n'), 'utf16le') },
  'CR line ends': { 'a.log': (GREEN + red()).replaceAll('\n', '\r') },
};
for (const [name, files] of Object.entries(PACKINGS)) {
  test(`${name}: the failure is found, and leads to its line in the log and back`, async (t) => {
    const page = await openWith(t, files);
    await page.getByRole('link', { name: 'Show in log' }).click();
    await sees(page, '.log-line.chosen .text', '=== RUN   TestTotal');
    await page.locator('.log-line.chosen').getByRole('link', { name: 'Open TestTotal' }).click();
    await sees(page, '.cause .output', 'got 7, want 5');
  });
}

test('an HTML report of the first release opens, and has no log to show', async (t) => {
  const json = readFileSync(fixture('stored/report-v1.json'), 'utf8');
  const opening = '<!doctype html><meta charset="utf-8"><script type="application/json" id="gotestlog-report">';
  const html = `${opening}${json.replaceAll('<', '\\u003c')}</script>\n<html lang="en">\n<div id="app"></div>\n</html>\n`;
  const page = await openWith(t, { 'report.html': html });
  await sees(page, '.counters a:first-child strong', String(JSON.parse(json).counts.total));
  await sees(page, '[aria-label=Views] a', /^Tests\nCharts/);
});

test('input with no results says so and shows how it ends', async (t) => {
  const page = await openWith(t, { 'ci.log': 'go: toolchain not available\n' });
  await sees(page, 'h1', /No Go test results here/);
  await sees(page, '.output', 'go: toolchain not available');
  await upload(page, { 'empty.log': '' });
  await sees(page, '.output', []);
  await sees(page, 'h1', /No Go test results here/);
  await upload(page, { 'cart.test': BINARY });
  await sees(page, '.no-results', /could not be read.*cart\.test: /);
});

const NOT_GREEN = {
  'a log that is cut off': { 'a.log': `${GREEN}=== RUN   TestNext\n` },
  'a gzip that is cut off': { 'a.gz': gzipSync(GREEN).subarray(0, -4) },
  'an empty shard': { 'a.log': GREEN, 'b.log': '' },
  'a shard that is not text': { 'a.log': GREEN, 'b.bin': BINARY },
};
for (const [name, files] of Object.entries(NOT_GREEN)) {
  test(`${name} is incomplete`, async (t) => {
    const page = await openWith(t, files);
    await sees(page, 'h1', 'Incomplete');
    await sees(page, '.detail-pane', /Incomplete|cannot be called passed/);
  });
}

test('a run in which no test ran is not green', async (t) => {
  const log = 'ok  \texample.com/a\t0.01s [no tests to run]\n?   \texample.com/b\t[no test files]\n';
  await sees(await openWith(t, { 'a.log': log }), '.verdict:not(.pass) h1', 'No tests ran');
});

test('a file that is not text is named, and loses no failure of the files after it', async (t) => {
  const page = await openWith(t, { 'a.log': GREEN, 'b.bin': BINARY, 'c.log': red() });
  await sees(page, '.verdict', /b\.bin: /);
  await sees(page, '.counters a', ['All 2', 'Failed 1', 'Passed 1']);
});

test('the page works from a subfolder of a static host, and may not connect even to that', async (t) => {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.setHeader('Content-Type', 'text/html').end(readFileSync(pagePath));
  });
  t.after(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/tools/go/`;
  const page = await openViewer(t, { url, allowedError: /Content Security Policy/ });
  await page.getByRole('button', { name: 'Try a sample' }).click();
  await sees(page, 'h1', 'Failed');
  await assert.rejects(page.evaluate(() => fetch('probe')));
  await assert.rejects(page.workers()[0].evaluate((url) => fetch(`${url}probe`), url));
  assert.deepEqual(requests, ['/tools/go/']);
});

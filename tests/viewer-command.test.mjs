// `--format html` and `gotestlog view`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { projectWithPackage } from './support/packed.mjs';
import { exec, gotestlog, scratch, start } from './support/run.mjs';
import { GREEN, red } from './viewer/logs.mjs';
import { exported, openViewer, openWith, sees } from './viewer/page.mjs';

const MARKUP = '</script><script>alert(1)</script><!--<script><img/src=x/onerror=alert(2)>';

async function view(t, args, files = {}) {
  const cwd = scratch(files);
  const command = start('gotestlog', ['view', '--no-open', ...args], { cwd });
  t.after(() => command.child.kill());
  const [url] = await command.waitFor(/http:\S+(?=\n)/);
  return { ...command, url, cwd };
}

async function statusOf(url, options) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  response.resume();
  return response.statusCode;
}

test('the HTML report of the installed package opens from disk, and markup in it stays text', async (t) => {
  const cwd = projectWithPackage({ 'test.log': GREEN + red(MARKUP, `Test${MARKUP}`) });
  assert.equal(exec('npx', ['--no', '--', 'gotestlog', '--out', 'html=report.html', 'test.log'], { cwd }).status, 1);
  const path = join(cwd, 'report.html');
  const hash = `#${new URLSearchParams({ pkg: 'example.com/cart', test: `Test${MARKUP}` })}`;
  const page = await openViewer(t, { url: pathToFileURL(path).href, hash });
  await sees(page, '.detail h2 > span', `Test${MARKUP}`);
  await sees(page, '.cause .output', MARKUP);
  await sees(page, '[aria-label=Views] a', ['Tests', 'Charts']);
  assert.equal(await page.locator('script').count(), 2);
  assert.equal(await exported(page, 'Report JSON'), gotestlog(['--format', 'json', path]).stdout);
  assert.match(await exported(page, 'Events'), /"Action":"fail".*"Test":"Test/);
  await sees(await openWith(t, path, { hash }), '.cause .output', MARKUP);
});

const JENKINS_POLICY = "sandbox allow-same-origin; default-src 'none'; img-src 'self'; style-src 'self';";

function htmlReport(log) {
  const cwd = scratch({ 'unit.log': log });
  gotestlog(['--out', 'html=report.html', 'unit.log'], { cwd });
  return join(cwd, 'report.html');
}

async function openAsInJenkins(t, log) {
  const html = readFileSync(htmlReport(log));
  const server = createServer((_, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html', 'Content-Security-Policy': JENKINS_POLICY }).end(html),
  );
  t.after(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  return openViewer(t, { url, allowedError: /Content Security Policy|sandboxed/ });
}

test("under Jenkins's policy an HTML report shows its verdict and failures, as text", async (t) => {
  const message = `</pre>${MARKUP} $& &lt;`;
  const page = await openAsInJenkins(t, GREEN + red(message));
  const shown = await page.innerText('body');
  assert.match(shown, /^Failed: unit\.log\n.*TestTotal in example\.com\/cart.*cart_test\.go:42.*1 failed/s);
  assert.ok(shown.includes(message), shown);
  assert.equal(await page.locator('script, img').count(), 2);
});

test('without scripts, only a whole passing run says Passed', async (t) => {
  await sees(await openAsInJenkins(t, GREEN), 'h1', 'Passed: unit.log');
  await sees(await openAsInJenkins(t, 'no tests here\n'), 'h1', 'No Go test results: unit.log');
  const page = await openAsInJenkins(t, `${GREEN}=== RUN   TestNext\n`);
  await sees(page, 'h1', 'Incomplete: unit.log');
  await sees(page, 'pre', /TestNext/);
});

test('a summary too long for a page keeps its first failures and its totals', async (t) => {
  // Failures that differ only in a number would be shown as one.
  const spelled = (number) => String(number).replace(/\d/g, (digit) => 'ghijklmnop'[digit]);
  const log = Array.from({ length: 3000 }, (_, at) => red('wrong '.repeat(40) + spelled(at), `Test${at}`)).join('');
  const url = pathToFileURL(htmlReport(log)).href;
  const shown = await (await openViewer(t, { url, javaScriptEnabled: false })).innerText('pre');
  assert.match(shown, /^FAIL Test0 .*left out here.*3,?000 failed/s);
  assert.ok(shown.length < 510_000);
});

test('with scripts, the viewer takes the place of the summary', async (t) => {
  const page = await openViewer(t, { url: pathToFileURL(htmlReport(red())).href });
  await sees(page, 'h1', 'Failed');
  await sees(page, '.input-name', 'unit.log');
});

test('view opens its files, markup in their names stays text, and Ctrl-C ends it', async (t) => {
  const name = '<!--<script>.log';
  const { url, child, done } = await view(t, ['a.log', name], { 'a.log': GREEN, [name]: red(MARKUP) });
  const page = await openViewer(t, { url });
  await sees(page, '.tree-row.source .label', [name, 'a.log']);
  await page.getByRole('link', { name: 'Show in log' }).click();
  await sees(page, '.chosen + .log-line .text', `    cart_test.go:42: ${MARKUP}`);
  child.kill('SIGINT');
  assert.equal((await done).status, 0);
});

test('a pipe fills in as it comes, and is there again after a reload', async (t) => {
  const { url, child } = await view(t, []);
  const page = await openViewer(t, { url });
  // A log's wrapper is judged by its first lines, so those are held back.
  child.stdin.write(red() + GREEN.repeat(200));
  await sees(page, '.early-failures pre', 'got 7, want 5');
  child.stdin.end(GREEN);
  await sees(page, 'h1', 'Failed');
  await page.reload();
  await sees(page, '.counters a', ['All 2', 'Failed 1', 'Passed 1']);
});

async function halfRead(t, options) {
  const command = await view(t, ['-']);
  const page = await openViewer(t, { url: command.url, ...options });
  command.child.stdin.write(GREEN.repeat(200));
  await sees(page, '.loading p', /1 package/);
  return { ...command, page };
}

test('a cancelled read is not green, on the page or in an export', async (t) => {
  const { page } = await halfRead(t);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await sees(page, '.verdict.incomplete h1', 'Cancelled');
  assert.equal(JSON.parse(await exported(page, 'Report JSON')).status, 'incomplete');
});

test('a read that loses its server is not green', async (t) => {
  const { page, child } = await halfRead(t, { allowedError: /net::ERR_/ });
  child.kill('SIGKILL');
  await sees(page, 'h1', 'Incomplete');
  await sees(page, '.verdict', /stdin could not be read to its end/);
});

test('a file that has gone is named, and is not green', async (t) => {
  const { url, cwd } = await view(t, ['a.log', 'b.log'], { 'a.log': GREEN, 'b.log': GREEN });
  rmSync(join(cwd, 'b.log'));
  const page = await openViewer(t, { url, allowedError: /net::ERR_/ });
  await sees(page, 'h1', 'Incomplete');
  await sees(page, '.verdict', /b\.log could not be read/);
});

test('a limit is named, and the failures before it are kept', async (t) => {
  const many = Array.from({ length: 50 }, (_, at) => GREEN.replaceAll('Sum', `Sum${at}`)).join('');
  const { url } = await view(t, ['--max-attempts', '10', 'a.log'], { 'a.log': red() + many });
  const page = await openViewer(t, { url });
  await sees(page, '.verdict', /max-attempts/);
  await sees(page, '.cause .output', /got 7, want 5/);
});

test('the server gives the page and the named files, to localhost only', async (t) => {
  const { url } = await view(t, ['a.log'], { 'a.log': GREEN, 'other.log': GREEN });
  const { hostname, pathname } = new URL(url);
  assert.equal(hostname, '127.0.0.1');
  for (const path of [pathname, `${pathname}logs/0`]) assert.equal(await statusOf(url, { path }), 200, path);
  for (const path of [
    '/',
    '/logs/0',
    '/a.log',
    `${pathname}logs/1`,
    `${pathname}other.log`,
    `${pathname}logs/../other.log`,
  ]) {
    assert.equal(await statusOf(url, { path }), 404, path);
  }
  assert.equal(await statusOf(url, { headers: { Host: 'localhost.example.com' } }), 403);
  assert.equal(await statusOf(url, { method: 'POST' }), 405);
});

test('the address may have a query string', async (t) => {
  const { url } = await view(t, ['a.log'], { 'a.log': red() });
  await sees(await openViewer(t, { url, hash: '?from=editor/x#view=tests' }), 'h1', 'Failed');
  assert.equal(await statusOf(url, { path: `/?${new URL(url).pathname}` }), 404);
});

test('--allow-host adds exactly the names given', async (t) => {
  const { url, waitFor } = await view(t, ['--allow-host', 'Box.example.com', '--allow-host', 'dev']);
  await waitFor(/Through box\.example\.com, open the path \/\w+\//);
  const statuses = {
    'box.example.com': 200,
    'DEV:8443': 200,
    localhost: 200,
    'a.box.example.com': 403,
    'box-example.com': 403,
  };
  for (const [Host, status] of Object.entries(statuses))
    assert.equal(await statusOf(url, { headers: { Host } }), status, Host);
});

test('view names a missing file and a port that it cannot use', async (t) => {
  const { port } = new URL((await view(t, [])).url);
  const cases = [
    [['missing.log'], /cannot read missing\.log: no such file/],
    [['--port', port], /cannot listen on port \d+: it is in use/],
    [['--allow-host', 'https://box.example.com'], /--allow-host takes a host name with no scheme or port/],
    [['--port', '70000'], /--port takes a number up to 65535/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = gotestlog(['view', '--no-open', ...args]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

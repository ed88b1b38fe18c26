// The two small examples, on the packed package.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { newPage, serve } from './consumers/support/serve.mjs';
import { launchChromium } from './support/browser.mjs';
import { go } from './support/go.mjs';
import { projectWithPackage } from './support/packed.mjs';
import { exec, fixture, root } from './support/run.mjs';

const project = projectWithPackage();

describe('ci-report.mjs', () => {
  cpSync(fixture('trials'), project, { recursive: true });
  cpSync(join(root, 'examples/ci-report.mjs'), join(project, 'ci-report.mjs'));
  const run = (...args) => exec(process.execPath, ['ci-report.mjs', ...args], { cwd: project, env: go.env });
  const junit = () => readFileSync(join(project, 'junit.xml'), 'utf8');

  test('passes a green run', () => {
    assert.equal(run('./green').status, 0);
    assert.match(junit(), /name="TestSum"/);
  });

  test('reports failed tests and builds', () => {
    const { status, stdout } = run('./basic', './broken');
    assert.equal(status, 1);
    for (const text of [stdout, junit()]) {
      assert.match(text, /Abs\(-2\) = 2, want 3/);
      assert.match(text, /undefined: missing/);
    }
  });

  test('fails when go cannot test anything', () => {
    const { status, stdout } = run('./no-such-folder');
    assert.equal(status, 1);
    assert.match(stdout, /no-such-folder/);
  });
});

describe('stream.html', () => {
  let browser;
  let server;
  let finishLog;
  before(async () => {
    browser = await launchChromium();
    server = await serve({
      '/slow.log': (_request, response) => {
        response.writeHead(200, { 'Content-Type': 'text/plain', 'X-Content-Type-Options': 'nosniff' });
        response.write('{"Action":"run","Package":"example.com/first","Test":"Test<b>"}\n');
        response.write('{"Action":"fail","Package":"example.com/first","Test":"Test<b>"}\n');
        finishLog = () => response.end('{"Action":"fail","Package":"example.com/first"}\n');
      },
      '/dist/': join(project, 'node_modules/gotestlog/dist'),
      '/': root,
    });
  });
  after(() => browser.close().finally(server.close));

  async function open(query) {
    const page = await newPage(browser, server.url);
    await page.goto(`${server.url}/examples/stream.html${query}`, { waitUntil: 'commit' });
    return page;
  }

  test('shows a failure before the download ends', async () => {
    const page = await open('?log=/slow.log');
    await page.getByRole('listitem').waitFor();
    finishLog();
    await page.getByText('Read 3 events.').waitFor();
    const shown = await page.getByRole('listitem').allTextContents();
    assert.deepEqual(shown, ['FAIL example.com/first Test<b>', 'FAIL example.com/first']);
  });

  test('reads the log that it suggests', async () => {
    const page = await open('');
    await page.getByRole('button').click();
    await page.getByText(/^Read \d+ events/).waitFor();
    assert((await page.getByRole('listitem').allTextContents()).includes('FAIL example.com/trials/basic TestFail'));
  });

  test('says when there is no such log', async () => {
    const page = await open('?log=/missing.log');
    assert.match(await page.getByText(/^Error/).textContent(), /404/);
  });
});

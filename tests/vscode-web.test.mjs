// The example extension in real VS Code. What is asserted is what the workbench shows.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { buildExtension } from './consumers/editor/extension-project.mjs';
import { startEditor } from './consumers/editor/web-editor.mjs';
import { fixture } from './support/run.mjs';

const sources = readdirSync(fixture('trials'), { recursive: true }).filter((path) => /\.(go|mod)$/.test(path));
const files = {
  ...Object.fromEntries(sources.map((path) => [`svc/${path}`, readFileSync(fixture(`trials/${path}`))])),
  'all.log': readFileSync(fixture('logs/all-go1.27-json.log')),
  'cut.log.gz': gzipSync('{"Action":"run","Package":"example.com/cut","Test":"TestCut"}\n'),
  'far.log': '=== RUN   TestFar\n    far_test.go:7: wrong\n--- FAIL: TestFar (1.50s)\nFAIL\texample.com/far\t1.6s\n',
  'suites/go.mod': 'module example.com/suites\n',
  'suites/ginkgo1/crate_test.go': readFileSync(fixture('framework-suites/ginkgo1/crate_test.go')),
  'specs.log': readFileSync(fixture('frameworks/ginkgo1-plain.log')),
  'prose.txt': 'Nothing about tests.\n',
  'image.png': Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), Buffer.alloc(4096)]),
};

let editor;
let page;
before(async () => {
  editor = await startEditor(buildExtension(), files);
  page = editor.page;
  await page.getByRole('treeitem', { name: 'all.log' }).waitFor();
});
after(() => editor?.close());

const rows = () => page.locator('.test-explorer .monaco-list-row');

/** A row by the start of its accessible name, which is like `TestFar (Failed), in 1.5s`. */
const row = (start) => rows().and(page.locator(`[aria-label^=${JSON.stringify(start)}]`));

/** Rows move while the tree fills, so a click can land on a neighbour. */
async function clickUntil(start, outcome) {
  for (let tries = 0; tries < 10 && !(await outcome.isVisible()); tries++) {
    await row(start).click();
    await outcome.waitFor({ timeout: 5000 }).catch(() => {});
  }
  await outcome.waitFor();
}

const expand = (start) => clickUntil(start, row(start).and(page.locator('[aria-expanded=true]')));

/** Clicks a red row, and waits for its message to open at this place. */
async function expectPeek(start, file, line, text) {
  await clickUntil(start, page.locator('.test-output-peek .peekview-title', { hasText: text }));
  await page.locator('.tab.active', { hasText: file }).waitFor();
  await page.locator('.statusbar', { hasText: `Ln ${line},` }).waitFor();
}

/** Runs the open command to its end, picking these options as it asks. */
async function openFrom(...choices) {
  const pick = async () => {
    for (const name of choices) await page.getByRole('option', { name }).click();
  };
  await Promise.all([editor.command('gotestlog.open'), pick()]);
}

async function openFromEditor(file) {
  // The command returns before the file is open.
  await editor.command('vscode.open', file);
  await page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
  await openFrom('The active editor');
}

test('a file fills the Testing view with the tree, statuses and durations', async () => {
  await editor.command('gotestlog.open', 'all.log');
  await row('example.com/trials/hangs (Errored), in 3.0s').waitFor();
  await expand('example.com/trials/basic (Failed)');
  await expand('TestTable (Failed)');
  const expected = { 'TestPass (Passed)': 2, 'TestSkip (Skipped)': 2, 'a/b (Failed)': 3, 'plain (Passed)': 3 };
  for (const [name, level] of Object.entries(expected)) {
    assert.equal(await row(name).getAttribute('aria-level'), String(level));
  }
  const green = await row('example.com/').and(page.locator('[aria-label*="(Passed)"]')).allTextContents();
  const names = green.map((text) => /trials\/([a-z]+)/.exec(text)[1]);
  assert.deepEqual(names, ['benches', 'flaky', 'green', 'lookalike', 'racy']);
});

test('failures, build errors and panics open at their source lines', async () => {
  await expectPeek('TestFail (Failed)', 'basic_test.go', 12, 'Abs(-2) = 2, want 3');
  await expand('example.com/trials/needsbroken (Errored)');
  await expectPeek('build: undefined: missing (Errored)', 'broken.go', 4, 'undefined: missing');
  await expand('example.com/trials/gopanic (Errored)');
  await expectPeek('TestWorker (Errored)', 'gopanic_test.go', 11, 'panic: worker died');
});

test('the output is in the results terminal', async () => {
  await editor.command('testing.showMostRecentOutput');
  await page.locator('.xterm-rows', { hasText: 'hangs_test.go:11' }).waitFor();
  await editor.command('workbench.action.closePanel');
});

test('the active editor is read, and a failure with no source opens at its line in the log', async () => {
  await openFromEditor('far.log');
  await expand('example.com/far (Failed), in 1.6s');
  await expectPeek('TestFar (Failed), in 1.5s', 'far.log', 3, 'far_test.go:7: wrong');
  assert.equal(await rows().count(), 2);
});

test('an example opens as a diff', async () => {
  await openFromEditor('all.log');
  await expand('example.com/trials/examples (Failed)');
  await clickUntil(
    'Example_wrong (Failed)',
    page.locator('.test-output-peek .editor.original', { hasText: 'goodbye' }),
  );
  await page.locator('.test-output-peek .editor.modified', { hasText: 'PASS' }).waitFor();
});

test('the clipboard is read, and its names stay text', async () => {
  const log = '--- FAIL: Test$(pass)<b>x</b> (0.00s)\nFAIL\nFAIL\texample.com/pasted\t0.1s\n';
  await page.evaluate((text) => navigator.clipboard.writeText(text), log);
  await openFrom('The clipboard');
  await expand('example.com/pasted (Failed)');
  assert.equal((await row('Test$').textContent()).replaceAll('\u200b', ''), 'Test$(pass)<b>x</b>');
  assert.equal(await row('Test$').locator('.codicon-pass, b').count(), 0);
});

test('a gzip from the file dialog is read, and a log that was cut is not green', async () => {
  await openFrom('A file', 'cut.log.gz');
  await expand('example.com/cut (Errored)');
  await row('TestCut (Errored)').waitFor();
});

// This comes after the file dialog, which starts in the folder of the file that is open.
test('a spec stands under its suite, and opens at its source line', async () => {
  await editor.command('gotestlog.open', 'specs.log');
  await expand('example.com/suites/ginkgo1 (Failed)');
  await expand('TestCrate (Failed)');
  await expectPeek('Crate has a label (Failed)', 'crate_test.go', 22, 'Expected');
});

test('what is not a log is an error', async () => {
  await editor.command('gotestlog.open', 'image.png');
  await row('The log could not be read to its end (Errored)').waitFor();
  await editor.command('gotestlog.open', 'prose.txt');
  await row('No Go test results (Errored)').waitFor();
  assert.equal(await rows().count(), 1);
});

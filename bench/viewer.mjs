// How the viewer copes with a large log: node bench/viewer.mjs LOG [ROUNDS]. docs/viewer.md describes the method.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildPackage } from '../scripts/build.mjs';
import { fail, root } from '../scripts/shell.mjs';
import { launchChromium } from '../tests/support/browser.mjs';
import { gotestlog } from '../tests/support/run.mjs';

const LARGEST_RATIO = 3;
const LONGEST_TASK_MS = 200;
/** As in the viewer. */
const MOST_ATTEMPTS = '15000000';
const PATIENCE_MS = 600_000;
/** One that matches most tests, one that matches some, and one that must look through everything. */
const SEARCHES = ['test', 'error', 'no test prints this'];

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function summarize(log) {
  const { status, stderr } = gotestlog(['--format', 'summary', '--max-attempts', MOST_ATTEMPTS, log], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (status > 1) fail(stderr);
}

async function openPage(browser) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(pathToFileURL(join(root, 'dist/viewer/index.html')).href);
  await page.evaluate(() => {
    globalThis.longTasks = [];
    const record = (list) => globalThis.longTasks.push(...list.getEntries().map((task) => task.duration));
    new PerformanceObserver(record).observe({ type: 'longtask' });
  });
  return page;
}

/** The longest task since the last call; 0 if none reached the 50 ms at which the browser reports them. */
async function takeLongestTask(page) {
  await page.waitForTimeout(300);
  return page.evaluate(() => Math.max(0, ...globalThis.longTasks.splice(0)));
}

async function load(page, log) {
  await page.setInputFiles('input[type=file]', log);
  await page.waitForSelector('.tree-row');
}

async function showView(page, name, row) {
  await page.click(`.tabs a:text-is("${name}")`);
  await page.waitForSelector(row);
}

async function scroll(page) {
  await page.hover('.virtual-list');
  for (const share of [0.1, 0.5, 0.9, 0.3, 1]) {
    for (let turn = 0; turn < 15; turn++) await page.mouse.wheel(0, 500);
    await page.waitForTimeout(200);
    await page.$eval('.virtual-list', (list, share) => list.scrollTo(0, list.scrollHeight * share), share);
    await page.waitForTimeout(200);
  }
}

function lastLineShows(page) {
  const shows = () => {
    const row = document.querySelector('.log-line:last-child');
    const count = document.querySelector('.toolbar .muted').textContent.replace(/\D/g, '');
    return row.firstChild.textContent === count && row.getBoundingClientRect().bottom <= innerHeight + 1 && count;
  };
  return page.waitForFunction(shows, undefined, { timeout: 10_000 }).then(
    (count) => count.jsonValue(),
    () => undefined,
  );
}

/** The time of the slowest search. Each starts from an empty box, so that `answer` cannot be an old one. */
async function search(page, answer) {
  const times = [];
  for (const text of SEARCHES) {
    times.push(await timed(() => page.fill('[type=search]', text).then(() => page.waitForSelector(answer))));
    await page.waitForTimeout(300);
    await page.fill('[type=search]', '');
    await page.waitForSelector(answer, { state: 'detached' });
  }
  return Math.max(...times);
}

async function measure(browser, log, roundCount) {
  const rounds = [];
  const tasks = { loading: 0 };
  let page;
  while (rounds.length < roundCount) {
    await page?.close();
    const command = await timed(() => summarize(log));
    page = await openPage(browser);
    rounds.push({ command, viewer: await timed(() => load(page, log)) });
    tasks.loading = Math.max(tasks.loading, await takeLongestTask(page));
  }
  const verdict = await page.innerText('.verdict');
  await scroll(page);
  const logOpening = await timed(() => showView(page, 'Log', '.log-lines .rows > *'));
  await scroll(page);
  for (const box of await page.getByLabel('Fold').all()) await box.uncheck();
  await scroll(page);
  const lastLine = await lastLineShows(page);
  tasks.scrolling = await takeLongestTask(page);
  const logSearch = await search(page, '.stepper:has-text("matching")');
  await showView(page, 'Tests', '.tree-row');
  const testSearch = await search(page, '.pane-title:has-text(" in ")');
  tasks.searching = await takeLongestTask(page);
  return { verdict, rounds, tasks, logOpening, lastLine, logSearch, testSearch };
}

const [log, roundCount = '3'] = process.argv.slice(2);
if (!log || !/^[1-9]\d*$/.test(roundCount)) fail('Usage: node bench/viewer.mjs LOG [ROUNDS]');
const megabytes = Math.round(statSync(log).size / 1e6);
await buildPackage();
const browser = await launchChromium();
const { verdict, rounds, tasks, logOpening, lastLine, logSearch, testSearch } = await measure(
  browser,
  log,
  Number(roundCount),
).finally(() => browser.close());

const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;
const ratio = median(rounds.map(({ command, viewer }) => viewer / command));
const rows = [
  ['Verdict', verdict.replaceAll(/\s+/g, ' ')],
  ["The command's summary", seconds(median(rounds.map(({ command }) => command)))],
  ['Loading in the viewer', seconds(median(rounds.map(({ viewer }) => viewer)))],
  ['Ratio', `${ratio.toFixed(2)} (at most ${LARGEST_RATIO})`],
  ...Object.entries(tasks).map(([phase, ms]) => [
    `Longest task while ${phase}`,
    `${ms || 'under 50'} ms (at most ${LONGEST_TASK_MS})`,
  ]),
  ['Opening the raw log', seconds(logOpening)],
  ['Slowest search of tests', seconds(testSearch)],
  ['Slowest search of the log', seconds(logSearch)],
  ['Last line', lastLine ? `reached (line ${lastLine})` : 'NOT reached'],
];
console.log(`The viewer on ${megabytes} MB, in Chromium ${browser.version()}`);
for (const [name, value] of rows) console.log(`  ${name.padEnd(30)}${value}`);
if (ratio > LARGEST_RATIO || Math.max(...Object.values(tasks)) > LONGEST_TASK_MS || !lastLine) process.exitCode = 1;

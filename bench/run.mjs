// `npm run bench -- [TEXT_LOG] [--json JSON_LOG] [--runs N] [--only NAME,...]`. docs/performance.md has the method.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { buildPackage } from '../scripts/build.mjs';
import { capture, root, run } from '../scripts/shell.mjs';
import { ensureGoTest2json, ensureProgram } from '../scripts/tools.mjs';
import { bin } from '../tests/support/run.mjs';
import { bigLog, chatter, enlarged, wrappedByGitHub } from './logs.mjs';
import { measure, runOnce, workFolder } from './measure.mjs';
import { measureShapes } from './shapes.mjs';

const options = { json: { type: 'string' }, runs: { type: 'string', default: '3' }, only: { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const runs = Number(values.runs);
const given = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);

await buildPackage();
const text = given(positionals[0]) ?? bigLog('verbose');
const json = given(values.json) ?? bigLog('json');
const node = process.execPath;
const gotestlog = (...args) => ({ command: [node, bin('gotestlog'), ...args] });
const test2json = (stdin) => ({ command: [node, bin('test2json')], stdin });
const out = join(workFolder, 'out');

/** What a job prints, through a shell filter. */
function filtered(job, filter) {
  runOnce(job, out);
  return capture('sh', ['-c', `(${filter}) < "$1"`, 'sh', out], { env: { LC_ALL: 'C' } });
}

const totals = (job) => filtered(job, 'tail -1');
const figures = ({ seconds, megabytes }) => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s, ${megabytes.toFixed(0)} MB`;
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const faster = (name, ours, peerName, peer) =>
  row(name, figures(ours), `${peerName}: ${figures(peer)}`, `${(peer.seconds / ours.seconds).toFixed(1)} times faster`);
const slower = (name, ours, peerName, peer) =>
  row(
    name,
    figures(ours),
    `${peerName}: ${figures(peer)}`,
    `${(ours.seconds / peer.seconds).toFixed(2)} times the time`,
  );

const BENCHMARKS = {
  text() {
    const go = { command: [ensureGoTest2json()], stdin: text };
    const junit = gotestlog('--format=junit', '--junit-max-size=0', text);
    // Go cuts benchmark lines by its reads and drops ESC, so those lines cannot be compared.
    const digest = "grep -av -e Benchmark -e '/op' -e u001b -e '\\[[0-9;]*m' | cksum";
    assert.equal(filtered(test2json(text), digest), filtered(go, digest), "the events differ from Go's");
    const started = Number(capture('grep', ['-ac', '^=== RUN', text]));
    assert.ok(
      Math.abs(Number(filtered(junit, "grep -c '^<testcase'")) - started) <= started / 100,
      'JUnit lacks tests',
    );
    const events = gotestlog('--format=events', text);
    assert.ok(
      Math.abs(Number(filtered(events, `grep -c '"Action":"run"'`)) - started) <= started / 100,
      'events lack tests',
    );
    const [peer, converted, reported, read] = measure([go, test2json(text), junit, events], runs);
    faster('`test2json`, text to NDJSON', converted, "Go's test2json", peer);
    faster('Text to JUnit, no size cut', reported, "Go's test2json", peer);
    faster('Text to events', read, "Go's test2json", peer);
  },

  json() {
    const [ourXml, theirXml] = ['ours.xml', 'theirs.xml'].map((name) => join(workFolder, name));
    const jobs = [
      gotestlog(`--out=junit=${ourXml}`, '--junit-max-size=0', json),
      {
        command: [
          ensureProgram(['gotestsum'], 'gotestsum', 'gotestsum'),
          '--junitfile',
          theirXml,
          '--raw-command',
          '--',
          'cat',
          json,
        ],
      },
    ];
    const [ours, peer] = measure(jobs, runs);
    const cases = (path) => readFileSync(path, 'latin1').split('<testcase ').length;
    assert.equal(cases(ourXml), cases(theirXml), "the test cases differ from gotestsum's");
    faster('JSON to summary and JUnit', ours, 'gotestsum', peer);
  },

  objects() {
    const jobs = ['ours', 'readline'].map((way) => ({
      command: [node, join(root, 'bench/count-events.mjs'), way, json],
    }));
    assert.equal(totals(jobs[0]), totals(jobs[1]), 'the events differ');
    const [ours, peer] = measure(jobs, runs + 2);
    faster('JSON to event objects', ours, 'readline and `JSON.parse`', peer);
  },

  wrapped() {
    const jobs = [gotestlog(wrappedByGitHub(text)), gotestlog(text)];
    assert.equal(totals(jobs[0]), totals(jobs[1]), 'the wrapper changed the totals');
    const [ours, bare] = measure(jobs, runs + 2);
    slower("Text in GitHub's wrapper, to summary", ours, 'the bare log', bare);
  },

  start() {
    const small = join(workFolder, 'small');
    const test = (n) => `=== RUN   Test${n}\n--- PASS: Test${n} (0.00s)\n`;
    writeFileSync(small, `${Array.from({ length: 230 }, (_, n) => test(n)).join('')}PASS\nok  \tsmall\t0.1s\n`);
    assert.equal(totals(gotestlog(small)), 'PASS: 230 passed; 1 package');
    const [ours, peer] = measure([gotestlog(small), { command: [node, '-e', '0'] }], runs * 10);
    slower('A 10 KB log, start to exit', ours, '`node -e 0`', peer);
  },

  scale() {
    const tenfold = enlarged('tenfold', readFileSync(text, 'latin1'), statSync(text).size / 1e5);
    const summary = (path) => gotestlog('--max-attempts=100000000', path);
    const passed = (path) => Number(/(\d+) passed/.exec(totals(summary(path)))[1]);
    assert.equal(passed(tenfold), 10 * passed(text));
    const [converted, convertedOnce, read, readOnce] = measure(
      [test2json(tenfold), test2json(text), summary(tenfold), summary(text)],
      runs,
    );
    slower('`test2json`, ten times the log', converted, 'the log once', convertedOnce);
    slower('Summary, ten times the log', read, 'the log once', readOnce);
    rmSync(tenfold);
    const chatty = gotestlog(chatter(1000));
    assert.match(totals(chatty), /^PASS: 10[01] passed/);
    row('Summary of 1 GB of chatter from 100 tests', figures(measure([chatty], 1)[0]), '', '');
  },

  shapes() {
    for (const [name, small, seconds, megabytes] of measureShapes()) {
      row(
        name,
        figures({ seconds, megabytes }),
        `a quarter of it: ${small.toFixed(2)} s`,
        `${(seconds / small).toFixed(1)} times the time`,
      );
    }
  },

  size() {
    row(
      'The wasm, gzipped',
      `${(gzipSync(readFileSync(join(root, 'dist/gotestlog.wasm'))).length / 1000).toFixed(0)} KB`,
      '',
      '',
    );
  },

  viewer() {
    run(node, [join(root, 'bench/viewer.mjs'), text], { stdio: 'inherit' });
  },
};

row('Job', 'gotestlog', 'Beside', 'Ratio');
console.log('|---|---|---|---|');
for (const name of values.only?.split(',') ?? Object.keys(BENCHMARKS)) {
  assert.ok(name in BENCHMARKS, `--only takes ${Object.keys(BENCHMARKS).join(', ')}`);
  BENCHMARKS[name]();
}

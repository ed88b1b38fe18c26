// Every format of a few varied logs, as the command writes it. After a change that is meant, run
// `UPDATE_SNAPSHOTS=1 node --test tests/snapshots.test.mjs` and review the difference in git.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { fixture, gotestlog, root, scratch } from './support/run.mjs';

const FORMATS = 'summary events json-seq text json junit github markdown ctrf bench'.split(' ');
const LOGS = [
  'wrappers/gh-run-view.log',
  'logs/bench-go1.27-verbose.log',
  'logs/cover-go1.27-verbose.log',
  'logs/flaky-go1.27-verbose.log',
  'logs/race-go1.27-plain.log',
  'logs/mixed-go1.27-json.log',
  'logs/cut-go1.27-verbose.log',
];

/** The report is one long line, in which no difference could be reviewed. */
const readable = (format, text) => (format === 'json' ? `${JSON.stringify(JSON.parse(text), null, 1)}\n` : text);

for (const log of LOGS) {
  test(`every format of ${log} matches its snapshot`, () => {
    const cwd = scratch();
    const { stderr } = gotestlog([...FORMATS.map((name) => `--out=${name}=${name}`), fixture(log)], { cwd });
    assert.equal(stderr, '');
    const folder = join(root, 'tests/snapshots', basename(log, '.log'));
    for (const format of FORMATS) {
      const written = readable(format, readFileSync(join(cwd, format), 'utf8'));
      const path = join(folder, `${format}.txt`);
      if (process.env.UPDATE_SNAPSHOTS) {
        mkdirSync(folder, { recursive: true });
        writeFileSync(path, written);
      }
      assert.equal(written, readFileSync(path, 'utf8'), `${format} differs from ${path}`);
    }
  });
}

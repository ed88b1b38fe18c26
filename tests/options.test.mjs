// The help, the manual and the hints say the same.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ensureProgram } from '../scripts/tools.mjs';
import { exec, gotestlog, root } from './support/run.mjs';

const read = (page) => readFileSync(join(root, 'docs', page), 'utf8');
const flagsIn = (text) => [...new Set(text.match(/--[a-z][a-z-]*[a-z]/g))];
const ours = flagsIn(gotestlog(['--help']).stdout);
const [, gotestsumTable] = /^\| gotestsum .*\n((?:\|.*\n)+)/m.exec(read('ci.md'));
const column = (position) => gotestsumTable.replace(/^.+$/gm, (row) => row.split('|')[position]);

test('the manual names every option', () => {
  const pages = readdirSync(join(root, 'docs')).filter((page) => page.endsWith('.md'));
  const named = [...flagsIn(pages.map(read).join('')), '--help'];
  assert.deepEqual(
    ours.filter((flag) => !named.includes(flag)),
    [],
  );
});

test("the table answers every flag in the installed gotestsum's help, with options that exist", () => {
  const { stdout } = exec(ensureProgram(['gotestsum'], 'gotestsum', 'gotestsum'), ['--help']);
  assert.ok(flagsIn(stdout).includes('--junitfile'));
  const unanswered = flagsIn(stdout).filter((flag) => !flagsIn(column(1)).includes(flag));
  assert.deepEqual([unanswered, flagsIn(column(2)).filter((flag) => !ours.includes(flag))], [[], []]);
});

test('each flag of the table that is not ours gets a hint', () => {
  for (const flag of flagsIn(column(1)).filter((each) => !ours.includes(each))) {
    const { status, stderr } = gotestlog(['run', flag]);
    const [, hint] = /is a flag of gotestsum; here, (.+)/.exec(stderr) ?? assert.fail(stderr);
    assert.deepEqual([status, flagsIn(hint).filter((each) => !ours.includes(each))], [2, []]);
  }
});

// The command printed under a failure, pasted into a shell, fails in the same way.
import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { format, rerunCommand } from '../dist/esm/index.js';
import { go } from './support/go.mjs';
import { exec, scratch } from './support/run.mjs';
import { run } from './support/shaky-module.mjs';

const cwd = scratch({
  'my api/go.mod': 'module api\n\ngo 1.21\n',
  'my api/e2e_test.go': `//go:build e2e

package api

import (
	"flag"
	"runtime"
	"testing"
)

var word = flag.String("word", "", "")

func TestOther(t *testing.T) {}

func TestFlags(t *testing.T) {
	t.Run("it's $HOME", func(t *testing.T) {
		if testing.Short() && testing.CoverMode() != "" && runtime.GOMAXPROCS(0) == 3 && *word == "a 'b' $c" {
			t.Error("every flag was there")
		}
	})
}
`,
  'my api/order/order_test.go': `package order

import "testing"

var isDirty bool

func TestClean(t *testing.T) {
	if isDirty {
		t.Error("in the wrong order")
	}
}

func TestDirties(t *testing.T) { isDirty = true }
`,
});

const printed = (summary) => /^ {2}\$ (.*)/m.exec(summary)[1];
const paste = (command) => exec('sh', ['-c', command], { cwd, env: go.env });

test('it has the flags, those of GOFLAGS, -C and the arguments of the test', () => {
  const args = ['-C', 'my api', '-short', '-cpu', '3', '-coverprofile', 'c.out', '-run', 'Flags|Other', '.'];
  const env = { GOFLAGS: '-tags=e2e' };
  const { stdout, report } = run([], [...args, '-args', '-word', "a 'b' $c"], { cwd, env });
  rmSync(join(cwd, 'my api/c.out'));
  const again = paste(printed(stdout).replace(' -args', ' -v -args'));
  assert.deepEqual([again.status, /every flag was there/.test(again.stdout)], [1, true]);
  assert.deepEqual([/TestOther/.test(again.stdout), existsSync(join(cwd, 'my api/c.out'))], [false, false]);

  const [{ name, invocation }] = report.packages;
  assert.equal(printed(format(report, 'summary')), printed(stdout), 'a stored report has the flags');
  assert.equal(rerunCommand(name, "TestFlags/it's_$HOME", { invocation }), printed(stdout));
  assert.match(printed(format(report, 'summary', { shell: 'windows' })), /^go test "-C=my api" /);
});

test('it has the seed, and the tests whose order it gives', () => {
  const shuffled = () => run([], ['-C', 'my api', '-shuffle=on', './order'], { cwd });
  let first = shuffled();
  for (let tries = 0; first.status === 0 && tries < 40; tries++) first = shuffled();
  assert.match(printed(first.stdout), new RegExp(`-shuffle=${first.report.packages[0].shuffleSeed} `));
  assert.match(paste(printed(first.stdout)).stdout, /in the wrong order/);
});

test('it names the files that were given in place of a package', () => {
  const { stdout } = run([], ['-C', 'my api/order', '-count=2', 'order_test.go'], { cwd });
  assert.equal(printed(stdout), "go test '-C=my api/order' -count=2 -run '^TestClean$' order_test.go");
});

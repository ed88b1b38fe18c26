// Signals and the terminal under `gotestlog run`, with real Go in a pseudo-terminal.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { go } from './support/go.mjs';
import { bin, scratch } from './support/run.mjs';
import { onTerminal } from './support/terminal.mjs';

const cwd = scratch({
  'go.mod': 'module m\n\ngo 1.21\n',
  'm_test.go': `package m

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"testing"
	"time"
)

// Starts a process that has lost its parent and ignores the keyboard, and says who is running.
func ready() {
	orphan, _ := exec.Command("sh", "-c", "trap '' INT QUIT TERM HUP; sleep 600 >/dev/null 2>&1 & printf $!").Output()
	fmt.Println("pids", os.Getppid(), os.Getpid(), string(orphan), "end")
}

func interrupts() chan os.Signal {
	signals := make(chan os.Signal, 9)
	signal.Notify(signals, os.Interrupt)
	return signals
}

func TestHangs(t *testing.T) { ready(); time.Sleep(time.Hour) }

func TestCleansUp(t *testing.T) {
	signals := interrupts()
	ready()
	<-signals
	pause, _ := time.ParseDuration(os.Getenv("CLEANUP"))
	time.Sleep(pause)
	t.Errorf("cleaned up after %d interrupts", 1+len(signals))
}

func TestDeaf(t *testing.T) {
	signals := interrupts()
	ready()
	for range signals {
		fmt.Println("not listening")
	}
}

func TestAsks(t *testing.T) {
	terminal, err := os.OpenFile("/dev/tty", os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	fmt.Fprintln(terminal, "Your word?")
	var word string
	if fmt.Fscanln(terminal, &word); word != "please" {
		t.Errorf("read %q", word)
	}
}
`,
});

/** Starts one Go test under gotestlog, on a terminal of its own. */
function startTest(name, env = {}) {
  const report = join(scratch(), 'report.json');
  const args = `run --format text --out json=${report} -- -count=1 -run ${name} .`;
  const line = `ulimit -c 0; echo "command $$ end"; exec "${process.execPath}" "${bin('gotestlog')}" ${args}`;
  const { done, waitFor, type } = onTerminal(line, { cwd, env: { ...go.env, ...env } });
  return {
    waitFor,
    type,
    kill: async (signal, sign = 1) => process.kill(sign * Number(await waitFor(/command (\d+) end/)), signal),
    async end() {
      const { status, screen } = await done;
      const pids = /pids (\d+) (\d+) (\d+) end/.exec(screen)?.slice(1) ?? [];
      const isAlive = (pid) => existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
      for (let tries = 0; tries < 500 && pids.some(isAlive); tries++) await sleep(20);
      assert.deepEqual(pids.filter(isAlive), [], 'these are still running');
      return { status, screen, report: JSON.parse(readFileSync(report)) };
    },
  };
}

const READY = /pids .* end/;

test('a test can read from and write to /dev/tty', async () => {
  const run = startTest('TestAsks');
  await run.waitFor(/Your word\?/);
  run.type('please\n');
  const { status, report } = await run.end();
  assert.deepEqual([status, report.counts.passed], [0, 1]);
});

for (const [name, send, showsStacks] of [
  ['Ctrl-C', (run) => run.type('\x03'), false],
  ['Ctrl-\\', (run) => run.type('\x1c'), true],
  ['SIGQUIT to the command alone', (run) => run.kill('SIGQUIT'), true],
  ['SIGTERM to the command alone', (run) => run.kill('SIGTERM'), false],
  ['SIGTERM to its group', (run) => run.kill('SIGTERM', -1), false],
]) {
  test(`${name} ends go, the test and its orphans, and the report does not pass`, async () => {
    const run = startTest('TestHangs');
    await run.waitFor(READY);
    await send(run);
    const { status, report } = await run.end();
    assert.deepEqual([status, report.packages[0].tests[0].name], [1, 'TestHangs']);
    assert.notEqual(report.status, 'pass');
    assert.equal(/SIGQUIT: quit.*m\.TestHangs/s.test(JSON.stringify(report)), showsStacks);
  });
}

test('Ctrl-C reaches a test once, and it has the time that it needs', async () => {
  const run = startTest('TestCleansUp', { CLEANUP: '3s' });
  await run.waitFor(READY);
  run.type('\x03');
  assert.match((await run.end()).screen, /cleaned up after 1 interrupts/);
});

test('a second Ctrl-C kills a test that ignores them', async () => {
  const run = startTest('TestDeaf');
  await run.waitFor(READY);
  run.type('\x03');
  await run.waitFor(/not listening/);
  run.type('\x03');
  const { status, report } = await run.end();
  assert.deepEqual([status, report.status], [1, 'incomplete']);
});

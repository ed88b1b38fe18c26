// A Go module of tests that fail at first, crash or hang, and `gotestlog run` in it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { go } from './go.mjs';
import { gotestlog, scratch } from './run.mjs';

const source = (name, imports, body) => ({
  [`${name}/${name}_test.go`]: `package ${name}\n\nimport (\n${['testing', ...imports].map((path) => `\t"${path}"\n`).join('')})\n\n${body}\n`,
});
const once = 'func TestOnce(t *testing.T) { shaky.FailTimes(t, 1) }';
export const cwd = scratch({
  'go.mod': 'module m\n\ngo 1.21\n',
  'shaky/shaky.go': `package shaky

import (
	"os"
	"strings"
	"testing"
)

// Ran notes a run of the test in the file $RUNS, and returns how many there have been.
func Ran(t *testing.T) int {
	before, _ := os.ReadFile(os.Getenv("RUNS"))
	os.WriteFile(os.Getenv("RUNS"), append(before, t.Name()+" \\n"...), 0o666)
	return strings.Count("\\n"+string(before), "\\n"+t.Name()+" ") + 1
}

func FailTimes(t *testing.T, times int) {
	if Ran(t) <= times {
		t.Error("not yet")
	}
}
`,
  ...source(
    'flaky',
    ['flag', 'm/shaky'],
    `var word = flag.String("word", "", "")

func TestSteady(t *testing.T) { shaky.Ran(t) }

func TestTable(t *testing.T) {
	if *word != "given" {
		t.Fatal("the flag was lost")
	}
	for times, name := range []string{"aab", "a+b", "x/y (z)|[w]"} {
		times := times
		t.Run(name, func(t *testing.T) { shaky.FailTimes(t, times) })
	}
}

func TestTableToo(t *testing.T) { shaky.Ran(t) }`,
  ),
  ...source('green', [], 'func TestFine(t *testing.T) {}'),
  ...source('broken', [], 'func TestBroken(t *testing.T) { missing() }'),
  ...source(
    'crash',
    ['m/shaky'],
    'func TestCrash(t *testing.T) {\n\tif shaky.Ran(t) == 1 {\n\t\tpanic("once")\n\t}\n}\n\nfunc TestUnreached(t *testing.T) { t.Fail() }',
  ),
  ...source(
    'race',
    ['m/shaky'],
    'func TestRace(t *testing.T) {\n\tif n, done := shaky.Ran(t), make(chan bool); n == 1 {\n\t\tgo func() { n++; done <- true }()\n\t\tn++\n\t\t<-done\n\t}\n}',
  ),
  ...source('main', ['os', 'm/shaky'], `func TestMain(m *testing.M) { m.Run(); os.Exit(1) }\n\n${once}`),
  ...source('fast', ['m/shaky'], `${once}\n\nfunc TestUnreached(t *testing.T) { t.Fail() }`),
  ...source('once', ['m/shaky'], once),
  ...source('red', [], 'func TestRed(t *testing.T) { t.Fail() }'),
  ...source(
    'parent',
    ['m/shaky'],
    `func TestParent(t *testing.T) {
	open := 0
	t.Run("a", func(t *testing.T) { shaky.FailTimes(t, 1) })
	t.Run("b", func(t *testing.T) { open++ })
	if open > 0 {
		t.Errorf("%d still open", open)
	}
}`,
  ),
  ...source(
    'steps',
    ['m/shaky'],
    `func TestSteps(t *testing.T) {
	t.Run("first", func(t *testing.T) { shaky.Ran(t) })
	if !t.Run("second", func(t *testing.T) { shaky.FailTimes(t, 1) }) {
		t.FailNow()
	}
	t.Run("third", func(t *testing.T) { shaky.Ran(t); t.Fail() })
}`,
  ),
  ...source(
    'siblings',
    ['m/shaky'],
    `func TestStore(t *testing.T) {
	exists := false
	t.Run("create", func(t *testing.T) { shaky.Ran(t); exists = true })
	t.Run("read", func(t *testing.T) {
		if shaky.Ran(t) == 1 || !exists {
			t.Fail()
		}
	})
	t.Run("delete", func(t *testing.T) { shaky.Ran(t) })
}`,
  ),
  ...source(
    'twins',
    ['m/shaky'],
    `func TestTwins(t *testing.T) {
	broken := (shaky.Ran(t) + 1) % 2
	for n := 0; n < 2; n++ {
		t.Run("case", func(t *testing.T) {
			if n == broken {
				t.Fail()
			}
		})
	}
	t.Run("last", func(t *testing.T) {})
}`,
  ),
  ...source(
    'teardown',
    ['fmt', 'os', 'm/shaky'],
    `var leaked bool

func TestMain(m *testing.M) {
	code := m.Run()
	if leaked {
		fmt.Println("a connection has leaked")
		code = 1
	}
	os.Exit(code)
}

${once}

func TestLeaks(t *testing.T) { leaked = true }`,
  ),
  ...source('bench', ['m/shaky'], `${once}\n\nfunc BenchmarkBroken(b *testing.B) { b.Fail() }`),
  ...source(
    'cpu',
    ['runtime'],
    'func TestCPU(t *testing.T) {\n\tif runtime.GOMAXPROCS(0) == 1 {\n\t\tt.Fail()\n\t}\n}',
  ),
  'covered/covered.go': `package covered

func Steady() int  { return 1 }
func OnRerun() int { return 2 }
func Never() int   { return 3 }
func Both() int    { return 4 }
`,
  ...source(
    'covered',
    ['m/shaky'],
    `func TestSteady(t *testing.T) { Steady() }

func TestOnce(t *testing.T) {
	Both()
	if shaky.Ran(t) == 1 {
		t.FailNow()
	}
	OnRerun()
}`,
  ),
  ...source(
    'profiled',
    ['io', 'runtime', 'runtime/pprof', 'runtime/trace'],
    `func failIf(t *testing.T, profiled bool) {
	if profiled {
		t.Error("not under a profiler")
	}
}

func TestCover(t *testing.T) { failIf(t, testing.CoverMode() != "") }
func TestCPU(t *testing.T)   { failIf(t, pprof.StartCPUProfile(io.Discard) != nil) }
func TestTrace(t *testing.T) { failIf(t, trace.IsEnabled()) }
func TestMutex(t *testing.T) { failIf(t, runtime.SetMutexProfileFraction(-1) > 0) }`,
  ),
  ...source('slow', ['time'], 'func TestTakesAWhile(t *testing.T) { time.Sleep(2 * time.Second) }'),
  ...source(
    'hang',
    ['fmt', 'os', 'os/exec', 'time'],
    `func TestHang(t *testing.T) {
	helper := exec.Command("sh", "-c", "trap '' INT TERM; exec sleep 600")
	helper.Start()
	time.Sleep(200 * time.Millisecond)
	fmt.Println("pids", os.Getpid(), helper.Process.Pid, "end")
	time.Sleep(time.Hour)
}`,
  ),
});

export function run(flags, args, options = {}) {
  const folder = scratch({ runs: '' });
  const outs = ['json', 'events', 'junit'].flatMap((name) => ['--out', `${name}=${join(folder, name)}`]);
  const result = gotestlog(['run', ...outs, ...flags, '--', ...args], {
    cwd,
    ...options,
    env: { ...go.env, RUNS: join(folder, 'runs'), ...options.env },
  });
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return { ...result, read, report: JSON.parse(read('json')), runs: read('runs').split(' \n').slice(0, -1) };
}

// Rerun commands and `run --rerun`, with real Go, Ginkgo 1 and gocheck.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { format, report, rerunCommand } from '../dist/esm/index.js';
import { withFrameworks } from './support/frameworks.mjs';
import { go } from './support/go.mjs';
import { exec, gotestlog, scratch } from './support/run.mjs';

const gopath = scratch({
  'src/shop/trace/trace.go': `package trace
import ("os"; "strings")
// First notes that a spec has run, and tells whether this was its first time.
func First(name string) bool {
	ran, _ := os.ReadFile(os.Getenv("RAN"))
	os.WriteFile(os.Getenv("RAN"), append(ran, name+"\\n"...), 0o600)
	return !strings.Contains("\\n"+string(ran), "\\n"+name+"\\n")
}`,
  'src/shop/specs/specs_test.go': `package specs
import ("os"; "testing"; "shop/trace"; . "github.com/onsi/ginkgo")
func TestCart(t *testing.T) { RunSpecs(t, "Cart Suite") }
func spec(text string, shaky bool) {
	It(text, func() { if trace.First(CurrentGinkgoTestDescription().FullTestText) && shaky { Fail("no") } })
}
var _ = Describe("Cart", func() {
	spec("adds", true)
	spec("adds twice", false)
	spec("costs $1 (a+b) or 'c'|[d]/e", true)
	It("glows", func() { if os.Getenv("SKIP") != "" { Skip("not now") } })
})
var _ = Describe("Old Cart", func() { spec("adds", false) })`,
  'src/shop/methods/methods_test.go': `package methods
import ("os"; "testing"; "shop/trace"; . "gopkg.in/check.v1")
func Test(t *testing.T) { TestingT(t) }
type Bank struct{}
type OldBank struct{}
var _, _ = Suite(&Bank{}), Suite(&OldBank{})
func (*Bank) TestPay(c *C) { c.Assert(trace.First(c.TestName()), Equals, false) }
func (*Bank) TestPayTwice(c *C) { trace.First(c.TestName()) }
func (*OldBank) SetUpTest(c *C) { if os.Getenv("LOCK") != "" && trace.First("lock") { c.Fatal("locked") } }
func (*OldBank) TestPay(c *C) { trace.First(c.TestName()) }
func (*OldBank) TestRate(c *C) { c.Assert(os.Getenv("LOCK"), Equals, "") }`,
});
const [cwd, RAN] = [join(gopath, 'src/shop'), join(gopath, 'ran')];
const env = { ...go.env, ...withFrameworks(gopath), RAN };
const ran = () => readFileSync(RAN, 'utf8').trimEnd().split('\n');

function run(args, extra = {}) {
  rmSync(RAN, { force: true });
  const { status, stdout } = gotestlog(['run', '--format', 'json', ...args], { cwd, env: { ...env, ...extra } });
  return { status, found: report(stdout) };
}

describe("a spec's command", () => {
  for (const [folder, flags, failed] of [
    ['specs', ['-ginkgo.focus', 'Cart'], ['Cart adds', "Cart costs $1 (a+b) or 'c'|[d]/e"]],
    ['methods', ['-gocheck.f=Bank'], ['Bank.TestPay']],
  ]) {
    test(`runs it and nothing else, in ${folder}`, () => {
      const { found } = run(['--', '-count=1', `./${folder}`, ...flags]);
      const [{ name, tests, invocation }] = found.packages;
      const selected = tests.filter((each) => each.framework);
      const runs = selected.map((spec) => {
        const command = rerunCommand(name, spec, { invocation });
        // Specs with one cause are shown once, with the command of the first.
        assert.equal(format(found, 'summary').includes(command), spec === selected[0], command);
        rmSync(RAN);
        exec('sh', ['-c', command], { cwd, env });
        return ran().join();
      });
      assert.deepEqual(runs, failed);
    });
  }
});

describe('run --rerun', () => {
  test('runs only the failed specs again, which become flaky', () => {
    const { status, found } = run(['--rerun', '1', '--', '-p', '1', './methods', './specs']);
    assert.deepEqual(ran().slice(7), ['Bank.TestPay', 'Cart adds', "Cart costs $1 (a+b) or 'c'|[d]/e"]);
    assert.deepEqual([status, found.counts.flaky, found.counts.failed, found.notes], [0, 3, 0, []]);
    assert.equal(report(format(found, 'events')).status, 'pass');
  });

  test('runs a suite whole if specs were skipped, and says so', () => {
    const { status, found } = run(['--rerun', '1', '--', './specs'], { SKIP: '1' });
    assert.deepEqual([status, found.counts.flaky, ran().length], [0, 2, 8]);
    assert.match(found.notes.join(), /All of TestCart in shop\/specs was run again: Ginkgo skipped/);
  });

  test('does not lose a method that a failed fixture kept from running', () => {
    const { status, found } = run(['--rerun', '2', '--', './methods'], { LOCK: '1' });
    const failed = found.packages[0].tests.filter((each) => each.framework && each.status === 'fail');
    assert.equal(status, 1);
    assert.ok(failed.some((each) => each.name === 'Test/OldBank.TestRate'));
  });
});

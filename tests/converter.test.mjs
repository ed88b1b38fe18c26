// The converter and the test2json command, against Go's own.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { Converter, convert } from '../dist/esm/index.js';
import { runTestBinary } from '../dist/esm/node.js';
import { differenceFromGo, generateOutput, goTest2json } from './support/differential.mjs';
import { eventsOf, outputOf } from './support/events.mjs';
import { go } from './support/go.mjs';
import { bin, exec, fixture, mustExec, scratch, start, test2json } from './support/run.mjs';

const binaries = scratch();
const trials = 'basic benches examples exits glued gopanic initpanic leaky lookalike noisy panics parallel'.split(' ');
const standard = ['container/list', 'encoding/csv', 'text/tabwriter', 'unicode/utf8'];
mustExec('go', ['test', '-c', '-o', `${binaries}/`, ...[...trials, 'hangs'].map((name) => `./${name}`), ...standard], {
  cwd: fixture('trials'),
  env: go.env,
});

const bytes = (command, args, input) => exec(command, args, { input, encoding: 'latin1' });

function assertSameAsGo(input, label) {
  // Go drops an ESC that marks nothing. Doubled, it comes through both converters alike.
  const doubled = Buffer.from(
    input.toString('latin1').replace(/\x1b([\x16\x0f\x0e\x1b])?/g, (all, mark) => (mark ? all : '\x1b\x1b')),
    'latin1',
  );
  const ours = bytes(process.execPath, [bin('test2json'), '-p', 'p'], input).stdout;
  assert.equal(ours, bytes(goTest2json, ['-p', 'p'], doubled).stdout, label);
}

describe('the same bytes as Go', () => {
  test("on Go's own test data", () => {
    const folder = join(go.goroot, 'src/cmd/internal/test2json/testdata');
    const names = readdirSync(folder).filter((name) => name.endsWith('.test'));
    assert.equal(names.length, 19);
    for (const name of names) assertSameAsGo(readFileSync(join(folder, name)), name);
  });

  test('on real test binaries, plain and framed', () => {
    for (const name of [...trials, ...standard]) {
      const cwd = standard.includes(name) ? join(go.goroot, 'src', name) : binaries;
      const bench = name === 'benches' ? ['-test.bench=.', '-test.benchtime=1x'] : [];
      for (const flag of ['-test.v', '-test.v=test2json']) {
        const binary = join(binaries, `${name.split('/').at(-1)}.test`);
        const { stdout } = exec('sh', ['-c', '"$@" 2>&1', 'sh', binary, flag, ...bench], { cwd, encoding: 'buffer' });
        assert.ok(stdout.length > 0);
        assertSameAsGo(stdout, `${name} ${flag}`);
      }
    }
  });

  test('on generated output', () => {
    for (let seed = 0; seed < 300; seed++)
      assert.equal(differenceFromGo(generateOutput(seed)), undefined, `seed ${seed}`);
  });

  test('for flags, and for commands that fail', () => {
    const calls = [
      ['-p=x'],
      ['--p', 'x'],
      ['-t=false', '--', 'echo', '-p'],
      ['-x'],
      ['-h'],
      ['-p'],
      ['-t=maybe'],
      ['---p'],
      ['-'],
      ['no-such-command'],
      ['./no-such-file'],
      [binaries],
      ['sh', '-c', 'exit 3'],
      ['sh', '-c', 'kill -9 $$'],
      ['sh', '-c', 'echo PASS; exit 1'],
      ['sh', '-c', 'echo FAIL'],
      ['cat'],
      ['sh', '-c', 'for i in 1 2 3 4 5 6; do echo out$i; echo err$i >&2; done; echo last >/dev/stdout'],
    ];
    for (const args of calls) {
      const [ours, theirs] = [test2json(args, { input: 'PASS\n' }), exec(goTest2json, args, { input: 'PASS\n' })];
      for (const part of ['stdout', 'stderr', 'status'])
        assert.equal(ours[part], theirs[part], `${args.join(' ')}: ${part}`);
    }
  });
});

describe('the command', () => {
  test('-t adds local times and Elapsed', () => {
    const events = eventsOf(
      test2json(['-t'], { input: '--- PASS: TestA (1.25s)\nPASS\n', env: { TZ: 'Asia/Kolkata' } }).stdout,
    );
    for (const { Time } of events)
      assert.ok(Time.endsWith('+05:30') && Math.abs(Date.parse(Time) - Date.now()) < 3_600_000, Time);
    assert.deepEqual([events[2].Elapsed, typeof events.at(-1).Elapsed], [1.25, 'number']);
  });

  test('outlives Ctrl-C to convert the last words', async () => {
    const script =
      "process.on('SIGINT', () => { console.log('last words'); process.exit(2); }); console.log('ready'); setInterval(() => {}, 1000)";
    const { child, waitFor, done } = start('test2json', [process.execPath, '-e', script], { detached: true });
    await waitFor(/ready/);
    process.kill(-child.pid, 'SIGINT');
    const { status, stdout } = await done;
    assert.deepEqual(
      [status, outputOf(eventsOf(stdout)), eventsOf(stdout).at(-1).Action],
      [1, 'ready\nlast words\n', 'fail'],
    );
  });

  test('ends quietly when its reader has gone', () => {
    for (const pipeline of ['yes | "$@" | head -1', '"$@" yes | head -1']) {
      const { stdout, stderr } = exec('sh', ['-c', pipeline, 'sh', process.execPath, bin('test2json')]);
      assert.deepEqual([stdout, stderr], ['{"Action":"start"}\n', '']);
    }
  });
});

describe('Converter', () => {
  test('gives an event as soon as its write returns, with many live at once', () => {
    const converters = Array.from({ length: 200 }, (_, n) => new Converter({ package: `p${n}` }));
    for (const converter of converters)
      assert.deepEqual(
        converter.write('=== RUN   Te').map(({ Action }) => Action),
        ['start'],
      );
    converters.forEach((converter, n) => {
      assert.deepEqual(converter.write(`st${n}\n`)[0], { Action: 'run', Package: `p${n}`, Test: `Test${n}` });
      assert.equal(converter.end({ exitCode: null }).at(-1).Action, 'fail');
    });
  });

  test('takes text cut inside a surrogate pair, and keeps colours and a leading BOM', () => {
    const text = '\ufeff\x1b[31m😀 größe\x1b[0m\n';
    const converter = new Converter();
    assert.equal(outputOf([...text.split('').flatMap((unit) => converter.write(unit)), ...converter.end()]), text);
    assert.equal(outputOf(convert(text.repeat(20_000))), text.repeat(20_000));
  });
});

describe('runTestBinary', () => {
  const collect = async (run) => {
    const events = [];
    for await (const event of run) events.push(event);
    return events;
  };

  test('gives the events and the exit code', async () => {
    const run = runTestBinary(join(binaries, 'leaky.test'), ['-test.v=test2json'], { package: 'leaky' });
    assert.deepEqual([(await collect(run)).at(-1), run.exitCode], [{ Action: 'fail', Package: 'leaky' }, 1]);
  });

  test('asks for a stack dump at its timeout', async () => {
    const text = outputOf(await collect(runTestBinary(join(binaries, 'hangs.test'), ['-test.v'], { timeout: 1500 })));
    assert.match(text, /SIGQUIT.*hangs_test\.go.*\*\*\* Test killed with quit: ran too long \(1\.5s\)\.\n$/s);
  });

  test('kills a binary that ignores that', async () => {
    const run = runTestBinary('sh', ['-c', 'trap "" QUIT; printf PASS; sleep 600'], { timeout: 500 });
    assert.deepEqual(
      [outputOf(await collect(run)), run.exitSignal],
      ['PASS\n*** Test killed: ran too long (500ms).\n', 'SIGKILL'],
    );
  });

  test('kills the binary when the loop is left or the signal aborts', async () => {
    for (const way of ['break', 'abort']) {
      const controller = new AbortController();
      let pid;
      for await (const event of runTestBinary('sh', ['-c', 'echo $$; exec sleep 600'], { signal: controller.signal })) {
        pid ??= event.Output?.trim();
        if (pid && way === 'break') break;
        if (pid) controller.abort();
      }
      while (existsSync(`/proc/${pid}`)) await new Promise((resolve) => setTimeout(resolve, 10));
      assert.throws(() => process.kill(Number(pid), 0), { code: 'ESRCH' });
    }
  });
});

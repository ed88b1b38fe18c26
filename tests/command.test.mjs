// The gotestlog command, reading logs.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { ensureProgram } from '../scripts/tools.mjs';
import { bin, exec, fixture, gotestlog, root, scratch, start } from './support/run.mjs';

const GREEN = 'ok  \tp\t0.1s\n';
const RED = '--- FAIL: TestA (0.00s)\n    a_test.go:3: no\nFAIL\nFAIL\tp\t0.1s\n';
const json = (args, options) => JSON.parse(gotestlog(['--format', 'json', ...args], options).stdout);

test('the exit status follows the verdict in every format', () => {
  for (const format of ['summary', 'events', 'junit']) {
    const status = (input, ...args) => gotestlog(['--format', format, ...args], { input }).status;
    assert.deepEqual([status(GREEN), status(RED), status('=== RUN   TestA\n'), status('')], [0, 1, 1, 2]);
    assert.deepEqual([status(RED, '--exit-zero'), status('', '--exit-zero')], [0, 2]);
  }
});

test('--help and --version', () => {
  assert.match(gotestlog(['--help']).stdout, /--format NAME/);
  assert.equal(gotestlog(['--version']).stdout.trim(), JSON.parse(readFileSync(join(root, 'package.json'))).version);
});

test('bad calls and bad files exit 2 and name the cause', () => {
  const cwd = scratch({
    'newer.json': '{"schemaVersion":2,"packages":{}}',
    'cut.json': '{"schemaVersion":1,"packages":[{"na',
    'shot.png': Buffer.from('89504e470d0a1a0a0000', 'hex'),
    'download.log': 'go: example.com/x@v1: 404 Not Found\n',
    'ok.log': GREEN,
    'cart/cart.go': 'package cart\n',
  });
  for (const [args, cause] of [
    [['absent.log'], /absent\.log: no such file/],
    [['.'], /is a folder/],
    [['newer.json'], /newer\.json: .*schemaVersion 2/],
    [['cut.json'], /cut off/],
    [['shot.png'], /shot\.png: .*PNG image/],
    [[process.execPath], /an executable/],
    [['download.log'], /no Go test results.*404 Not Found/s],
    [['--fromat', 'json'], /unknown option --fromat/],
    [['--format', 'xml'], /--format takes one of/],
    [['--out', 'report.xml'], /NAME=PATH/],
    [['--keep'], /--keep needs a value/],
    [['--max-line', 'big'], /takes a size/],
    [['--rerun', '1'], /only for "gotestlog run"/],
    [['run', '--racy'], /unknown option --racy/],
    [['exec'], /needs a command/],
    [['./...'], /use "gotestlog run \.\/\.\.\."/],
    [['cart'], /is a folder.*use "gotestlog run cart"/],
    [['go', 'test', './cart'], /use "gotestlog run \.\/cart"/],
    [['--', '-race', 'ok.log'], /use "gotestlog run -race ok\.log"/],
    [['--slowest', '1', 'run'], /the command comes before the options/],
    [['-race', './...'], /-race is a flag of go test/],
    [['run', '-rerun', '2'], /did you mean --rerun\?/],
    [['run', '--junitfile', 'r.xml'], /use --out junit=FILE/],
    [['--rerun-fails=3'], /use gotestlog run --rerun N/],
    [['run', '-f', 'standard-verbose'], /use --format text/],
    [['--out', 'text=ok.log', 'ok.log'], /would overwrite/],
    [['--out', 'junit=ok.log/r.xml', 'ok.log'], /not a folder/],
    [['--out', 'junit=.', 'ok.log'], /is a folder/],
  ]) {
    const { status, stderr } = gotestlog(args, { cwd });
    assert.equal(status, 2, args.join(' '));
    assert.match(stderr, cause);
  }
});

describe('several files', () => {
  const cwd = scratch({
    a: GREEN,
    b: gzipSync(RED),
    stored: gotestlog(['-f', 'json'], { input: GREEN }).stdout,
    none: 'go: oops\n',
    image: '%PDF-1.4',
  });
  const sources = (...files) => json(files, { cwd }).packages.map(({ source, status }) => `${source} ${status}`);

  test('are sources', () => assert.deepEqual(sources('a', 'b', 'stored'), ['a pass', 'b fail', 'stored pass']));

  test('are not green if one has no results or cannot be read', () => {
    assert.deepEqual(sources('a', 'none'), ['a pass', 'none incomplete']);
    assert.deepEqual(
      [sources('image', 'b'), gotestlog(['image', 'a'], { cwd }).status],
      [['image incomplete', 'b fail'], 2],
    );
  });

  test('keep their sources in events', () => {
    const input = gotestlog(['-f', 'events', 'a', 'b', 'stored'], { cwd }).stdout;
    assert.deepEqual(
      json([], { input }).packages.map(({ source }) => source),
      ['a', 'b', 'stored'],
    );
  });
});

test('--out writes more formats in the same pass, and leaves nothing else behind', () => {
  const cwd = scratch();
  const formats = ['events', 'text', 'json', 'junit', 'markdown', 'ctrf', 'bench', 'json-seq'];
  const log = fixture('logs/bench-go1.27-json.log');
  gotestlog([...formats.flatMap((name) => ['--out', `${name}=${name}`]), log], { cwd });
  assert.deepEqual(readdirSync(cwd).sort(), formats.toSorted());
  for (const name of formats)
    assert.equal(readFileSync(join(cwd, name), 'utf8'), gotestlog(['-f', name, log], { cwd }).stdout, name);
});

test('a limit is an error that names its flag, after the reports are written', () => {
  const cwd = scratch();
  const { status, stderr } = gotestlog(
    ['--max-attempts', '25', '--out', 'json=r', fixture('logs/all-go1.27-verbose.log')],
    { cwd },
  );
  assert.deepEqual([status, JSON.parse(readFileSync(join(cwd, 'r'))).status], [2, 'fail']);
  assert.match(stderr, /25 test attempts.*--max-attempts/);
  assert.match(gotestlog(['-f', 'events', '--max-held', '10'], { input: RED }).stderr, /--max-held/);
});

test('a cut-off gzip is named and reported as incomplete', () => {
  const { status, stdout, stderr } = gotestlog([], { input: gzipSync(GREEN).subarray(0, -3) });
  assert.deepEqual([status, /✓ p.*INCOMPLETE/s.test(stdout), /cut off/.test(stderr)], [1, true, true]);
});

test('packages appear as they finish, and Ctrl-C still writes whole reports', async () => {
  const cwd = scratch();
  const { child, waitFor, done } = start('gotestlog', ['--out', 'events=e'], { cwd });
  child.stdin.write(GREEN);
  await waitFor(/✓ p/);
  assert.equal(existsSync(join(cwd, 'e')), false);
  child.kill('SIGINT');
  assert.deepEqual([(await done).status, readdirSync(cwd), json(['e'], { cwd }).status], [1, ['e'], 'incomplete']);
});

test('a closed pipe ends it quietly', () => {
  const { stdout, stderr } = exec('sh', [
    '-c',
    'yes "ok  p  1s" | "$@" -f events | head -1',
    'sh',
    process.execPath,
    bin('gotestlog'),
  ]);
  assert.deepEqual([stdout, stderr], ['{"Action":"start","Package":"p"}\n', '']);
});

test('the summary shows each failure once, and other tests on request', () => {
  const summary = (...flags) => gotestlog(['--no-source', ...flags, fixture('logs/all-go1.27-json.log')]).stdout;
  for (const once of ['undefined: missing', 'want 3', 'worker died', 'cannot open config', 'two broke'])
    assert.equal(summary().split(once).length, 2, once);
  assert.match(summary(), /\nFAIL: 14 failed, 3 incomplete, 39 passed, 2 skipped; 14 of 21 packages failed\n$/);
  assert.doesNotMatch(summary(), /TestSkip|Slowest|tRunner/);
  assert.match(
    summary('--show-passed', '--slowest', '1'),
    /TestSkip {2}needs a database.*Slowest tests\n {2}\S+ Test/s,
  );
});

test('colour is for terminals, and follows NO_COLOR and FORCE_COLOR', () => {
  const script = ensureProgram(['script'], 'bsdutils', 'the script command');
  const path = join(scratch(), 'log');
  writeFileSync(path, RED);
  const onTerminal = (env) =>
    exec(script, ['-qec', `"${process.execPath}" "${bin('gotestlog')}" "${path}"`, '/dev/null'], {
      env: { TERM: 'xterm', ...env },
    }).stdout;
  const piped = (env) => gotestlog([path], { env }).stdout;
  const outputs = [
    onTerminal({}),
    onTerminal({ NO_COLOR: '1' }),
    piped({}),
    piped({ FORCE_COLOR: '1' }),
    piped({ FORCE_COLOR: '0' }),
  ];
  assert.deepEqual(
    outputs.map((text) => /\x1b\[[\d;]*m/.test(text)),
    [true, false, false, true, false],
  );
});

// The library's JavaScript side: arguments, streams, archives, limits and queries.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import * as library from '../dist/esm/index.js';
import * as node from '../dist/esm/node.js';
import { exec, fixture, mustExec, root, scratch } from './support/run.mjs';

const { Converter, ConverterStream, LogParser, LogParserStream, ReportBuilder, convert, format, merge, parse, report } =
  library;
const logPath = fixture('logs/all-go1.27-verbose.log');
const log = readFileSync(logPath);
const GREEN = 'ok  \tp\t0.1s\n';
const RED = '--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n';
const sources = (found) => found.packages.map(({ source, status }) => `${source} ${status}`);

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

test('exports only what is meant to be kept', () => {
  const names =
    'Converter ConverterStream HistoryBuilder LogParser LogParserStream ReportBuilder compare convert format init merge parse report rerunCommand runPattern sourcePaths splitSuite unpack';
  assert.deepEqual(Object.keys(library), names.split(' '));
  assert.deepEqual(
    Object.keys(node),
    'createConverter createLogParser findModules openCheckout readReport runGoTest runTestBinary runTestCommand'.split(
      ' ',
    ),
  );
});

test('mistakes get errors that name them', () => {
  for (const Class of [Converter, LogParser, ReportBuilder]) {
    const parser = new Class();
    assert.throws(() => parser.write(42), { name: 'TypeError', message: /string or a Uint8Array, but got 42/ });
    parser.end();
    assert.throws(() => parser.write('x'), new RegExp(`${Class.name} has ended`));
    assert.throws(() => parser.end(), /has ended/);
    assert.throws(() => new Class({ package: 1 }), /option package must be a string/);
  }
  assert.throws(() => convert(new ArrayBuffer(1)), /got an ArrayBuffer/);
  assert.throws(() => report('', { keep: 'some' }), /keep must be one of failed, all/);
  assert.throws(() => format(report(GREEN), 'xml'), /format must be one of/);
  assert.throws(() => format({ ...report(GREEN), schemaVersion: 2 }, 'json'), /schemaVersion 2.*upgrade/);
  assert.throws(() => merge([{}]), /schemaVersion must be a number/);
  assert.throws(
    () =>
      format(report('--- FAIL: TestA (0s)\n    a.go:1: x\n'), 'junit', {
        fileExists: () => assert.fail('from the callback'),
      }),
    /from the callback/,
  );
});

test("go's exit status counts wherever it is given", async () => {
  for (const exitCode of [1, null]) {
    const builder = new ReportBuilder({ exitCode });
    builder.write(GREEN);
    const reports = [report(GREEN, { exitCode }), await node.readReport(Readable.from([GREEN]), { exitCode })];
    for (const { status } of [...reports, builder.end()]) assert.notEqual(status, 'pass');
  }
  assert.equal(report(GREEN, { exitCode: 0 }).status, 'pass');
  assert.equal(report(GREEN, { interrupted: true }).status, 'incomplete');
});

test('a last chunk given to end() is refused, not dropped', () => {
  for (const Class of [Converter, LogParser, ReportBuilder]) assert.throws(() => new Class().end(RED), TypeError);
});

test('event objects are what the JSON says', () => {
  const json = readFileSync(fixture('logs/all-go1.27-json.log'), 'utf8');
  assert.deepEqual(
    parse(json),
    json
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
});

describe('streams', () => {
  test('web streams give the same events', async () => {
    const through = (stream) =>
      collect(Readable.toWeb(createReadStream(logPath, { highWaterMark: 999 })).pipeThrough(stream));
    assert.deepEqual(await through(new ConverterStream({ package: 'p' })), convert(log, { package: 'p' }));
    assert.deepEqual(await through(new LogParserStream()), parse(log));
  });

  test('Node streams give objects or NDJSON, and notes', async () => {
    const notes = [];
    const parser = node.createLogParser().on('note', (note) => notes.push(note));
    assert.deepEqual([await collect(createReadStream(logPath).pipe(parser)), notes.length], [parse(log), 1]);
    const ndjson = Buffer.concat(
      await collect(createReadStream(logPath).pipe(node.createConverter({ output: 'ndjson' }))),
    );
    assert.deepEqual(
      ndjson
        .toString()
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
      convert(log),
    );
  });

  test('a reader that is behind holds back even one huge write', async () => {
    const lines = 200_000;
    for (const create of [node.createConverter, node.createLogParser]) {
      const stream = create();
      stream.end(`=== RUN   TestA\n${'some chatter\n'.repeat(lines)}--- PASS: TestA (0.00s)\nPASS\n${GREEN}`);
      await once(stream, 'readable');
      assert.ok(stream.readableLength < lines / 10, `${stream.readableLength} events are buffered`);
      assert.equal((await collect(stream)).length, lines + 8);
    }
  });

  test('readReport takes a path or a stream, and names a bad one', async () => {
    assert.deepEqual(await node.readReport(logPath), report(log));
    assert.deepEqual(await node.readReport(Readable.from([RED])), report(RED));
    await assert.rejects(node.readReport('absent.log'), { code: 'ENOENT', message: /absent\.log: no such file/ });
    await assert.rejects(node.readReport(root), /is a folder/);
  });
});

describe('archives', () => {
  /** Python's zipfile, so that the archive is not of our own making. */
  function zip(files, options = 'compression=zipfile.ZIP_DEFLATED', entryOptions = '') {
    const path = join(scratch(), 'logs.zip');
    const script = `import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1], 'w', ${options}) as archive:
  for name, text in json.load(sys.stdin).items():
    with archive.open(name, 'w', ${entryOptions}) as entry: entry.write(text.encode('latin1'))`;
    mustExec('python3', ['-c', script, path], { input: JSON.stringify(files) });
    return readFileSync(path);
  }

  test('gzip is read in any chunks, with several members', () => {
    const packed = Buffer.concat([gzipSync(log.subarray(0, 5000)), gzipSync(log.subarray(5000))]);
    const builder = new ReportBuilder();
    for (const byte of packed) builder.write(Uint8Array.of(byte));
    assert.deepEqual(builder.end(), report(log));
    assert.deepEqual(parse(packed), parse(log));
  });

  test('a cut or damaged gzip is incomplete, with what it held', () => {
    const packed = gzipSync(GREEN);
    const flipped = Buffer.from(packed.map((byte, at) => (at === packed.length - 6 ? ~byte : byte)));
    for (const [bytes, cause] of [
      [packed.subarray(0, -4), /cut off/],
      [flipped, /damaged/],
    ]) {
      const found = report(bytes);
      assert.deepEqual([found.status, found.packages[0].name], ['incomplete', 'p']);
      assert.match(found.notes[0], cause);
    }
  });

  test("GitHub's zip gives each job once", async () => {
    const files = {
      'unit (a_b)/2_Test.txt': RED,
      'unit (a_b)/1_Set up job.txt': 'hello',
      '0_unit (ab).txt': RED,
      '1_lint.txt': 'no Go here\n',
      'steps only/10_More.txt': 'FAIL\nFAIL\tp\t0.1s\n',
      'steps only/9_Test.txt': '--- FAIL: TestA (0.00s)',
      '2_green.txt': GREEN,
      'green/system.txt': 'runner\n',
      'shot.png': '\x89PNG\r\n',
    };
    for (const archive of [zip(files), zip(files, 'compression=zipfile.ZIP_STORED', 'force_zip64=True')]) {
      const found = report(archive);
      assert.deepEqual(
        [sources(found), found.counts.failed, found.packages[0].tests[0].attempts.length],
        [['unit (ab) fail', 'steps only fail', 'green pass'], 2, 1],
      );
      const chunks = await collect(library.unpack([archive]));
      assert.equal(
        Buffer.concat(
          chunks.filter(({ file }) => file === found.packages[1].logFile).map(({ bytes }) => bytes),
        ).toString(),
        RED,
      );
    }
  });

  test('a zip cut before its directory is incomplete, with what it held', () => {
    const archive = zip({ 'a.log': GREEN });
    const found = report(archive.subarray(0, archive.indexOf('PK\x01\x02')));
    assert.deepEqual([found.status, found.packages[0].name], ['incomplete', 'p']);
  });

  test('the unpacked size has a limit', () => {
    for (const archive of [gzipSync(RED + '\n'.repeat(1e6)), zip({ a: RED + '\n'.repeat(1e6) })]) {
      assert.throws(
        () => report(archive, { maxUnpackedBytes: 1e5 }),
        (error) => /maxUnpackedBytes/.test(error.message) && error.report.counts.failed === 1,
      );
    }
  });
});

describe('reports', () => {
  test('a limit throws, naming its option and keeping the failures read', () => {
    assert.throws(
      () => report(log, { maxAttempts: 25 }),
      (error) => /maxAttempts/.test(error.message) && error.report.counts.failed >= 3,
    );
    assert.equal(report(log, { maxAttempts: Infinity }).status, 'fail');
    assert.throws(() => report(Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')), /PNG image/);
  });

  test('merging keeps failures, and is not green with an empty shard', () => {
    const merged = merge([report(RED), report(`=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\n${GREEN}`)]);
    assert.deepEqual([merged.status, merged.packages.length, merged.packages[0].tests[0].flaky], ['fail', 1, true]);
    assert.deepEqual(merge([report(log)]), report(log));
    assert.deepEqual(
      [merge([report(GREEN), report('go: no module')]).status, merge([]).status],
      ['incomplete', 'empty'],
    );
  });

  test('an exit code or an interruption keeps a report from passing', () => {
    const ended = (options) => {
      const builder = new ReportBuilder();
      builder.write(GREEN);
      return builder.end(options).status;
    };
    assert.deepEqual([{ exitCode: 0 }, { exitCode: 1 }, { exitCode: null }, { interrupted: true }].map(ended), [
      'pass',
      'fail',
      'fail',
      'incomplete',
    ]);
  });

  test('snapshots and changes follow a live log', () => {
    const builder = new ReportBuilder();
    const send = (Action, Test) => builder.write(`${JSON.stringify({ Action, Package: 'p', Test })}\n`);
    const news = () =>
      builder
        .changes()
        .map((change) => [change.finished, ...change.package.tests.map(({ name, status }) => `${name} ${status}`)]);
    send('run', 'TestA');
    assert.deepEqual([news(), news(), builder.snapshot().status], [[[false, 'TestA incomplete']], [], 'incomplete']);
    send('pass', 'TestA');
    news();
    send('run', 'TestB');
    send('fail', 'TestB');
    assert.deepEqual(news(), [[false, 'TestB fail']]);
    send('fail');
    assert.deepEqual([news(), builder.end().counts.total], [[[true, 'TestA pass', 'TestB fail']], 2]);
  });

  test('an index answers questions', () => {
    const builder = new ReportBuilder({ keep: 'all' });
    builder.write(log);
    const index = builder.endIndexed();
    const names = (query) => index.find(query).tests.map(({ test }) => test.name);
    assert.deepEqual(names({ text: 'ALL IS WELL' }), ['TestPrintsVerdicts']);
    assert.deepEqual(names({ package: 0, parent: 'TestTable', statuses: ['fail'], offset: 1 }), ['TestTable/a+b*[c]']);
    assert.deepEqual(names({ slowest: true, limit: 2 }), ['TestSlow', 'TestGroup/two']);
    assert.equal(Buffer.concat(index.format('junit')).toString(), format(index.report(), 'junit'));
    index.close();
    assert.throws(() => index.find(), /has ended/);
  });

  test('a report stored by the first release still opens whole', () => {
    const stored = readFileSync(fixture('stored/report-v1.json'), 'utf8');
    assert.deepEqual(report(stored), JSON.parse(stored));
  });
});

test('after the wasm runs out of memory, the error is clear and a new parser works', () => {
  const script = `
    const { ReportBuilder, report } = require(${JSON.stringify(join(root, 'dist/cjs/index.js'))});
    const [hog, bystander] = [new ReportBuilder({ maxOutputBytes: Infinity }), new ReportBuilder()];
    try { for (hog.write('=== RUN   TestA\\n'); ; ) hog.write('x'.repeat(1e5) + '\\n'); } catch (error) { console.log(error.message); }
    try { bystander.write('x'); } catch (error) { console.log(error.message); }
    console.log(report(${JSON.stringify(GREEN)}).status);`;
  const { stdout } = exec(process.execPath, ['--wasm-max-mem-pages=400', '-e', script]);
  assert.match(stdout, /ran out of memory.*\n.*make a new one\npass\n$/);
});

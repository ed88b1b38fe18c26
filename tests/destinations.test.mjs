// Where the command writes: no input is replaced, and no output is lost because another failed.
import assert from 'node:assert/strict';
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { bin, exec, gotestlog, scratch } from './support/run.mjs';

const GREEN = 'ok  \tp\t0.1s\n';
const PROFILE = 'mode: set\np/a.go:1.1,2.2 1 1\n';

/** A folder with a log in it, and a shell there in which `gotestlog` is the command. */
function folder(files = {}) {
  const cwd = scratch({ log: GREEN, ...files });
  const env = { NODE: process.execPath, BIN: bin('gotestlog') };
  const shell = (line) => exec('bash', ['-c', `gotestlog() { "$NODE" "$BIN" "$@"; }; ${line}`], { cwd, env });
  return { cwd, shell, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test('--out replaces no file that is in use, under any name', () => {
  const { cwd, shell, read } = folder({ 'cover.out': PROFILE });
  symlinkSync('log', join(cwd, 'soft'));
  symlinkSync('.', join(cwd, 'here'));
  symlinkSync('new', join(cwd, 'dangling'));
  linkSync(join(cwd, 'log'), join(cwd, 'hard'));
  for (const [line, use] of [
    ['--out json=log < log', 'the input'],
    ['--out json=log - < soft', 'the input'],
    ['--out json=/dev/stdin < log', 'the input'],
    ['--out json=soft log', 'the input'],
    ['--out json=log soft', 'the input'],
    ['--out json=hard log', 'the input'],
    ['--out json=here/log log', 'the input'],
    ['--coverprofile cover.out --out json=here/cover.out log', 'the coverage profile'],
    ['run --out json=new.out -- -coverprofile=new.out', 'the coverage profile'],
    ['run --out json=cover.out -- -coverprofile cover.out', 'the coverage profile'],
    ['--out json=new --out junit=here/dangling log', 'named by another --out'],
    ['--out json=shown log > shown', 'where stdout goes'],
  ]) {
    const { status, stderr } = shell(`gotestlog ${line}`);
    assert.deepEqual([status, read('log'), read('cover.out')], [2, GREEN, PROFILE], line);
    assert.match(stderr, new RegExp(`would overwrite .*, which is ${use}`), line);
  }
  assert.equal(shell('gotestlog --out json=/dev/null --out junit=/dev/null log > /dev/null').status, 0);
});

describe('when one output fails, the others are written and the status is 2', () => {
  const others = '--out events=e --out json=j --out junit=x';
  for (const [name, line, cause] of [
    ['a report on a full disk', `--out markdown=/dev/full ${others} log`, '/dev/full: the disk is full'],
    ['a stream on a full disk', `--out text=/dev/full ${others} log`, '/dev/full: the disk is full'],
    ['stdout on a full disk', `${others} log > /dev/full`, 'to stdout: the disk is full'],
    ['a closed pipe', `--out text=>(head -c1 >/dev/null) ${others} long`, '.*: its reader has gone'],
  ]) {
    test(name, () => {
      const { shell, read } = folder({ long: `${'words\n'.repeat(100_000)}${GREEN}` });
      const { status, stderr } = shell(`gotestlog --exit-zero ${line}`);
      assert.match(stderr, new RegExp(`^gotestlog: cannot write ${cause}\n$`));
      assert.deepEqual([status, JSON.parse(read('j')).status], [2, 'pass']);
      assert.match(read('e') + read('x'), /"Action":"pass".*<\/testsuites>/s);
    });
  }

  test('and the file that it was to replace stays whole', () => {
    const { cwd, shell, read } = folder({ page: 'old' });
    const { status, stderr } = shell('trap "" XFSZ; ulimit -f 8; gotestlog --out html=page --out json=j log');
    assert.deepEqual([status, read('page'), readdirSync(cwd).sort()], [2, 'old', ['j', 'log', 'page']]);
    assert.match(stderr, /page: the file is too large/);
  });

  test('even if stderr fails too', () => {
    const { shell, read } = folder();
    const { status } = shell('gotestlog --out text=/dev/full --out json=j log 2> /dev/full');
    assert.deepEqual([status, JSON.parse(read('j')).status], [2, 'pass']);
  });
});

test('with no output left, endless input is not read on', () => {
  assert.equal(folder().shell('yes "ok  p  1s" | gotestlog --format events > /dev/full').status, 2);
});

test('a replaced file keeps its mode, a link stays a link, and missing folders are made', () => {
  const { cwd, shell, read } = folder({ private: 'old', shared: 'old' });
  chmodSync(join(cwd, 'private'), 0o600);
  chmodSync(join(cwd, 'shared'), 0o666);
  symlinkSync('made/later', join(cwd, 'link'));
  shell('umask 022; gotestlog --out json=private --out json=shared --out json=link --out json=a/b/new log');
  const files = ['private', 'shared', 'made/later', 'a/b/new'];
  assert.deepEqual(
    files.map((name) => [statSync(join(cwd, name)).mode & 0o777, JSON.parse(read(name)).status]),
    [0o600, 0o666, 0o644, 0o644].map((mode) => [mode, 'pass']),
  );
  assert.ok(lstatSync(join(cwd, 'link')).isSymbolicLink());
});

test('a folder that cannot be made is an error', () => {
  assert.match(folder().shell('gotestlog --out json=/proc/absent/r log').stderr, /its folder cannot be made/);
});

test('/dev/stdout works as a socket, a pipe and a file', () => {
  const { shell } = folder();
  const args = ['--format', 'text', '--out', 'junit=/dev/stdout'];
  for (const { stdout } of [
    gotestlog(args, { input: GREEN }),
    shell(`gotestlog ${args.join(' ')} log | cat`),
    shell(`gotestlog ${args.join(' ')} log > file; cat file`),
  ]) {
    assert.match(stdout, /^ok {2}\tp\t0.1s\n<\?xml.*<\/testsuites>\n$/s);
  }
});

test('FIFOs can be read one after another, and end even if the command fails', () => {
  const { shell } = folder({ 'shot.pdf': '%PDF-1.4' });
  const { stdout } = shell(
    'mkfifo a b; gotestlog --out junit=a --out json=b log > /dev/null & cat a b; wait $!; echo $?',
  );
  assert.match(stdout, /<\/testsuites>.*"schemaVersion".*\n0\n$/s);
  assert.equal(shell('gotestlog --out junit=a shot.pdf; echo $?; test -p a && echo FIFO').stdout, '2\nFIFO\n');
});

test('a name reaches stderr with no live runner command', () => {
  const { stderr } = gotestlog(['a\n ::error::b ##[error]c ##vso[task.complete]d \x1b[2J std::e']);
  assert.equal(
    stderr,
    'gotestlog: cannot read a\n \\x3a:error::b ##\\x5berror]c ##vso\\x5btask.complete]d \\x1b[2J std::e: no such file\n',
  );
  assert.doesNotMatch(gotestlog([], { input: 'see ##[add-mask]this\n' }).stderr, /##\[/);
});

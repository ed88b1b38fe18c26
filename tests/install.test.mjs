// The ways in which people get the package, each with no Rust on the PATH.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { findOnPath } from '../scripts/shell.mjs';
import { packedTarball } from './support/packed.mjs';
import { mustExec, root, scratch } from './support/run.mjs';

const PATH = scratch();
for (const name of ['node', 'npm', 'npx', 'git', 'sh', 'env', 'sed', 'basename', 'uname'])
  symlinkSync(findOnPath(name), join(PATH, name));
const env = { PATH };

/** A repository with the checkout's files as they are now, and nothing built. */
function freshClone() {
  const folder = scratch();
  const files = mustExec('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root }).split(
    '\0',
  );
  for (const file of files.filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(folder, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    [...identity, 'commit', '-qm', 'Snapshot'],
  ])
    mustExec('git', args, { cwd: folder });
  return folder;
}

for (const [way, specifier] of [
  ['a tarball', packedTarball],
  ['a git URL', () => `git+file://${freshClone()}`],
]) {
  test(`installed from ${way}, the commands, import and require work`, () => {
    const cwd = scratch({ 'package.json': '{ "private": true }' });
    mustExec('npm', ['install', '--no-audit', '--no-fund', specifier()], { cwd, env });
    const options = { cwd, env, input: 'PASS\n' };
    assert.match(mustExec('node_modules/.bin/test2json', [], options), /"Action":"pass"/);
    assert.match(mustExec('node_modules/.bin/gotestlog', ['--format', 'html'], options), /"status":"pass"/);
    const use = "console.log(report('PASS').status, typeof readReport)";
    const imports = "import { report } from 'gotestlog'; import { readReport } from 'gotestlog/node';";
    const requires = "const { report } = require('gotestlog'); const { readReport } = require('gotestlog/node');";
    assert.equal(mustExec('node', ['--input-type=module', '-e', imports + use], options), 'pass function\n');
    assert.equal(mustExec('node', ['-e', requires + use], options), 'pass function\n');
    assert.equal(JSON.parse(readFileSync(join(cwd, 'node_modules/gotestlog/package.json'))).dependencies, undefined);
  });
}

test("the README's npm start works on a fresh clone", () => {
  const [, sample] = /^npm start -- (\S+)/m.exec(readFileSync(join(root, 'README.md'), 'utf8'));
  assert.match(mustExec('npm', ['start', '--', sample], { cwd: freshClone(), env }), /\nPASS: /);
});

test('the wasm is small and holds no path of the machine that built it', () => {
  for (const path of ['dist/gotestlog.wasm', 'pkg-template/wasm/core_bg.wasm']) {
    const wasm = readFileSync(join(root, path));
    assert.ok(gzipSync(wasm).length <= 200_000, `${path} is ${gzipSync(wasm).length} bytes gzipped`);
    for (const local of [root, dirname(root), '.cargo', '/registry/'].filter((text) => text.length > 4))
      assert.ok(!wasm.includes(local), local);
  }
});

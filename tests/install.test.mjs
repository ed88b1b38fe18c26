// The ways in which people get the package, each with no Rust on the PATH.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { findOnPath } from '../scripts/shell.mjs';
import { freshClone } from './support/clone.mjs';
import { packedTarball } from './support/packed.mjs';
import { mustExec, root, scratch } from './support/run.mjs';

const PATH = scratch();
for (const name of ['node', 'npm', 'npx', 'git', 'sh', 'env', 'sed', 'basename', 'uname'])
  symlinkSync(findOnPath(name), join(PATH, name));
const env = { PATH };

for (const [way, specifier] of [
  ['a tarball', packedTarball],
  ['a git URL', () => `git+file://${freshClone()}`],
]) {
  test(`installed from ${way}, the commands, import and require work`, () => {
    const cwd = scratch({ 'package.json': '{ "private": true }' });
    mustExec('npm', ['install', '--no-audit', '--no-fund', '--allow-git=all', specifier()], { cwd, env });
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
    assert.ok(gzipSync(wasm).length <= 500_000, `${path} is ${gzipSync(wasm).length} bytes gzipped`);
    for (const local of [root, dirname(root), '.cargo', '/registry/'].filter((text) => text.length > 4))
      assert.ok(!wasm.includes(local), local);
  }
});

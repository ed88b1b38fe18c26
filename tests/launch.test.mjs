// How the commands start and end where the runtime is short of something.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { bin, exec, root, scratch } from './support/run.mjs';

const withAddressLimit = (args, options) =>
  exec('sh', ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, ...args], options);

test('the commands work under ulimit -v, with their input and exit status', () => {
  const { status, stdout } = withAddressLimit([bin('gotestlog')], { input: 'FAIL\nFAIL\tp\t1s\n' });
  assert.deepEqual([status, /✗ p/.test(stdout)], [1, true]);
  assert.match(withAddressLimit([bin('test2json'), 'echo', 'PASS']).stdout, /"Action":"pass"/);
});

test('the library names the cure there', () => {
  const script = `console.log(require(${JSON.stringify(join(root, 'dist/cjs'))}).report('PASS').status)`;
  const { stdout, stderr } = withAddressLimit(['-e', script]);
  // Later versions of Node cope by themselves.
  assert.match(stdout + stderr, /^pass\n$|ulimit -v.*--disable-wasm-trap-handler/);
  assert.equal(withAddressLimit(['--disable-wasm-trap-handler', '-e', script]).stdout, 'pass\n');
});

test('a lost pipe is no success', () => {
  const cwd = scratch({
    'lose.cjs': `require('node:net').Socket.prototype[Symbol.asyncIterator] = function () {
      this.unref();
      return { next: () => new Promise(() => {}) };
    };`,
  });
  const { status, stderr } = exec(process.execPath, ['-r', './lose.cjs', bin('test2json'), 'echo', 'PASS'], { cwd });
  assert.deepEqual([status, stderr], [2, 'test2json: the runtime stopped before the work was done\n']);
});

// Runs every js block of the README and the API page on the packed package, beside a log and a Go module.
// A line that ends in `// prints TEXT` must print that line.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { go, recordGoTest } from './support/go.mjs';
import { projectWithPackage } from './support/packed.mjs';
import { exec, fixture, mustExec, root } from './support/run.mjs';

const project = projectWithPackage();
for (const name of ['go.mod', 'basic', 'green', 'tag']) {
  cpSync(fixture(`trials/${name}`), join(project, name), { recursive: true });
}
writeFileSync(join(project, 'test.log'), recordGoTest(project, ['-v', './...']));
mustExec(go.command, ['test', '-c', '-o', 'green.test', './green'], { cwd: project, env: go.env });

const read = (page) => readFileSync(join(root, page), 'utf8');

for (const page of ['README.md', 'docs/api.md']) {
  test(page, async (t) => {
    const text = read(page);
    const samples = [...text.matchAll(/^ *```js\r?\n(.*?)^ *```/gms)];
    assert(samples.length > 0, 'the page has no samples');
    for (const { 1: code, index } of samples) {
      await t.test(`the sample at line ${text.slice(0, index).split('\n').length}`, () => {
        writeFileSync(join(project, 'sample.mjs'), code);
        const { status, stdout, stderr } = exec(process.execPath, ['sample.mjs'], { cwd: project, env: go.env });
        assert.equal(stderr, '');
        // The module's tests fail, and a sample may pass that on.
        assert(status === 0 || (status === 1 && /process\.exit/.test(code)), `it exited with ${status}`);
        for (const [, line] of code.matchAll(/\/\/ prints (.*)/g)) {
          assert(stdout.split('\n').includes(line), `${line} is not in\n${stdout}`);
        }
      });
    }
  });
}

test('the API page names every export', async () => {
  const names = Object.keys({ ...(await import('../dist/esm/index.js')), ...(await import('../dist/esm/node.js')) });
  const missing = names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(read('docs/api.md')));
  assert.deepEqual(missing, []);
});

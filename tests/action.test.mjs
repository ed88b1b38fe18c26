// Runs the steps of action.yml as GitHub's runner does, with its environment variables and files.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { parse } from 'yaml';
import { freshClone } from './support/clone.mjs';
import { go } from './support/go.mjs';
import { exec, scratch } from './support/run.mjs';
import { cwd as shakyModule } from './support/shaky-module.mjs';

/** The runner downloads the repository with nothing built. */
const actionPath = freshClone();
const action = parse(readFileSync(join(actionPath, 'action.yml'), 'utf8'));

function runAction(given, workspace = shakyModule) {
  for (const name of Object.keys(given)) assert.ok(name in action.inputs, name);
  const temp = scratch({ summary: '', runs: '' });
  const defaults = Object.entries(action.inputs).map(([name, input]) => [name, input.default ?? '']);
  const context = { inputs: { ...Object.fromEntries(defaults), ...given }, steps: {} };
  const evaluate = (text) =>
    text.replace(
      /\$\{\{ (.*?) \}\}/g,
      (_, path) => path.split('.').reduce((value, key) => value?.[key], context) ?? '',
    );
  const evaluateAll = (object, pick = (value) => value) =>
    Object.fromEntries(Object.entries(object).map(([name, value]) => [name, evaluate(pick(value))]));
  let result;
  for (const step of action.runs.steps) {
    assert.equal(step.shell, 'bash');
    const [script, output] = [join(temp, 'step.sh'), join(temp, 'output')];
    writeFileSync(script, evaluate(step.run));
    writeFileSync(output, '');
    result = exec('bash', ['--noprofile', '--norc', '-eo', 'pipefail', script], {
      cwd: resolve(workspace, evaluate(step['working-directory'] ?? '.')),
      env: {
        ...go.env,
        ...evaluateAll(step.env ?? {}),
        RUNS: join(temp, 'runs'),
        GITHUB_ACTIONS: 'true',
        GITHUB_ACTION_PATH: actionPath,
        GITHUB_OUTPUT: output,
        GITHUB_STEP_SUMMARY: join(temp, 'summary'),
        GITHUB_WORKSPACE: workspace,
        RUNNER_TEMP: temp,
      },
    });
    const lines = [...readFileSync(output, 'utf8').matchAll(/^(\w+)=(.*)$/gm)];
    context.steps[step.id] = { outputs: Object.fromEntries(lines.map(([, name, value]) => [name, value])) };
    if (result.status !== 0) break;
  }
  const summary = readFileSync(join(temp, 'summary'), 'utf8');
  return { ...result, summary, outputs: evaluateAll(action.outputs, ({ value }) => value) };
}

test('runs go test, and gives annotations, a summary and the counts', () => {
  const { status, stdout, summary, outputs } = runAction({ args: './green ./red\n./once', options: '--rerun 1' });
  const { report, ...counts } = outputs;
  assert.equal(status, 1);
  assert.deepEqual(counts, {
    status: 'fail',
    total: '3',
    passed: '2',
    failed: '1',
    skipped: '0',
    incomplete: '0',
    flaky: '1',
  });
  assert.match(stdout, /^::error .*TestRed/m);
  assert.match(summary, /TestRed/);
  assert.equal(JSON.parse(readFileSync(report)).packages.length, 3);
});

test('with no inputs it tests every package under the working directory', () => {
  const { status, outputs } = runAction({ 'working-directory': 'green' });
  assert.deepEqual([status, outputs.status, outputs.passed], [0, 'pass', '1']);
});

test('splits arguments at spaces outside quotes, and gives none to a shell', () => {
  const folder = scratch();
  const { status, outputs } = runAction({
    args: `-run Fine|Other -skip '$(touch ${folder}/ran) x' ./green`,
    options: `--out junit="${folder}/a b.xml"`,
  });
  assert.deepEqual([status, outputs.passed], [0, '1']);
  assert.deepEqual([existsSync(join(folder, 'a b.xml')), existsSync(join(folder, 'ran'))], [true, false]);
});

test('runs a script, and fails if any of it does', () => {
  assert.equal(runAction({ command: 'cd green\ngo test -v | cat' }).status, 0);
  const { status, outputs } = runAction({ command: 'go test -v ./green\nfalse | cat\ntrue' });
  assert.deepEqual([status, outputs.status, outputs.passed], [1, 'fail', '1']);
});

test('reads files by path and glob', () => {
  const workspace = scratch({
    'my logs/a.log': '--- PASS: TestA (0.00s)\nPASS\nok  \ta\t0.1s\n',
    'my logs/b.log': '--- SKIP: TestB (0.00s)\nPASS\nok  \tb\t0.1s\n',
    'c.txt': '--- FAIL: TestC (0.00s)\nFAIL\nFAIL\tc\t0.1s\n',
  });
  const { status, outputs } = runAction({ files: 'my logs/*.log\nc.txt\n', options: '--exit-zero' }, workspace);
  assert.deepEqual([status, outputs.status, outputs.total, outputs.skipped], [0, 'fail', '3', '1']);
  assert.match(runAction({ files: 'my logs/*.log\n*.absent' }, workspace).stderr, /\*\.absent: no such file/);
});

test('wrong inputs fail the step and name the cause', () => {
  for (const [inputs, cause] of [
    [{ args: './...', files: 'a.log' }, /"args" and "files" cannot be used together/],
    [{ args: "-run 'A" }, /never closed/],
    [{ options: '--junitfile r.xml' }, /--out junit=FILE/],
  ]) {
    const { status, stdout, stderr, outputs } = runAction(inputs);
    assert.deepEqual([status, outputs.status, cause.test(stdout + stderr)], [2, 'error', true]);
  }
});

// The dependency rules of docs/architecture.md.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from './support/run.mjs';

const SHARED = ['event', 'scan', 'time', 'sort', 'options'];
const MAY_USE = {
  ...Object.fromEntries(SHARED.map((name) => [name, []])),
  line: [],
  json: ['line'],
  convert: ['line'],
  input: ['line'],
  read: ['input', 'line', 'json'],
  report: ['line', 'json'],
  format: ['report', 'line', 'json'],
};

function sources(folder, pattern) {
  const files = readdirSync(join(root, folder), { recursive: true }).filter((file) => pattern.test(file));
  assert.ok(files.length > 0);
  return files.map((file) => [file, readFileSync(join(root, folder, file), 'utf8')]);
}

test('each part of the core uses only what it may', () => {
  for (const [file, text] of sources('src', /\.rs$/)) {
    const [part] = file.split(/[/.]/);
    if (part !== 'wasm') assert.doesNotMatch(text, /wasm_bindgen|js_sys|std::(fs|io|net|time|env)/, file);
    const used = [...text.matchAll(/crate::(\w+|\{.*\})/g)].flatMap(([, names]) => names.match(/\w+/g));
    const allowed = part in MAY_USE ? [part, ...SHARED, ...MAY_USE[part]] : used;
    assert.deepEqual(
      used.filter((name) => !allowed.includes(name)),
      [],
      file,
    );
  }
});

test('only node/ and cli/ use Node, and the viewer uses only the public API', () => {
  for (const [file, text] of sources('js', /^(?!node|cli).*\.ts$/))
    assert.doesNotMatch(text, /from '(node:|\.+\/(node|cli))/, file);
  for (const [file, text] of sources('www', /\.tsx?$/)) assert.doesNotMatch(text, /from '[./]+\/(js|dist)\//, file);
});

// The dependency rules of docs/architecture.md.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { typeFiles } from '../scripts/generate.mjs';
import { root } from './support/run.mjs';

const SHARED = ['scan', 'ansi', 'time', 'options', 'error'];
/** Each part names only parts above it, so there can be no circle. */
const MAY_USE = {
  ...Object.fromEntries(SHARED.map((name) => [name, []])),
  go: [],
  json: ['go'],
  convert: ['go'],
  input: ['go'],
  verdict: ['go'],
  record: ['go', 'verdict'],
  read: ['go', 'json', 'input', 'verdict', 'record'],
  report: ['go', 'json', 'verdict'],
  diagnose: ['go', 'record', 'report'],
  rerun: ['go', 'report'],
  compare: ['go', 'record', 'report', 'diagnose'],
  builder: ['go', 'input', 'verdict', 'record', 'report', 'diagnose', 'rerun'],
  format: ['go', 'json', 'verdict', 'record', 'report', 'diagnose', 'rerun', 'compare'],
};

function sources(folder, pattern) {
  const files = readdirSync(join(root, folder), { recursive: true }).filter((file) => pattern.test(file));
  assert.ok(files.length > 0);
  return files.map((file) => [file, readFileSync(join(root, folder, file), 'utf8')]);
}

test('each part of the core uses only what it may', () => {
  const parts = Object.keys(MAY_USE);
  for (const [part, used] of Object.entries(MAY_USE)) {
    for (const other of used) assert.ok(parts.indexOf(other) < parts.indexOf(part), `${part} uses ${other}`);
  }
  // schema.rs is compiled only for tests.
  for (const [file, text] of sources('src', /(?<!schema)\.rs$/)) {
    const [part] = file.split(/[/.]/);
    if (part !== 'wasm') assert.doesNotMatch(text, /wasm_bindgen|js_sys|std::(fs|io::std|net|time|env)/, file);
    if (['lib', 'session', 'wasm'].includes(part)) continue;
    const used = [...text.matchAll(/crate::(\w+|\{.*\})/g)].flatMap(([, names]) => names.match(/\w+/g));
    const allowed = [part, ...SHARED, ...MAY_USE[part]];
    assert.deepEqual(
      used.filter((name) => !allowed.includes(name)),
      [],
      file,
    );
  }
});

test('the TypeScript types are those of the schemas', () => {
  for (const [path, text] of typeFiles()) assert.equal(readFileSync(path, 'utf8'), text, 'run `npm run generate`');
});

test('only node/ and cli/ use Node, and the viewer imports the package only by its name', () => {
  for (const [file, text] of sources('js', /^(?!node|cli).*\.ts$/))
    assert.doesNotMatch(text, /from '(node:|\.+\/(node|cli))/, file);
  for (const [file, text] of sources('www', /\.tsx?$/)) assert.doesNotMatch(text, /from '[./]+\/(js|dist)\//, file);
});

/** What the viewer takes from inside the package, and why the public API cannot give it. We would not keep these for ever. */
const VIEWER_INTERNALS = {
  'to show progress in a zip and go on after a bad file': ['SteppedBuilder', 'exhaust', 'LimitError', 'RefusalError'],
  'to show lines as the core read them': ['ReadLog', 'UnwrappedLine', 'decodeLog', 'joinNames'],
  'to export events as the bytes that the command writes': ['eventsOf'],
  'to colour diffs': ['diffSigns'],
};

test('the viewer uses no other internals', () => {
  const imports = sources('www', /\.tsx?$/).flatMap(([, text]) => [
    ...text.matchAll(/\{([^{}]*)\} from 'gotestlog\/internal'/g),
  ]);
  const used = new Set(imports.flatMap(([, names]) => names.match(/\w+/g)).filter((name) => name !== 'type'));
  assert.deepEqual(used, new Set(Object.values(VIEWER_INTERNALS).flat()));
});

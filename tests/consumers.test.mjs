// The packed package in its users' runtimes, bundlers and compilers. None is told anything about wasm.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import * as esbuild from 'esbuild';
import { installTools } from './consumers/support/install.mjs';
import { newPage, serve } from './consumers/support/serve.mjs';
import { launchChromium } from './support/browser.mjs';
import { packedTarball, projectWithPackage } from './support/packed.mjs';
import { mustExec, root, scratch } from './support/run.mjs';

installTools('tests/consumers');
const requireTool = createRequire(join(root, 'tests/consumers/package.json'));
const tool = (name) => join(root, 'tests/consumers/node_modules/.bin', name);

const project = projectWithPackage();
cpSync(join(root, 'tests/consumers/project'), project, { recursive: true });

const EXPECTED = { status: 'fail', junit: true, converted: 'pass', failed: ['TestGröße', 'example.com/cart'] };

function expectInNode(folder, file) {
  const printed = mustExec(process.execPath, [file], { cwd: folder });
  assert.deepEqual(JSON.parse(printed), { main: EXPECTED, node: 'pass' });
}

/** Returns the folder of the bundle, which like all those below has no node_modules above it. */
async function webpack(entry, target, filename) {
  const path = scratch();
  const options = { mode: 'production', context: project, entry, target, output: { path, filename } };
  // The hints are about size alone.
  const stats = await promisify(requireTool('webpack'))({ ...options, performance: false });
  assert(!stats.hasErrors() && !stats.hasWarnings(), stats.toString());
  return path;
}

function bundleMainEntry(options) {
  const stdin = { contents: "export * from 'gotestlog'", resolveDir: project };
  return esbuild.build({ stdin, absWorkingDir: project, bundle: true, write: false, ...options });
}

describe('Node', () => {
  test('an ES module', () => expectInNode(project, 'node.mjs'));
  test('CommonJS', () => expectInNode(project, 'node.cjs'));
  test('a worker thread', () => expectInNode(project, 'thread.mjs'));

  for (const [entry, format, file] of [
    ['node.mjs', 'cjs', 'bundle.cjs'],
    ['node.cjs', 'cjs', 'bundle.cjs'],
    ['node.mjs', 'esm', 'bundle.mjs'],
  ]) {
    test(`esbuild, from ${entry} to ${format}`, async () => {
      const folder = scratch();
      const options = { entryPoints: [join(project, entry)], outfile: join(folder, file), format };
      const { warnings } = await esbuild.build({ ...options, bundle: true, minify: true, platform: 'node' });
      assert.deepEqual(warnings, []);
      expectInNode(folder, file);
    });
  }

  for (const kind of ['mjs', 'cjs']) {
    test(`ncc, from node.${kind}`, () => {
      const folder = scratch();
      mustExec(tool('ncc'), ['build', `node.${kind}`, '--no-cache', '--out', folder], { cwd: project });
      expectInNode(folder, `index.${kind}`);
    });
  }

  test('webpack', async () => expectInNode(await webpack('./node.mjs', 'node', 'main.cjs'), 'main.cjs'));
});

describe('a page and its worker', () => {
  let browser;
  before(async () => {
    browser = await launchChromium();
  });
  after(() => browser?.close());

  async function expectInBrowser({ url, close }) {
    try {
      const page = await newPage(browser, url);
      const crash = new Promise((_, reject) => page.on('pageerror', reject));
      const shown = page.goto(url).then(() => page.locator('output').textContent());
      assert.deepEqual(JSON.parse(await Promise.race([shown, crash])), { page: EXPECTED, worker: EXPECTED });
      await page.close();
    } finally {
      await close();
    }
  }

  const vite = () => import(pathToFileURL(requireTool.resolve('vite')));
  const viteOptions = { root: project, configFile: false, logLevel: 'error' };

  test('webpack', async () => {
    const folder = await webpack('./page.mjs', 'web', '[name].js');
    const html = scratch({ 'index.html': '<meta charset="utf-8"><script defer src="bundle/main.js"></script>' });
    await expectInBrowser(await serve({ '/bundle/': folder, '/': html }));
  });

  test('Vite, in development', async () => {
    const server = await (await vite()).createServer({ ...viteOptions, server: { host: '127.0.0.1', port: 0 } });
    await server.listen();
    await expectInBrowser({ url: server.resolvedUrls.local[0], close: () => server.close() });
  });

  test('Vite, built', async () => {
    const outDir = scratch();
    await (await vite()).build({ ...viteOptions, build: { outDir } });
    await expectInBrowser(await serve({ '/': outDir }));
  });
});

test('init(module) serves a host that forbids compiling wasm', async () => {
  const [{ text }] = (await bundleMainEntry({ format: 'iife', globalName: 'gotestlog' })).outputFiles;
  const globals = { TextEncoder, TextDecoder, TransformStream, WritableStream, atob };
  const library = runInNewContext(`${text}; gotestlog`, globals, { contextCodeGeneration: { wasm: false } });
  assert.throws(() => library.report(''), /would not compile WebAssembly.*init\(\)/);
  const path = createRequire(join(project, 'node.cjs')).resolve('gotestlog/gotestlog.wasm');
  library.init(new WebAssembly.Module(readFileSync(path)));
  const { useLibrary } = await import('./consumers/project/use-library.mjs');
  assert.deepEqual(await useLibrary(library), EXPECTED);
});

test('a bundle of the main entry holds neither the viewer nor Node code', async (t) => {
  const { metafile, outputFiles } = await bundleMainEntry({ format: 'esm', minify: true, metafile: true });
  const inputs = Object.keys(metafile.inputs).map((path) => path.replace('node_modules/gotestlog/', ''));
  assert.deepEqual(inputs.sort(), ['<stdin>', 'dist/esm/core.js', 'dist/esm/index.js']);
  const code = outputFiles[0].text.replace(/[\w+/=]{10000,}/, '');
  // A bare `Buffer` makes bundlers add a polyfill. Asking `globalThis` for it does not.
  const foreign =
    /node:|\brequire\(|\bprocess\.|(?<!globalThis\.)\bBuffer\b|import\.meta|\bfetch\(|\bdocument\.|<html|preact/;
  assert.equal(foreign.exec(code)?.[0], undefined);
  t.diagnostic(`${outputFiles[0].contents.length} bytes, of which ${code.length} are JavaScript`);
});

describe('types', () => {
  const inNode = { lib: ['es2022'], types: ['node'], typeRoots: [join(root, 'node_modules/@types')] };
  const bundler = { module: 'esnext', moduleResolution: 'bundler' };
  const cases = {
    'node16, an ES module': [{ module: 'node16', ...inNode }, ['types-main.mts', 'types-node.mts']],
    'node16, CommonJS': [{ module: 'node16', ...inNode }, ['types-main.cts', 'types-node.cts']],
    'bundler, in Node': [{ ...bundler, ...inNode }, ['types-main.mts', 'types-node.mts']],
    "bundler, without Node's types": [{ ...bundler, lib: ['es2022', 'dom'], types: [] }, ['types-main.mts']],
  };
  for (const [name, [options, files]] of Object.entries(cases)) {
    test(name, async () => {
      for (const file of files) cpSync(join(project, file.replace(/.ts$/, 'ts')), join(project, file));
      const compilerOptions = { ...options, target: 'es2022', strict: true, skipLibCheck: false, noEmit: true };
      const config = { compilerOptions, files: files.map((file) => join(project, file)) };
      const folder = scratch({ 'tsconfig.json': JSON.stringify(config) });
      mustExec(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', folder]);
    });
  }

  test('are-the-types-wrong finds nothing', () => {
    assert.match(mustExec(tool('attw'), [packedTarball(), '--no-definitely-typed']), /No problems found/);
  });
});

test('publint finds nothing', () => {
  assert.match(mustExec(tool('publint'), ['run', packedTarball(), '--strict']), /All good/);
});

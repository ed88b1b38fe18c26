// Builds dist/ with Node alone, from the prebuilt wasm; `--fresh` takes the wasm last built under target/.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { embedWasm } from './embed-wasm.mjs';
import { digest, root, run, say } from './shell.mjs';
import { ensureNodeModules } from './tools.mjs';
import { buildViewer } from './viewer.mjs';
import { freshFolder, prebuiltFolder } from './wasm.mjs';

const dist = join(root, 'dist');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Leaves js/core.ts out of the other bundles, which import it at run time. */
const shareCore = {
  name: 'share-core',
  setup(build) {
    build.onResolve({ filter: /^\.\.?\/core\.js$/ }, () => ({ path: './core.js', external: true }));
  },
};

/** Few logs are packed, so the commands load the decompressor from a file of its own, on first use. */
function inflateOnDemand(names) {
  const getter = (name) => `get ${name}() { return require('./inflate.js').${name}; }`;
  const contents = `module.exports = { ${names.map(getter).join(', ')} };`;
  return {
    name: 'inflate-on-demand',
    setup(build) {
      build.onResolve({ filter: /^pako$/ }, () => ({ path: 'pako', namespace: 'on-demand' }));
      build.onResolve({ filter: /^\.\/inflate\.js$/ }, () => ({ external: true }));
      build.onLoad({ filter: /./, namespace: 'on-demand' }, () => ({ contents }));
    },
  };
}

/** Only `run --watch` needs the file watcher, so it has a file of its own too. */
const watcherOnDemand = {
  name: 'watcher-on-demand',
  setup(build) {
    build.onResolve({ filter: /^chokidar$/ }, () => ({ path: './chokidar.js', external: true }));
  },
};

async function bundle(wasmFolder) {
  const esbuild = await import('esbuild');
  const define = { VERSION: JSON.stringify(manifest.version) };
  // "node" also makes the CommonJS names visible to an ES module that imports them.
  const shared = { absWorkingDir: root, bundle: true, platform: 'node', target: 'es2022', define };
  const build = (format, options) => esbuild.build({ ...shared, format, outdir: join(dist, format), ...options });
  for (const format of ['esm', 'cjs']) {
    await build(format, { entryPoints: ['js/core.ts'], plugins: [embedWasm(wasmFolder, { inline: true })] });
    await build(format, { entryPoints: ['js/index.ts', 'js/node.ts'], plugins: [shareCore] });
  }
  const names = Object.keys(await import('pako')).filter((name) => /^(Z_|ZStream|zlibInflate)/.test(name));
  const stdin = { contents: `export { ${names.join(', ')} } from 'pako';`, resolveDir: root };
  await build('cjs', { stdin, outdir: undefined, outfile: join(dist, 'cjs/inflate.js') });
  await build('cjs', {
    entryPoints: ['js/cli/test2json.ts', 'js/cli/gotestlog.ts'],
    plugins: [embedWasm(wasmFolder, { inline: false }), inflateOnDemand(names), watcherOnDemand],
  });
  await build('cjs', { entryPoints: { chokidar: 'chokidar' } });
  writeFileSync(join(dist, 'cjs/package.json'), '{ "type": "commonjs" }\n');
}

/** The declaration files that the entries lead to. The others describe the inside, and need types that do not ship. */
function publicDeclarations(folder) {
  const files = new Set(['index.d.ts', 'node.d.ts', 'wasm-file.d.ts']);
  for (const file of files) {
    for (const [, path] of readFileSync(join(folder, file), 'utf8').matchAll(
      /(?:from |import\()['"](\..*?)\.js['"]/g,
    )) {
      files.add(join(dirname(file), `${path}.d.ts`));
    }
  }
  return files;
}

function writeTypes() {
  const types = join(dist, 'types');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--stripInternal', '--outDir', types];
  run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.json', ...flags]);
  cpSync(join(root, 'js/wasm-file.d.ts'), join(types, 'wasm-file.d.ts'));
  for (const file of publicDeclarations(types)) {
    for (const format of ['esm', 'cjs']) cpSync(join(types, file), join(dist, format, file));
  }
  rmSync(types, { recursive: true });
}

/** Builds dist/ unless it is up to date. */
export async function buildPackage({ fresh = false } = {}) {
  const wasmFolder = fresh ? freshFolder : prebuiltFolder;
  const wasmFiles = ['core.js', 'core_bg.wasm'].map((name) => relative(root, join(wasmFolder, name)));
  const inputs = ['package.json', 'package-lock.json', 'js', 'www', 'scripts', 'pkg-template/schemas'];
  // Equal wasm gives an equal stamp, wherever it lies.
  const wanted = digest(inputs) + wasmFiles.map((file) => digest([file], { names: false })).join('');
  const stamp = join(dist, '.stamp');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  ensureNodeModules();
  say('Building the package');
  rmSync(dist, { recursive: true, force: true });
  await bundle(wasmFolder);
  await buildViewer(join(dist, 'viewer'));
  writeTypes();
  cpSync(join(wasmFolder, 'core_bg.wasm'), join(dist, 'gotestlog.wasm'));
  cpSync(join(root, 'pkg-template/schemas'), dist, { recursive: true });
  writeFileSync(stamp, wanted);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildPackage({ fresh: process.argv.includes('--fresh') });

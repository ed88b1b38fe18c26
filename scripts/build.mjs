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

async function bundle(wasmFolder) {
  const { build } = await import('esbuild');
  const define = { VERSION: JSON.stringify(manifest.version) };
  for (const format of ['esm', 'cjs']) {
    const shared = { absWorkingDir: root, bundle: true, format, target: 'es2022', outdir: join(dist, format), define };
    // "node" also makes the CommonJS names visible to an ES module that imports them.
    const platform = 'node';
    await build({ ...shared, platform, entryPoints: ['js/core.ts'], plugins: [embedWasm(wasmFolder)] });
    const commands = format === 'cjs' ? { test2json: 'js/cli/test2json.ts', gotestlog: 'js/cli/gotestlog.ts' } : {};
    const entryPoints = { index: 'js/index.ts', node: 'js/node.ts', ...commands };
    await build({ ...shared, platform, entryPoints, plugins: [shareCore] });
  }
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

// Builds the wasm. `node scripts/wasm.mjs` refreshes the prebuilt copy; `--fresh` builds only under target/.
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest, root, run, say } from './shell.mjs';
import { ensureNodeModules, ensureWasmCargo, WASM_TARGET } from './tools.mjs';

export const prebuiltFolder = join(root, 'pkg-template', 'wasm');
export const freshFolder = join(root, 'target', 'wasm-bindgen');
const targetFolder = join(root, 'target', 'wasm');
const sourceStamp = () => `${digest(['Cargo.toml', 'Cargo.lock', 'src', 'scripts/wasm.mjs'])}\n`;

export function prebuiltIsCurrent() {
  return readFileSync(join(prebuiltFolder, 'sources.sha256'), 'utf8').trim() === sourceStamp().trim();
}

/** Keeps this machine's paths out of the wasm's panic messages. Later entries win. */
function pathRemaps(sysroot) {
  const registry = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry', 'src');
  const registries = existsSync(registry) ? readdirSync(registry).map((name) => join(registry, name)) : [];
  const library = join(sysroot, 'lib/rustlib/src/rust');
  const libraries = existsSync(library) ? [library, realpathSync(library)] : [];
  const remaps = [
    `${root}=`,
    ...registries.map((path) => `${path}=crates`),
    ...libraries.map((path) => `${path}=rust`),
  ];
  return remaps.map((remap) => `--remap-path-prefix=${remap}`);
}

export function wasmCargo(subcommand, args = []) {
  const cargo = ensureWasmCargo();
  run(cargo.program, ['fetch', '--quiet', '--locked'], { env: cargo.env });
  const flags = ['-Ctarget-feature=+simd128', ...pathRemaps(cargo.sysroot)];
  const env = { ...cargo.env, CARGO_TARGET_DIR: targetFolder, CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f') };
  run(cargo.program, [subcommand, '--quiet', '--locked', '--release', '--lib', ...cargo.args, ...args], { env });
}

export function buildWasm({ keepNames = false } = {}) {
  ensureNodeModules();
  say('Building the wasm');
  // By default all that is marked #[inline] is inlined, which doubles the size of code that is seldom run.
  const inlining = ['-Cllvm-args=-inlinehint-threshold=150'];
  // A function with one caller is inlined whatever its size. V8 then optimises the huge result as soon as any part of it
  // is hot, which took a third of a run's processor time. Large stack frames mark the functions to leave alone.
  inlining.push('-Cllvm-args=-inline-max-stacksize=64');
  // With an rlib beside the cdylib, cargo would skip link-time optimisation.
  wasmCargo('rustc', ['--crate-type=cdylib', '--', ...inlining]);
  const built = join(targetFolder, WASM_TARGET, 'release', 'gotestlog.wasm');
  run('cargo', ['run', '--quiet', '--locked', '--package', 'xtask', '--', built, freshFolder]);
  const wasm = join(freshFolder, 'core_bg.wasm');
  const features = ['simd', 'bulk-memory', 'nontrapping-float-to-int', 'sign-ext', 'reference-types', 'multivalue'];
  // Functions of like names are alike, and compress better side by side.
  const shrinking = ['-Os', '--one-caller-inline-max-function-size=40', '--reorder-functions-by-name'];
  const passes = [...shrinking, ...(keepNames ? ['-g'] : ['--strip-debug', '--strip-producers'])];
  const optimiser = join(root, 'node_modules/binaryen/bin/wasm-opt');
  run(process.execPath, [optimiser, wasm, '-o', wasm, ...passes, ...features.map((name) => `--enable-${name}`)]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  buildWasm({ keepNames: process.argv.includes('--names') });
  if (!process.argv.includes('--fresh')) {
    for (const file of ['core.js', 'core.d.ts', 'core_bg.wasm'])
      cpSync(join(freshFolder, file), join(prebuiltFolder, file));
    writeFileSync(join(prebuiltFolder, 'sources.sha256'), sourceStamp());
  }
}

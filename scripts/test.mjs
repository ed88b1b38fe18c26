// `npm test`: installs what is missing, builds, lints, and runs every test against a fresh build of the wasm.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage } from './build.mjs';
import { fail, root, run, say } from './shell.mjs';
import {
  ensureChromium,
  ensureFrameworks,
  ensureGo,
  ensureGoTest2json,
  ensureNodeModules,
  ensureProgram,
  OLD_GO_VERSION,
} from './tools.mjs';
import { buildWasm, prebuiltIsCurrent, wasmCargo } from './wasm.mjs';

const tool = (name, args) => run(process.execPath, [join(root, 'node_modules', name), ...args]);

ensureNodeModules();
ensureGoTest2json();
ensureGo(OLD_GO_VERSION);
// The test files run side by side, and only one of them at a time could use apt-get.
ensureChromium();
ensureFrameworks();
for (const program of ['gotestsum', 'make']) ensureProgram([program], program, program);
buildWasm();
await buildPackage({ fresh: true });

say('Linting');
run('cargo', ['fmt', '--all', '--check']);
run('cargo', ['clippy', '--quiet', '--locked', '--workspace', '--all-targets', '--', '-Dwarnings']);
const fuzzTargets = ['--manifest-path', 'fuzz/Cargo.toml'];
run('cargo', ['fmt', ...fuzzTargets, '--check']);
run('cargo', ['clippy', '--quiet', '--locked', ...fuzzTargets, '--no-default-features', '--', '-Dwarnings']);
// The host's clippy never sees the code that is only for wasm.
wasmCargo('clippy', ['--', '-Dwarnings']);
tool('@biomejs/biome/bin/biome', ['ci', '--error-on-warnings']);
for (const project of ['.', 'www']) tool('typescript/bin/tsc', ['-p', project]);

say('Testing the core');
run('cargo', ['test', '--quiet', '--locked'], { stdio: 'inherit' });

say('Testing the package');
const files = readdirSync(join(root, 'tests')).filter((name) => name.endsWith('.test.mjs'));
const flags = ['--test', '--test-concurrency=2', '--test-reporter=spec'];
run(process.execPath, [...flags, ...files.map((name) => join('tests', name))], { stdio: 'inherit' });

if (!prebuiltIsCurrent())
  fail('The prebuilt wasm is older than the Rust sources. Run `npm run build:wasm` and commit it.');
say('All passed');

// `npm run test:hosts [-- HOST...]`: tries dist/ on other runtimes and on Windows, and each install line on each npm.
import { buildPackage } from './build.mjs';
import { ensureBun, ensureDeno, ensureNode, ensureNpm, NODE_VERSIONS, NPM_VERSIONS } from './runtimes.mjs';
import { run, say } from './shell.mjs';
import { ensureGo } from './tools.mjs';
import { ensureWindows } from './wine.mjs';

const hosts = process.argv.slice(2);
await buildPackage();

if (hosts.length === 0) {
  // The test files run side by side, and only one of them at a time could use apt-get.
  ensureGo();
  NODE_VERSIONS.forEach(ensureNode);
  NPM_VERSIONS.forEach(ensureNpm);
  ensureBun();
  ensureDeno();
  ensureWindows();
}

// In this order, only one file at a time compiles Go's library for Windows.
const files = hosts.length > 0 ? ['commands'] : ['commands', 'install', 'terminal'];
const flags = ['--test', '--test-concurrency=2', '--test-reporter=spec'];
run(process.execPath, [...flags, ...files.map((name) => `tests/hosts/${name}.test.mjs`)], {
  stdio: 'inherit',
  env: hosts.length > 0 ? { GOTESTLOG_HOSTS: hosts.join(',') } : {},
});
say('All hosts passed');

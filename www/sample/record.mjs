// Records sample.log from the module in shop/, whose failures are on purpose: node www/sample/record.mjs
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { ensureGo } from '../../scripts/tools.mjs';

const go = ensureGo();
const options = { cwd: new URL('shop', import.meta.url), env: { ...process.env, ...go.env } };
const goTest = (flags) => spawnSync(go.command, ['test', '-json', '-trimpath', ...flags.split(' ')], options).stdout;

const runs = [
  '-race -cover -count=1 ./cart',
  '-race -cover -count=1 -p=4 ./catalog ./inventory ./internal/...',
  '-race -cover -count=2 -parallel=3 ./checkout',
  '-cover -bench=. -benchmem -benchtime=20ms -count=5 ./money ./search',
];
// A first round fills the build cache, so that the timeline shows tests and not the compiler.
runs.forEach(goTest);
writeFileSync(new URL('sample.log', import.meta.url), Buffer.concat(runs.map(goTest)));

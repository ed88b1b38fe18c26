// `npm run fuzz -- TARGET [SECONDS]`. A finding lands in fuzz/artifacts; once mended, keep it in tests/fixtures/fuzz.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage } from '../scripts/build.mjs';
import { capture, fail, root, run } from '../scripts/shell.mjs';

const TARGETS = ['converter', 'reader', 'report', 'formats', 'differential'];
const SEED_BYTES = 1500;
const [target, seconds = '600'] = process.argv.slice(2);
if (!TARGETS.includes(target)) fail(`usage: npm run fuzz -- ${TARGETS.join('|')} [SECONDS]`);
const [corpus, artifacts] = [join(root, 'fuzz/corpus', target), join(root, 'fuzz/artifacts')];
for (const folder of [corpus, artifacts]) mkdirSync(folder, { recursive: true });

/** Seeds the corpus with short stretches of the fixtures, or with their reports. */
async function writeSeeds() {
  const { format, report } = await import('../dist/esm/index.js');
  for (const folder of ['logs', 'wrappers', 'assertions', 'dialects', 'frameworks', 'fuzz'].map((name) =>
    join(root, 'tests/fixtures', name),
  )) {
    for (const name of readdirSync(folder)) {
      const log = readFileSync(join(folder, name));
      for (let at = 0; at < log.length; at += SEED_BYTES) {
        const part = log.subarray(log.lastIndexOf(10, at) + 1, at + SEED_BYTES);
        const isReport = target === 'report' && !folder.endsWith('fuzz');
        if (part.length < 2 * SEED_BYTES)
          writeFileSync(join(corpus, `${name}-${at}`), isReport ? format(report(part), 'json') : part);
      }
    }
  }
}

/** Stable Rust can add libFuzzer's coverage counters; only the sanitizers need nightly. */
function buildTargets() {
  const coverage = ['level=4', 'inline-8bit-counters', 'pc-table', 'trace-compares'];
  const flags = ['-Cpasses=sancov-module', ...coverage.map((name) => `-Cllvm-args=-sanitizer-coverage-${name}`)];
  const host = capture('rustc', ['--print', 'host-tuple']);
  const env = { RUSTFLAGS: flags.join(' ') };
  run('cargo', ['build', '--quiet', '--release', '--target', host], { cwd: join(root, 'fuzz'), env });
  return join(root, 'fuzz/target', host, 'release/fuzz');
}

await buildPackage();
if (target === 'differential') {
  const { differenceFromGo, generateOutput } = await import('../tests/support/differential.mjs');
  const [first, end] = [Date.now() % 2 ** 30, Date.now() + seconds * 1000];
  let seed = first;
  for (; Date.now() < end; seed++) {
    const input = generateOutput(seed);
    const difference = differenceFromGo(input);
    if (difference) writeFileSync(join(artifacts, `differential-${seed}`), input);
    if (difference) fail(`Seed ${seed}: ${difference}`);
  }
  console.log(`${seed - first} generated logs gave the same events as Go`);
} else {
  await writeSeeds();
  const limits = [`-max_total_time=${seconds}`, '-timeout=10', `-max_len=${target === 'converter' ? 10_000 : 4000}`];
  run(buildTargets(), [corpus, ...limits, `-artifact_prefix=${artifacts}/${target}-`], {
    env: { FUZZ_TARGET: target },
  });
}

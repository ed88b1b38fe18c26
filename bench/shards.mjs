// `node bench/shards.mjs LOG [COUNT]`: how even the split of a -v or -json log is, by the times in that log.
import { splitSuite } from '../dist/esm/index.js';
import { readReport } from '../dist/esm/node.js';

const [path, count = 8] = process.argv.slice(2);
if (!path) throw new Error('give it a log, such as that of `go test -json -short std`');
const timings = await readReport(path);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const packages = new Map(timings.packages.map((each) => [each.name, each]));

/** A part pays for all that its package did outside tests. Parallel tests share the package's time. */
function partSeconds({ package: name, flag, pattern }) {
  const { tests, elapsed } = packages.get(name);
  const top = tests.filter((test) => !test.parent);
  const seconds = (list) => sum(list.map((test) => test.attempts[0].elapsed ?? 0));
  const chosen = top.filter((test) => new RegExp(pattern).test(test.name) === (flag === 'run'));
  return Math.max(elapsed - seconds(top), 0) + seconds(chosen) * Math.min(elapsed / seconds(top), 1);
}

const packageSeconds = (name) => packages.get(name).elapsed ?? 0;
const { shards } = splitSuite([...packages.keys()], Number(count), { timings });
const times = shards.map((shard) => sum(shard.packages.map(packageSeconds)) + sum(shard.parts.map(partSeconds)));
const even = sum([...packages.keys()].map(packageSeconds)) / count;
const alone = (name, test) => partSeconds({ package: name, flag: 'run', pattern: `^${test.name}$` }) || 0;
const single = [...packages].flatMap(([name, { tests }]) =>
  tests.filter((test) => !test.parent).map((test) => alone(name, test)),
);
const best = single.reduce((a, b) => Math.max(a, b), even);
console.log(`${packages.size} packages; shards of ${times.map((time) => time.toFixed(2)).join(', ')} s`);
console.log(
  `No split beats ${best.toFixed(2)} s: an even share (${even.toFixed(2)} s), or the longest test with its set-up.`,
);
console.log(`The longest shard takes ${(Math.max(...times) / best).toFixed(3)} times that.`);

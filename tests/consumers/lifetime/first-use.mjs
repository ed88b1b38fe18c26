// Prints the calls of WebAssembly after loading both entries, and after using them.
import { createRequire } from 'node:module';
import { calls } from './watch-wasm.mjs';

const require = createRequire(import.meta.url);
const load = (entry) =>
  process.argv[2] === 'require' ? require(`../../../dist/cjs/${entry}.js`) : import(`../../../dist/esm/${entry}.js`);
const names = () => calls.map(({ name }) => name);

const main = await load('index');
const node = await load('node');
const atImport = names();
main.report('PASS\n');
node.createLogParser().end('PASS\n');
console.log(JSON.stringify({ atImport, afterUse: names() }));

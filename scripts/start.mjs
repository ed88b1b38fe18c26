// `npm start`: builds the package if need be, with Node alone, and runs the gotestlog command.
import { createRequire } from 'node:module';
import { buildPackage } from './build.mjs';

await buildPackage();
// npm runs scripts in the checkout, but paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
createRequire(import.meta.url)('../pkg-template/bin/gotestlog.cjs');

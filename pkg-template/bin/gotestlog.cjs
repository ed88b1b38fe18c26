#!/usr/bin/env node
// CommonJS starts faster than an ES module.
const { main } = require('../../dist/cjs/gotestlog.js');

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});

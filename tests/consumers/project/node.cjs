const { Readable } = require('node:stream');
const gotestlog = require('gotestlog');
const { readReport } = require('gotestlog/node');

import('./use-library.mjs').then(async ({ useLibrary }) => {
  const { status } = await readReport(Readable.from(['ok  \tp\t0.1s\n']));
  console.log(JSON.stringify({ main: await useLibrary(gotestlog), node: status }));
});

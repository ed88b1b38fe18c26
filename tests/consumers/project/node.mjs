import { Readable } from 'node:stream';
import * as gotestlog from 'gotestlog';
import { readReport } from 'gotestlog/node';
import { useLibrary } from './use-library.mjs';

Promise.all([useLibrary(gotestlog), readReport(Readable.from(['ok  \tp\t0.1s\n']))]).then(([main, { status }]) => {
  console.log(JSON.stringify({ main, node: status }));
});

import * as gotestlog from 'gotestlog';
import { useLibrary } from './use-library.mjs';

const worker = new Worker(new URL('./worker.mjs', import.meta.url), { type: 'module' });
const fromWorker = new Promise((resolve, reject) => {
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = ({ message }) => reject(new Error(`the worker failed: ${message}`));
});
Promise.all([useLibrary(gotestlog), fromWorker]).then(([page, worker]) => {
  document.body.append(Object.assign(document.createElement('output'), { value: JSON.stringify({ page, worker }) }));
});

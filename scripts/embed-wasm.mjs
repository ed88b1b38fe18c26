// An esbuild plugin that writes the module which js/wasm/embedded.d.ts declares.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** wasm-bindgen's glue keeps its one instance in module state; inside a function there can be a second. */
function embeddedSource(folder) {
  const glue = readFileSync(join(folder, 'core.js'), 'utf8');
  const names = [...glue.matchAll(/^export (?:class|function) (\w+)/gm)].map((match) => match[1]);
  // The asynchronous loader goes too: it would put a call of fetch into every bundle.
  const body = glue
    .replace(/^async function .*?^\}/gms, '')
    .replace(/^export \{.*$/m, '')
    .replace(/^export /gm, '');
  return `
    export const base64 = '${readFileSync(join(folder, 'core_bg.wasm'), 'base64')}';
    export function instantiate(module) {
      // Handle does this instead, since it knows when an instance must be left alone.
      const FinalizationRegistry = undefined;
      ${body}
      const { memory } = __wbg_finalize_init(new WebAssembly.Instance(module, __wbg_get_imports()), module);
      return { memory, ${names.join(', ')} };
    }`;
}

export function embedWasm(folder) {
  return {
    name: 'embed-wasm',
    setup(build) {
      build.onResolve({ filter: /\/embedded\.js$/ }, () => ({ path: 'embedded', namespace: 'wasm' }));
      build.onLoad({ filter: /./, namespace: 'wasm' }, () => ({ contents: embeddedSource(folder) }));
    },
  };
}

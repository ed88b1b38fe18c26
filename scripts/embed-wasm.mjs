// An esbuild plugin that writes the module which js/wasm/embedded.d.ts declares.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const inlineBytes = (folder) => `
  const base64 = '${readFileSync(join(folder, 'core_bg.wasm'), 'base64')}';
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  if (globalThis.Buffer) return globalThis.Buffer.from(base64, 'base64');
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;`;
const BYTES_FROM_FILE = "return require('node:fs').readFileSync(__dirname + '/../gotestlog.wasm');";

/** wasm-bindgen's glue keeps its one instance in module state; inside a function there can be a second. */
function embeddedSource(folder, inline) {
  const glue = readFileSync(join(folder, 'core.js'), 'utf8');
  const names = [...glue.matchAll(/^export (?:class|function) (\w+)/gm)].map((match) => match[1]);
  // The asynchronous loader goes too: it would put a call of fetch into every bundle.
  const body = glue
    .replace(/^async function .*?^\}/gms, '')
    .replace(/^export \{.*$/m, '')
    .replace(/^export /gm, '');
  return `
    export function wasmBytes() { ${inline ? inlineBytes(folder) : BYTES_FROM_FILE} }
    export function instantiate(module) {
      // Handle does this instead, since it knows when an instance must be left alone.
      const FinalizationRegistry = undefined;
      ${body}
      const { memory } = __wbg_finalize_init(new WebAssembly.Instance(module, __wbg_get_imports()), module);
      return { memory, ${names.join(', ')} };
    }`;
}

/** Nobody bundles the commands, so they can read the wasm from its file, which starts faster. */
export function embedWasm(folder, { inline }) {
  return {
    name: 'embed-wasm',
    setup(build) {
      build.onResolve({ filter: /\/embedded\.js$/ }, () => ({ path: 'embedded', namespace: 'wasm' }));
      build.onLoad({ filter: /./, namespace: 'wasm' }, () => ({ contents: embeddedSource(folder, inline) }));
    },
  };
}

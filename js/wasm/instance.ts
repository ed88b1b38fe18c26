// The one wasm instance that all parsers share: made on first use, replaced if it ever traps.
import { describe } from '../check.js';
import { type Core, instantiate, wasmBytes } from './embedded.js';

let compiled: WebAssembly.Module | undefined;
let current: Core | undefined;
const broken = new WeakSet<Core>();

/**
 * Supplies the wasm already compiled, for hosts that forbid compiling it from bytes. The package exports the
 * file as `gotestlog/gotestlog.wasm`. Everywhere else there is no need to call this.
 *
 * @param module A `WebAssembly.Module`. The type is wider, since Node's own types do not declare that one.
 */
export function init(module: object): void {
  if (Object.prototype.toString.call(module) !== '[object WebAssembly.Module]') {
    throw new TypeError(`gotestlog: init takes a WebAssembly.Module, but got ${describe(module)}`);
  }
  try {
    current = allocate(module);
  } catch (cause) {
    if (cause instanceof RangeError) throw cause;
    throw new Error('gotestlog: init was given a module that is not the gotestlog.wasm of this version', { cause });
  }
  compiled = module;
}

function compile(): WebAssembly.Module {
  const bytes = wasmBytes();
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const advice = "allow 'wasm-unsafe-eval', or pass a compiled module to init()";
    throw new Error(`gotestlog: this host would not compile WebAssembly with SIMD; ${advice}`, { cause });
  }
}

function allocate(module: object): Core {
  try {
    return instantiate(module);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    // V8 reserves 10 GB of addresses around any wasm memory, however little of it is used.
    const advice = 'if `ulimit -v` is set, lift it or start Node (20.15 or later) with --disable-wasm-trap-handler';
    throw new RangeError(`gotestlog: this host could not reserve memory for WebAssembly; ${advice}`, { cause });
  }
}

/** @internal */
export function currentCore(): Core {
  compiled ??= compile();
  current ??= allocate(compiled);
  return current;
}

/** @internal */
export function isBroken(core: Core): boolean {
  return broken.has(core);
}

/** @internal Calls into wasm. A trap leaves its memory in no known state, so the instance is given up. */
export function guarded<T>(core: Core, work: (core: Core) => T): T {
  try {
    return work(core);
  } catch (cause) {
    if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
    broken.add(core);
    if (current === core) current = undefined;
    const mebibytes = Math.round(core.memory.buffer.byteLength / 2 ** 20);
    const what = `ran out of memory or met a bug, with ${mebibytes} MiB in use`;
    throw new Error(`gotestlog: the WebAssembly core ${what}. Parsers made from now on will work.`, { cause });
  }
}

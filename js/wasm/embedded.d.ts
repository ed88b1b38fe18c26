// scripts/embed-wasm.mjs writes this module while bundling.
import type * as Glue from '../../pkg-template/wasm/core.js';

export type Core = Omit<typeof Glue, 'default' | 'initSync'> & { memory: WebAssembly.Memory };

export declare function wasmBytes(): Uint8Array<ArrayBuffer>;

/** A new instance with glue of its own, so that a broken one can be replaced. */
export declare function instantiate(module: WebAssembly.Module): Core;

// Everything that touches the wasm, built as one file that the entries share so that there is one instance.
// Only what index.ts and node.ts export is public.
export * from './check.js';
export * from './converter.js';
export * from './converter-engine.js';
export * from './wasm/batch.js';
export { asNdjsonView, type BatchReader } from './wasm/buffers.js';
export { init } from './wasm/instance.js';

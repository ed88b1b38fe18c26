// Everything that touches the wasm, built as one file that the entries share so that there is one instance.
// Only what index.ts and node.ts export is public.
export * from './check.js';
export * from './converter.js';
export * from './converter-engine.js';
export { FORMATS } from './format-options.js';
export * from './log-parser.js';
export { checkReportOptions } from './read-options.js';
export * from './report-builder.js';
export * from './reports.js';
export * from './session.js';
export { unpack } from './unpack/unpack.js';
export { LimitError } from './unpack/unpacker.js';
export * from './wasm/batch.js';
export { asNdjsonView, type BatchReader } from './wasm/buffers.js';
export { receiveJson, withHost } from './wasm/host.js';
export { init } from './wasm/instance.js';

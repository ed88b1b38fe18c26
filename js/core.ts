// Everything that touches the wasm, built as one file that the entries share so that there is one instance.
// Only what index.ts and node.ts export is public.
export * from './baseline.js';
export * from './converter.js';
export * from './history.js';
export * from './log-parser.js';
export * from './report-builder.js';
export * from './reports.js';
export * from './shards.js';
export { unpack } from './unpack/unpack.js';
export { init } from './wasm/instance.js';

// The published types leave out what is marked as below, and every file that only it leads to.

/** @internal */
export * from './check.js';
/** @internal */
export * from './converter-engine.js';
/** @internal */
export { FORMATS, PACKAGE_NAMINGS } from './format-options.js';
/** @internal */
export { checkReportOptions } from './read-options.js';
/** @internal */
export { toIndex } from './report-index.js';
/** @internal */
export * from './session.js';
/** @internal */
export { joinNames, LimitError } from './unpack/unpacker.js';
/** @internal */
export * from './viewer-support.js';
/** @internal */
export * from './wasm/batch.js';
/** @internal */
export { asNdjsonView, type BatchReader } from './wasm/buffers.js';
/** @internal */
export { receiveJson, receiveText, withHost } from './wasm/host.js';

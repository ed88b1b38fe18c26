export type { ProcessOptions, TestRun } from './node/run.js';
export { type RunTestBinaryOptions, runTestBinary } from './node/run-test-binary.js';
export { createConverter, type TransformOptions } from './node/transforms.js';

export { readReport } from './node/read-report.js';
export { findModules, openCheckout } from './node/repository.js';
export type { ProcessOptions, TestRun } from './node/run.js';
export {
  type GoTestRun,
  type RunGoTestOptions,
  type RunTestCommandOptions,
  runGoTest,
  runTestCommand,
} from './node/run-go-test.js';
export { type RunTestBinaryOptions, runTestBinary } from './node/run-test-binary.js';
export { createConverter, createLogParser, type TransformOptions } from './node/transforms.js';

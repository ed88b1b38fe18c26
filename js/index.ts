export type { Checkout } from './checkout.js';
export type { ConverterEndOptions, ConverterOptions } from './converter.js';
export {
  Converter,
  compare,
  convert,
  format,
  HistoryBuilder,
  init,
  LogParser,
  merge,
  parse,
  ReportBuilder,
  report,
  rerunCommand,
  runPattern,
  sourcePaths,
  splitSuite,
  unpack,
} from './core.js';
export type * from './events.js';
export type { FormatName, FormatOptions, GoModule, PackageNaming, Shell } from './format-options.js';
export type { HistoryFormatName, HistoryFormatOptions } from './history.js';
export type * from './history-types.js';
export type { ParseOptions, ReportOptions } from './read-options.js';
export type { ReportChange, ReportEndOptions, ReportError } from './report-builder.js';
export type { Cause, FoundTests, ReportIndex, TestListing, TestQuery } from './report-index.js';
export type * from './report-types.js';
export type { RerunCommandOptions } from './reports.js';
export type { AnyRun } from './runs.js';
export type { ShardPlan, Split, SplitOptions } from './shards.js';
export type { UnpackedChunk } from './unpack/unpack.js';
export { ConverterStream, LogParserStream } from './web-streams.js';

export type { ConverterEndOptions, ConverterOptions } from './converter.js';
export { Converter, convert, init } from './core.js';
export type * from './events.js';
export { ConverterStream } from './web-streams.js';

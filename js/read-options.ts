import { check, checkOptions } from './check.js';
import type { Checkout } from './checkout.js';

/** How a log is read. Each limit takes `Infinity`; docs/limits.md says what happens past it. */
export interface ParseOptions {
  /** The name for a package that the log does not name, as when a test binary ran by itself. */
  package?: string | undefined;
  /** `none` leaves CI prefixes and paste marks in place. The default, `auto`, works them out. */
  wrapper?: 'auto' | 'none' | undefined;
  /** A longer line is read in pieces, as plain output. */
  maxLineBytes?: number | undefined;
  /** How much text may wait for the line that names its package. */
  maxHeldBytes?: number | undefined;
  /** How large a gzip or zip may be once unpacked. */
  maxUnpackedBytes?: number | undefined;
}

export interface ReportOptions extends ParseOptions {
  /** Whose output the report keeps: that of failed and incomplete tests (the default), or everyone's. */
  keep?: 'failed' | 'all' | undefined;
  /** The code that was tested, which makes messages surer and gives them their `code`. */
  checkout?: Checkout | undefined;
  /** How much output is kept for one attempt or package. */
  maxOutputBytes?: number | undefined;
  /** How many attempts a report may hold. */
  maxAttempts?: number | undefined;
  /** How much output a report may hold in all. */
  maxTotalOutputBytes?: number | undefined;
}

export function checkReportOptions(options: ReportOptions): ReportOptions {
  const given = checkOptions(options, {
    package: 'string',
    wrapper: ['auto', 'none'],
    keep: ['failed', 'all'],
    checkout: 'object',
    maxLineBytes: 'count',
    maxHeldBytes: 'count',
    maxUnpackedBytes: 'count',
    maxOutputBytes: 'count',
    maxAttempts: 'count',
    maxTotalOutputBytes: 'count',
  });
  if (given.checkout) check("the checkout's readFile", given.checkout.readFile, 'function');
  return given;
}

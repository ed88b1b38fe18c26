import { check, checkOptions, checkStrings } from './check.js';
import { type AnyRun, withRun } from './runs.js';
import { receiveJson } from './wasm/host.js';

/** @internal */
export const MOST_SHARDS = 1000;

export interface SplitOptions {
  /** An earlier run. Without one, all packages weigh the same. */
  timings?: AnyRun | undefined;
  /** Those of the packages that have no test files, and so take no time. */
  withoutTests?: readonly string[] | undefined;
  /** Splits no package, as is needed with a `-run` of your own or before Go 1.20. */
  wholePackages?: boolean | undefined;
}

/** What one shard runs. */
export interface ShardPlan {
  /** An estimate, for packages that run one after another. */
  seconds: number;
  /** The packages that it runs whole. */
  packages: string[];
  /** The packages that it shares. Each needs a go command of its own, with `-run` or `-skip` set to the pattern. */
  parts: { package: string; flag: 'run' | 'skip'; pattern: string }[];
}

export interface Split {
  /** Equal for splits that agree on which test runs where. */
  id: string;
  shards: ShardPlan[];
}

/** @internal `selection` is whatever else the machines must agree on. */
export function splitWith(packages: readonly string[], count: number, options: SplitOptions, selection: string): Split {
  checkStrings('the packages', packages);
  check('the count', count, 'count');
  if (count < 1 || count > MOST_SHARDS) throw new RangeError(`gotestlog: there can be 1 to ${MOST_SHARDS} shards`);
  const { withoutTests = [], wholePackages = false } = checkOptions(options, {
    withoutTests: 'array',
    wholePackages: 'boolean',
  });
  checkStrings('withoutTests', withoutTests);
  const [names, untested] = [[...new Set(packages)].sort().join('\n'), withoutTests.join('\n')];
  return withRun('the timings', options.timings ?? '', (timings) =>
    timings.lend((core) => receiveJson((host) => core.split(names, untested, count, wholePackages, selection, host))),
  );
}

/**
 * Splits packages into `count` shards of about equal time. Every test is in exactly one shard, also one that the
 * timings do not know, and the same arguments give the same split on any machine.
 *
 * @example
 * const { shards } = splitSuite(['example.com/cart', 'example.com/tax'], 2, { timings: logOfMain });
 */
export function splitSuite(packages: readonly string[], count: number, options: SplitOptions = {}): Split {
  return splitWith(packages, count, options, '');
}

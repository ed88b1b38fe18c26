// Numbers for people.
const whole = new Intl.NumberFormat('en-US');
const precise = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4 });

export const formatCount = (count: number): string => whole.format(count);

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** `index` counts from 0, and is -1 where no failure is chosen. */
export const describeFailurePosition = (index: number, count: number): string =>
  index < 0 ? counted(count, 'failure') : `Failure ${formatCount(index + 1)} of ${formatCount(count)}`;

export function formatSeconds(seconds: number): string {
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 59.95) return `${Number(seconds.toFixed(seconds < 10 ? 2 : 1))} s`;
  return `${Math.floor(Math.round(seconds) / 60)} min ${Math.round(seconds) % 60} s`;
}

export const formatBytes = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

export function formatMetric(value: number, unit: string): string {
  if (unit !== 'ns/op') return Math.abs(value) < 1000 ? precise.format(value) : whole.format(Math.round(value));
  const step = Math.min(Math.max(Math.floor(Math.log10(value) / 3) || 0, 0), 3);
  return `${precise.format(value / 1000 ** step)} ${['ns', 'µs', 'ms', 's'][step]}`;
}

/** A CSS length. */
export const share = (part: number, all: number): string => `${all > 0 ? (part / all) * 100 : 0}%`;

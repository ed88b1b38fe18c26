// The verdict in words. Only a whole run that passed, with something in it, is green.
import type { Status } from 'gotestlog';
import type { Overview } from '../protocol.js';
import { counted, formatCount } from './numbers.js';

export interface Verdict {
  status: Status;
  title: string;
  sentence: string;
}

export const STATUS_WORDS: Record<Status, string> = {
  pass: 'Passed',
  fail: 'Failed',
  skip: 'Skipped',
  incomplete: 'Incomplete',
};

export function verdictOf(overview: Overview): Verdict {
  const { status, counts, packages, redPackages, unbuiltPackages, cancelled, faults } = overview;
  const isPartial = cancelled || faults.length > 0;
  const join = (parts: (string | 0 | false)[]): string => parts.filter(Boolean).join(' · ');
  const flaky = counts.flaky && `${formatCount(counts.flaky)} flaky`;
  if (status === 'pass' && !isPartial) {
    if (overview.ranNothing) {
      const sentence = `${counted(packages, 'package')} with no test files, or none that -run selected`;
      return { status: 'skip', title: 'No tests ran', sentence };
    }
    const tests = counts.passed && `${counted(counts.passed, 'test')} passed`;
    const skipped = counts.skipped && `${formatCount(counts.skipped)} skipped`;
    return { status, title: 'Passed', sentence: join([tests, flaky, skipped, counted(packages, 'package')]) };
  }
  const sentence = join([
    counts.failed && `${counted(counts.failed, 'test')} failed`,
    counts.incomplete && `${counted(counts.incomplete, 'test')} did not finish`,
    unbuiltPackages && `${counted(unbuiltPackages, 'package')} did not build`,
    redPackages && `${formatCount(redPackages)} of ${counted(packages, 'package')} red`,
    isPartial ? 'only part of the input was read' : !redPackages && 'the log does not show a whole run',
  ]);
  if (status === 'fail') return { status, title: 'Failed', sentence };
  return { status: 'incomplete', title: cancelled ? 'Cancelled' : 'Incomplete', sentence };
}

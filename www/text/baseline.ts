// How a run stands against its baseline, in words.
import type { SinceBaseline } from 'gotestlog';
import type { BaselineCounts } from '../protocol.js';
import { counted, formatCount } from './numbers.js';

export const SINCE_BASELINE: Record<SinceBaseline, string> = {
  new: 'new',
  changed: 'already failing, in another way',
  same: 'already failing',
};

export function describeBaseline(counts: BaselineCounts): string {
  if (counts.status === 'empty') return 'it holds no Go test results, so nothing can be compared';
  const parts = [
    counted(counts.new, 'new failure'),
    counts.same && `${formatCount(counts.same)} ${SINCE_BASELINE.same}`,
    counts.changed && `${formatCount(counts.changed)} ${SINCE_BASELINE.changed}`,
    counts.unknown && `${formatCount(counts.unknown)} of which it cannot tell`,
    counts.fixed && `${formatCount(counts.fixed)} fixed`,
    counts.status === 'incomplete' && 'the baseline is incomplete',
  ];
  return parts.filter(Boolean).join(' · ');
}

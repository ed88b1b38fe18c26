import type { Charted, Selection } from '../protocol.js';
import { StatusIcon } from './icons.js';

const fullName = ({ source, package: owner, test }: Selection): string =>
  [source, owner, test].filter(Boolean).join(' ');

export const nameHolds = (selection: Selection, text: string): boolean =>
  fullName(selection).toLowerCase().includes(text.toLowerCase());

/** The telling part of a name first, and where it belongs after it. */
export function ChartLabel({ selection, packageLabel, status }: Charted) {
  const cut = selection.package.lastIndexOf('/');
  const shortName = packageLabel.slice(cut + 1);
  const context = selection.test ? shortName : selection.package.slice(0, Math.max(cut, 0));
  return (
    <span class="chart-label" title={fullName(selection)}>
      <StatusIcon status={status} />
      <span>
        {selection.test || shortName}{' '}
        <span class="muted">{[context, selection.source].filter(Boolean).join(' · ')}</span>
      </span>
    </span>
  );
}

// What differs from the baseline, other than failures.
import type { Difference } from 'gotestlog';
import type { DifferenceKind } from '../protocol.js';
import type { Reader } from '../state/reader.js';
import { formatCount, formatSeconds } from '../text/numbers.js';
import { useFirstAsked } from './controls.js';

const FIRST_DIFFERENCES = 10;
const TITLES: Record<DifferenceKind, string> = {
  fixed: 'Fixed since the baseline',
  gone: 'Ran in the baseline, and not now',
  skipped: 'Ran in the baseline, and skipped now',
  slower: 'Slower than in the baseline',
  coverage: 'Coverage that has changed',
};

function change(kind: DifferenceKind, { before, after }: Difference): string {
  if (before === undefined || after === undefined) return '';
  return [before, after].map(kind === 'coverage' ? (percent) => `${percent}%` : formatSeconds).join(' → ');
}

function DifferenceCard({ reader, kind }: { reader: Reader; kind: DifferenceKind }) {
  const [found, more] = useFirstAsked((count) => reader.ask('differences', kind, count), FIRST_DIFFERENCES);
  if (!found?.total) return null;
  return (
    <section class={`card differences ${kind === 'fixed' ? 'cause pass' : ''}`}>
      <h3 class="card-title">
        {TITLES[kind]} ({formatCount(found.total)})
      </h3>
      <ul class="culprits">
        {found.items.map((difference, at) => (
          <li key={at}>
            <span>
              {difference.name || difference.package} <span class="muted">{difference.name && difference.package}</span>
            </span>
            <span class="tally">{change(kind, difference)}</span>
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

export function Differences({ reader }: { reader: Reader }) {
  return (Object.keys(TITLES) as DifferenceKind[]).map((kind) => (
    <DifferenceCard key={kind} reader={reader} kind={kind} />
  ));
}

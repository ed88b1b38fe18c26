// What stands under the verdict: why results are missing, and what was noticed while reading.
import type { Overview } from '../protocol.js';
import { CAUSE_LIST, linkTo, showing } from '../state/route.js';
import { describeBaseline } from '../text/baseline.js';
import { counted } from '../text/numbers.js';

export function Gaps({ overview: { gaps, gapCount, status } }: { overview: Overview }) {
  if (gaps.length === 0) return null;
  return (
    <section class="gaps" aria-labelledby="gaps-title">
      <h2 id="gaps-title">{status === 'fail' ? 'Also incomplete' : 'Why'}</h2>
      <ul>
        {gaps.map(({ selection, label, reason }, at) => (
          <li key={at}>
            <a href={linkTo(showing(selection))}>{label}</a>: {reason}
          </li>
        ))}
        {gapCount > gaps.length && <li>and {counted(gapCount - gaps.length, 'more package')}</li>}
      </ul>
    </section>
  );
}

export function AgainstBaseline({ overview: { baseline } }: { overview: Overview }) {
  if (!baseline) return null;
  return (
    <p class="against-baseline">
      <a href={linkTo(CAUSE_LIST)}>Against the baseline</a>: {describeBaseline(baseline)}
    </p>
  );
}

export function Notes({ notes, faults = [], gaps = [] }: Pick<Overview, 'notes'> & Partial<Overview>) {
  const [first, ...rest] = [...new Set([...faults, ...notes])].filter(
    (note) => !gaps.some(({ reason }) => reason === note),
  );
  if (first === undefined) return null;
  if (rest.length === 0) return <p class="notes">{first}</p>;
  return (
    <details class="notes" open={faults.length > 0}>
      <summary>
        {first} ({counted(rest.length, 'more note')})
      </summary>
      {rest.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </details>
  );
}

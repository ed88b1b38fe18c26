// What the Tests view opens on when there are several failures: each distinct cause once, with its tests.
import type { ListedCause, ListedFailure, Overview } from '../protocol.js';
import type { Reader } from '../state/reader.js';
import { linkTo, showing } from '../state/route.js';
import { SINCE_BASELINE } from '../text/baseline.js';
import { counted } from '../text/numbers.js';
import { STATUS_WORDS } from '../text/verdict.js';
import { Place, PROBLEM_TITLES } from './causes.js';
import { Stepper, useFirstAsked } from './controls.js';
import { Differences } from './differences.js';
import { StatusIcon } from './icons.js';
import { Output } from './output.js';

const FIRST_CAUSES = 30;

function FailureLink({ failure: { selection, packageLabel, status } }: { failure: ListedFailure }) {
  const place = [selection.source, selection.test && packageLabel].filter(Boolean).join(' › ');
  return (
    <li>
      <StatusIcon status={status} />
      <span>
        <a href={linkTo(showing(selection))}>{selection.test || packageLabel}</a> <span class="muted">{place}</span>
      </span>
    </li>
  );
}

function CauseCard({ reader, cause, position }: { reader: Reader; cause: ListedCause; position: number }) {
  const { kind, status, sinceBaseline, later, failures } = cause;
  const between = later.count > 1 && `… ${counted(later.count - 1, 'more message')} …`;
  const [shown, more] = useFirstAsked((count) => reader.ask('failuresOfCause', position, count), failures);
  return (
    <section class={`card cause ${status}`}>
      <h3 class="card-title">
        {kind ? PROBLEM_TITLES[kind] : status === 'flaky' ? 'Flaky' : STATUS_WORDS[status]} <Place {...cause} />
        {sinceBaseline && <span class={`badge ${sinceBaseline}`}>{SINCE_BASELINE[sinceBaseline]}</span>}
        {failures.total > 1 && <span class="tally">{counted(failures.total, 'failure')}</span>}
      </h3>
      <div class="said">
        <Output text={[cause.message, between, later.last].filter(Boolean).join('\n')} search="" />
      </div>
      <ul class="culprits">
        {shown?.items.map((failure, at) => (
          <FailureLink key={at} failure={failure} />
        ))}
      </ul>
      {more}
    </section>
  );
}

export function CauseList(props: { reader: Reader; overview: Overview; goToFailure(step: 1 | -1): void }) {
  const { reader, overview } = props;
  const [causes, more] = useFirstAsked((count) => reader.ask('causes', count), FIRST_CAUSES);
  if (!causes) return null;
  return (
    <article class="cause-list">
      <div class="spread">
        <h2>{causes.total > 0 ? counted(causes.total, 'distinct cause') : 'No failure shows'}</h2>
        {causes.total > 0 && (
          <Stepper noun="failure" step={props.goToFailure}>
            One by one
          </Stepper>
        )}
      </div>
      <div class="findings">
        {causes.items.map((cause, at) => (
          <CauseCard key={at} reader={reader} cause={cause} position={at} />
        ))}
        {more}
        {overview.baseline && <Differences reader={reader} />}
      </div>
    </article>
  );
}

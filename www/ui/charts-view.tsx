import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Bar, type Selection, selectionKey } from '../protocol.js';
import { useAnswer } from '../state/hooks.js';
import { linkTo, showing } from '../state/route.js';
import { formatSeconds, share } from '../text/numbers.js';
import { ChartLabel, nameHolds } from './chart-label.js';
import { useFirst } from './controls.js';
import { Timeline } from './timeline.js';
import type { ViewProps } from './view-props.js';

const FIRST_BARS = 10;

interface BarChartProps {
  title: string;
  bars: Bar[];
  format(value: number): string;
  /** The value of a whole bar; by default the largest. */
  full?: number;
  whenEmpty: string;
}

function BarChart({ title, bars, format, full = bars[0]?.value ?? 0, whenEmpty }: BarChartProps) {
  const [shown, more] = useFirst(bars, FIRST_BARS);
  return (
    <section class="card chart">
      <h2 class="card-title">{title}</h2>
      {bars.length === 0 && <p class="muted">{whenEmpty}</p>}
      {shown.map(({ selection, packageLabel, status, value }) => (
        <a key={selectionKey(selection)} class="chart-row" href={linkTo(showing(selection))}>
          <ChartLabel {...{ selection, packageLabel, status }} />
          <span class="track">
            <span class="bar" style={{ width: share(value, full) }} />
          </span>
          <span class="value">{format(value)}</span>
        </a>
      ))}
      {more}
    </section>
  );
}

export function ChartsView({ reader, route }: ViewProps) {
  const charts = useAnswer(() => reader.ask('charts'), []);
  const owner = route.selection && { ...route.selection, test: '' };
  const tests = useAnswer(
    () => owner && reader.ask('testTimeline', owner).then((spans) => ({ name: owner.package, spans })),
    [selectionKey(owner)],
  );
  // A package chosen here brings its tests into sight; one selected before the view opened does not.
  const wasChosenHere = useRef(false);
  useLayoutEffect(() => {
    if (wasChosenHere.current) document.querySelector('.timeline + .timeline')?.scrollIntoView({ block: 'nearest' });
    wasChosenHere.current = !owner || tests !== undefined;
  }, [tests]);
  if (!charts) return null;
  const matching = <T extends { selection: Selection }>(items: T[]): T[] =>
    items.filter((item) => nameHolds(item.selection, route.text));
  const unless = (items: unknown[], reason: string): string => (items.length > 0 ? 'Nothing matches.' : reason);
  return (
    <div class="charts">
      <BarChart
        title="Slowest tests"
        bars={matching(charts.slowestTests)}
        format={formatSeconds}
        whenEmpty={unless(
          charts.slowestTests,
          'No test took a measurable time. Passing tests are timed only with -v or -json.',
        )}
      />
      <BarChart
        title="Slowest packages"
        bars={matching(charts.slowestPackages)}
        format={formatSeconds}
        whenEmpty={unless(charts.slowestPackages, 'No package has a time. Cached ones have none.')}
      />
      <Timeline
        title="Timeline of packages"
        spans={matching(charts.timeline)}
        linkOf={(selection) => linkTo({ selection, attempt: 0 })}
        current={owner}
        remark={
          charts.timeline.length > 0
            ? 'Choose a package to see its tests.'
            : 'This log has no clock times. go test -json records them.'
        }
      />
      {tests && tests.spans.length > 0 && (
        <Timeline
          key={tests.name}
          title={`Timeline of ${tests.name}`}
          spans={matching(tests.spans)}
          linkOf={(selection) => linkTo(showing(selection))}
          current={undefined}
          remark="A thin line is time spent waiting: for a turn to run in parallel, or for subtests."
        />
      )}
      <BarChart
        title="Coverage, lowest first"
        bars={matching(charts.coverage)}
        format={(percent) => `${percent.toFixed(1)}%`}
        full={100}
        whenEmpty={unless(charts.coverage, 'This log has no coverage. go test -cover records it.')}
      />
    </div>
  );
}

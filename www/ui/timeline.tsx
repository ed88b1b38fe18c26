import { type Selection, type Span, selectionKey } from '../protocol.js';
import { formatSeconds, share } from '../text/numbers.js';
import { ChartLabel } from './chart-label.js';
import { useFirst } from './controls.js';

const FIRST_SPANS = 20;

interface Props {
  title: string;
  spans: Span[];
  linkOf(selection: Selection): string;
  current: Selection | undefined;
  remark: string;
}

export function Timeline({ title, spans, linkOf, current, remark }: Props) {
  const [shown, more] = useFirst(spans, FIRST_SPANS);
  const length = Math.max(0, ...spans.map((span) => span.end));
  const between = (from: number, to: number) => ({ left: share(from, length), width: share(to - from, length) });
  return (
    <section class="card chart timeline">
      <h2 class="card-title">{title}</h2>
      {spans.length > 0 && (
        <div class="chart-row" aria-hidden="true">
          <span />
          <span class="axis">
            <span>0</span>
            <span>{formatSeconds(length / 2)}</span>
            <span>{formatSeconds(length)}</span>
          </span>
        </div>
      )}
      {shown.map(({ selection, packageLabel, status, start, resumed, end }, at) => (
        <a
          key={at}
          class="chart-row"
          href={linkOf(selection)}
          aria-current={selectionKey(selection) === selectionKey(current)}
        >
          <ChartLabel {...{ selection, packageLabel, status }} />
          <span class="track" title={`From ${formatSeconds(resumed)} to ${formatSeconds(end)}`}>
            <span class="wait" style={between(start, resumed)} />
            <span class={`bar ${status}`} style={between(resumed, end)} />
          </span>
          <span class="value">{formatSeconds(end - resumed)}</span>
        </a>
      ))}
      {more}
      <p class="muted">{remark}</p>
    </section>
  );
}

import type { BenchmarkRow, Spread } from '../protocol.js';
import { useAnswer } from '../state/hooks.js';
import { linkTo, navigate, showing } from '../state/route.js';
import { formatMetric, share } from '../text/numbers.js';
import { nameHolds } from './chart-label.js';
import { useFirst } from './controls.js';
import { Icon } from './icons.js';
import type { ViewProps } from './view-props.js';

const FIRST_ROWS = 100;
const NAME = 'name';
/** The units that the most rows have get a column; others are listed in a last one. */
const MOST_COLUMNS = 5;

function unitsOf(rows: BenchmarkRow[]): string[] {
  const uses = new Map<string, number>();
  for (const row of rows) for (const unit of row.metrics.keys()) uses.set(unit, (uses.get(unit) ?? 0) + 1);
  return [...uses].sort((a, b) => b[1] - a[1]).map(([unit]) => unit);
}

function sorted(rows: BenchmarkRow[], column: string, sign: number): BenchmarkRow[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  if (column === NAME) return rows.toSorted((a, b) => sign * compare(a.selection.test, b.selection.test));
  // Rows without the unit come last either way.
  const valueIn = (row: BenchmarkRow): number => sign * (row.metrics.get(column)?.median ?? sign * Number.MAX_VALUE);
  return rows.toSorted((a, b) => valueIn(a) - valueIn(b));
}

function Measure({ spread, unit, largest }: { spread: Spread; unit: string; largest: number }) {
  const { median, min, max } = spread;
  const deviation = median === 0 ? 0 : Math.max(max - median, median - min) / Math.abs(median);
  return (
    <div class="measure" title={`From ${formatMetric(min, unit)} to ${formatMetric(max, unit)}`}>
      <span class="value">
        {formatMetric(median, unit)}{' '}
        {max > min && <small>±{(deviation * 100).toFixed(deviation < 0.1 ? 1 : 0)}%</small>}
      </span>
      <span class="track">
        {median > 0 && <span class="bar" style={{ width: share(median, largest) }} />}
        {max > min && <span class="whisker" style={{ left: share(min, largest), width: share(max - min, largest) }} />}
      </span>
    </div>
  );
}

function SortableHeading({ column, label, sort }: { column: string; label: string; sort: string }) {
  const order = sort === column ? 'ascending' : sort === `-${column}` ? 'descending' : 'none';
  // The slowest are what one looks for first.
  const falls = order === 'none' ? column !== NAME : order === 'ascending';
  return (
    <th scope="col" aria-sort={order}>
      <button type="button" onClick={() => navigate({ sort: falls ? `-${column}` : column })}>
        {label}
        <Icon name={order === 'ascending' ? 'up' : 'down'} />
      </button>
    </th>
  );
}

export function BenchmarksView({ reader, route: { sort, text } }: ViewProps) {
  const all = useAnswer(() => reader.ask('benchmarks'), []);
  const rows = (all ?? []).filter((row) => nameHolds(row.selection, text));
  const [shown, more] = useFirst(sorted(rows, sort.replace(/^-/, ''), sort.startsWith('-') ? -1 : 1), FIRST_ROWS);
  if (!all) return null;
  if (rows.length === 0) return <p class="placeholder">No benchmark matches.</p>;
  const units = unitsOf(rows);
  const otherUnits = new Set(units.splice(MOST_COLUMNS));
  const largest = units.map((unit) => rows.reduce((most, row) => Math.max(most, row.metrics.get(unit)?.max ?? 0), 0));
  const machines = [...new Set(rows.map((row) => row.machine))];
  const contextOf = ({ selection, machine }: BenchmarkRow): string =>
    [selection.package, selection.source, machines.length > 1 && machine].filter(Boolean).join(' · ');
  const othersOf = ({ metrics }: BenchmarkRow): string[] =>
    [...metrics]
      .filter(([unit]) => otherUnits.has(unit))
      .map(([unit, { median }]) => `${formatMetric(median, unit)} ${unit}`);
  return (
    <div class="benchmarks">
      <div class="card">
        <table>
          <thead>
            <tr>
              <SortableHeading column={NAME} label="Benchmark" sort={sort} />
              {units.map((unit) => (
                <SortableHeading key={unit} column={unit} label={unit === 'ns/op' ? 'time/op' : unit} sort={sort} />
              ))}
              {otherUnits.size > 0 && <th scope="col">Other</th>}
              <th scope="col">Runs</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((row, at) => (
              <tr key={at}>
                <th scope="row">
                  <a href={linkTo(showing(row.selection))}>
                    {row.selection.test.replace(/^Benchmark(?=[^/])/, '')}
                    {row.procs > 1 && <span class="muted">-{row.procs}</span>}
                  </a>
                  <small>{contextOf(row)}</small>
                </th>
                {units.map((unit, column) => {
                  const spread = row.metrics.get(unit);
                  return (
                    <td key={unit}>
                      {spread && <Measure spread={spread} unit={unit} largest={largest[column] ?? 0} />}
                    </td>
                  );
                })}
                {otherUnits.size > 0 && <td>{othersOf(row).join(', ')}</td>}
                <td>{row.runs}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
      <p class="muted">
        Each bar is the median of the runs, and its line goes from the least to the most.
        {machines.length === 1 && machines[0] && ` Measured on ${machines[0]}.`}
      </p>
    </div>
  );
}

import type { Counts } from 'gotestlog';
import type { Filter, Overview } from '../protocol.js';
import { useShortcuts } from '../state/hooks.js';
import type { Reader } from '../state/reader.js';
import { linkTo, navigate, type Route, useRoute, type View } from '../state/route.js';
import { formatCount } from '../text/numbers.js';
import { verdictOf } from '../text/verdict.js';
import { BenchmarksView } from './benchmarks-view.js';
import { ChartsView } from './charts-view.js';
import { Icon } from './icons.js';
import { LogView } from './log/log-view.js';
import { AgainstBaseline, Gaps, Notes } from './remarks.js';
import { SearchBox } from './search-box.js';
import { TestsView } from './tests-view.js';

const COUNTERS: [filter: Filter, label: string, field: keyof Counts][] = [
  ['all', 'All', 'total'],
  ['fail', 'Failed', 'failed'],
  ['incomplete', 'Incomplete', 'incomplete'],
  ['flaky', 'Flaky', 'flaky'],
  ['pass', 'Passed', 'passed'],
  ['skip', 'Skipped', 'skipped'],
];
const VIEWS = {
  tests: { label: 'Tests', hint: 'Search names and output', Page: TestsView },
  log: { label: 'Log', hint: 'Search the log', Page: LogView },
  charts: { label: 'Charts', hint: 'Filter by name', Page: ChartsView },
  benchmarks: { label: 'Benchmarks', hint: 'Filter by name', Page: BenchmarksView },
};

function Counters({ overview: { counts, status }, route }: { overview: Overview; route: Route }) {
  // A package can be red with no test to count, and its filter still finds it.
  const shown = COUNTERS.filter(
    ([filter, , field]) => counts[field] > 0 || ['all', status !== 'pass' && status, route.filter].includes(filter),
  );
  return (
    <nav class="counters" aria-label="Filter by status">
      {shown.map(([filter, label, field]) => (
        <a
          key={filter}
          href={linkTo({ view: 'tests', filter, selection: undefined, attempt: 0 })}
          aria-current={route.view === 'tests' && filter === route.filter}
        >
          {filter !== 'all' && (
            <span class={`status ${filter}`}>
              <Icon name={filter} />
            </span>
          )}
          {label} <strong>{formatCount(counts[field])}</strong>
        </a>
      ))}
    </nav>
  );
}

export function Results({ reader, overview }: { reader: Reader; overview: Overview }) {
  const route = useRoute();
  const verdict = verdictOf(overview);
  const isOffered = { tests: true, log: overview.hasLog, charts: true, benchmarks: overview.benchmarks > 0 };
  const views = (Object.keys(VIEWS) as View[]).filter((view) => isOffered[view]);
  const view = isOffered[route.view] ? route.view : 'tests';
  const { Page, hint } = VIEWS[view];
  useShortcuts(
    Object.fromEntries(views.map((each) => [Object.keys(VIEWS).indexOf(each) + 1, () => navigate({ view: each })])),
  );
  return (
    <main class="results">
      <div class={`verdict ${verdict.status}`}>
        <div class="headline">
          <h1>
            <Icon name={verdict.status} />
            {verdict.title}
          </h1>
          <p>{verdict.sentence}</p>
        </div>
        <Counters overview={overview} route={route} />
        <AgainstBaseline overview={overview} />
        <Gaps overview={overview} />
        <Notes {...overview} />
      </div>
      <div class="view-bar">
        <nav class="tabs" aria-label="Views">
          {views.map((each) => (
            <a key={each} href={linkTo({ view: each })} aria-current={each === view && 'page'}>
              {VIEWS[each].label}
            </a>
          ))}
        </nav>
        <SearchBox route={route} hint={hint} />
      </div>
      <Page reader={reader} overview={overview} route={route} />
    </main>
  );
}

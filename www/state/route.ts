// What is selected, filtered and searched for. It lives in the URL's hash, so links and Back work.
import { useEffect, useState } from 'preact/hooks';
import type { Filter, Selection } from '../protocol.js';

const VIEWS = ['tests', 'log', 'charts', 'benchmarks'] as const;
const FILTERS = ['all', 'fail', 'incomplete', 'flaky', 'pass', 'skip'] as const;

export type View = (typeof VIEWS)[number];

export interface Route {
  view: View;
  filter: Filter;
  text: string;
  selection: Selection | undefined;
  /** From 1; 0 leaves the choice to the viewer. */
  attempt: number;
  file: string;
  /** From 1; 0 for none. */
  line: number;
  /** A column of the benchmark table, after `-` if it falls. */
  sort: string;
  /** The run of a history that is chosen in its grid. From 1; 0 leaves the choice to the viewer. */
  run: number;
  /** Whether that run is shown whole, in place of the grid. */
  isRunOpen: boolean;
}

function parseRoute(hash: string): Route {
  const fields = new URLSearchParams(hash.slice(1));
  const text = (name: string): string => fields.get(name) ?? '';
  const count = (name: string): number => (/^\d{1,15}$/.test(text(name)) ? Number(text(name)) : 0);
  return {
    view: VIEWS.find((view) => view === text('view')) ?? 'tests',
    filter: FILTERS.find((filter) => filter === text('status')) ?? 'all',
    text: text('q'),
    selection: fields.has('pkg') ? { source: text('source'), package: text('pkg'), test: text('test') } : undefined,
    attempt: count('attempt'),
    file: text('file'),
    line: count('line'),
    sort: text('sort'),
    run: count('run'),
    isRunOpen: fields.has('open'),
  };
}

export const EMPTY_ROUTE: Route = parseRoute('');

// Every row of the log asks for its links, so the hash is parsed once.
let parsed = { hash: '', route: EMPTY_ROUTE };

export function currentRoute(): Route {
  const { hash } = location;
  if (hash !== parsed.hash) parsed = { hash, route: parseRoute(hash) };
  return parsed.route;
}

/** The address of the current route with these changes. */
export function linkTo(changes: Partial<Route>): string {
  const { view, filter, text, selection, attempt, file, line, sort, run, isRunOpen } = {
    ...currentRoute(),
    ...changes,
  };
  const fields = new URLSearchParams();
  const add = (name: string, value: string | number | false | undefined): void => {
    if (value) fields.set(name, String(value));
  };
  add('view', view !== 'tests' && view);
  add('status', filter !== 'all' && filter);
  add('q', text);
  add('source', selection?.source);
  // A package may have no name.
  if (selection) fields.set('pkg', selection.package);
  add('test', selection?.test);
  add('attempt', attempt);
  add('file', file);
  add('line', line);
  add('sort', sort);
  add('run', run);
  add('open', isRunOpen && 1);
  return `#${fields.toString().replaceAll('%2F', '/')}`;
}

/** The changes that show a test or package, even one that the filters would hide. */
export function showing(selection: Selection, attempt = 0): Partial<Route> {
  return { view: 'tests', filter: 'all', text: '', selection, attempt };
}

/** The changes that show the distinct causes. */
export const CAUSE_LIST: Partial<Route> = { view: 'tests', filter: 'all', text: '', selection: undefined, attempt: 0 };

/** `replace` is for steps too small to come back to, such as each letter of a search. */
export function navigate(changes: Partial<Route>, how: 'push' | 'replace' = 'push'): void {
  const hash = linkTo(changes);
  if (hash === (location.hash || '#')) return;
  history[how === 'push' ? 'pushState' : 'replaceState'](null, '', hash);
  dispatchEvent(new Event('hashchange'));
}

export function resetRoute(): void {
  navigate(EMPTY_ROUTE);
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = (): void => setRoute(currentRoute());
    update();
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return route;
}

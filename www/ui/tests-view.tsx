import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { selectionKey, type TreeState } from '../protocol.js';
import { useAnswer, useShortcuts } from '../state/hooks.js';
import { CAUSE_LIST, currentRoute, linkTo, navigate, showing } from '../state/route.js';
import { counted } from '../text/numbers.js';
import { verdictOf } from '../text/verdict.js';
import { CauseList } from './cause-list.js';
import { DetailPane } from './detail-pane.js';
import { StatusIcon } from './icons.js';
import { TestTree } from './test-tree.js';
import type { ViewProps } from './view-props.js';

const NOT_WHOLE = ['This run cannot be called passed', 'No failure shows in what was read.'];
const WITHOUT_FAILURES = {
  pass: ['Nothing failed', 'Choose a test or a package to read its output.'],
  skip: ['Nothing was tested', 'Check the packages and the -run pattern given to go test.'],
  incomplete: NOT_WHOLE,
  fail: NOT_WHOLE,
};

function NothingOpen({ overview, route, tree }: Omit<ViewProps, 'reader'> & { tree: TreeState }) {
  const { status } = verdictOf(overview);
  const reset = <a href={linkTo({ filter: 'all', text: '', selection: undefined })}>Show everything</a>;
  if (tree.selection) {
    return (
      <div class="placeholder">
        <h2>{tree.selection.test || tree.selection.package} is not in this log</h2>
        <p>{reset}</p>
      </div>
    );
  }
  if (tree.rowCount === 0) {
    return (
      <div class="placeholder">
        <h2>Nothing matches</h2>
        <p>
          {route.text && overview.hasLog && <a href={linkTo({ view: 'log' })}>Search the raw log</a>} {reset}
        </p>
      </div>
    );
  }
  const [heading, advice] = WITHOUT_FAILURES[status];
  return (
    <div class="placeholder">
      <StatusIcon status={status} />
      <h2>{heading}</h2>
      <p>{advice}</p>
      {status === 'pass' && <a href={linkTo({ view: 'charts' })}>See what was slow</a>}
    </div>
  );
}

export function TestsView({ reader, overview, route }: ViewProps) {
  const [tree, setTree] = useState<TreeState>();
  const pane = useRef<HTMLElement>(null);
  const { filter, text } = route;
  const routeKey = JSON.stringify([filter, text, selectionKey(route.selection)]);
  /** The route that the tree already shows, because the tree set it. */
  const shownKey = useRef('');

  useLayoutEffect(() => {
    if (routeKey === shownKey.current) return;
    shownKey.current = '';
    reader.ask('showTree', { filter, text }, route.selection).then(setTree);
  }, [routeKey]);

  function follow(state: TreeState, how: 'push' | 'replace'): void {
    setTree(state);
    if (selectionKey(state.selection) === selectionKey(currentRoute().selection)) return;
    shownKey.current = JSON.stringify([filter, text, selectionKey(state.selection)]);
    navigate({ selection: state.selection, attempt: 0 }, how);
    // On a phone the tree lies under the detail.
    const isNew = selectionKey(state.selection) !== selectionKey(tree?.selection);
    if (how === 'push' && isNew && state.selection?.test) pane.current?.scrollIntoView({ block: 'nearest' });
  }

  async function goToFailure(step: 1 | -1): Promise<void> {
    const next = await reader.ask('nextFailure', currentRoute().selection ?? tree?.selection, step);
    if (next) navigate(showing(next));
  }
  useShortcuts({ n: () => goToFailure(1), p: () => goToFailure(-1), c: () => navigate(CAUSE_LIST) });

  const selection = tree?.selection;
  const attempt = route.attempt > 0 ? route.attempt - 1 : undefined;
  const answer = useAnswer(
    () => selection && reader.ask('detail', selection, attempt, text).then((detail) => ({ detail })),
    [selectionKey(selection), attempt, text],
  );
  const detail = answer?.detail;
  useLayoutEffect(() => void pane.current?.scrollTo(0, 0), [selectionKey(detail?.selection)]);
  // On a phone the page scrolls as one, and a link far down the causes would leave the test above the window.
  useLayoutEffect(() => {
    if (pane.current && pane.current.getBoundingClientRect().top < 0) pane.current.scrollIntoView();
  }, [detail === undefined]);
  if (!tree) return null;
  const showsCauses = overview.hasCauseList && !selection && filter === 'all' && !tree.text;
  const tests = text ? `${counted(tree.matchingTests, 'test')} in ` : '';
  return (
    <div class="tests-view">
      <section class="tree-pane" aria-label="Packages and tests">
        <div class="spread">
          <p class="pane-title" role="status">
            {tree.text === text ? tests + counted(tree.matchingPackages, 'package') : 'Searching…'}
          </p>
          {overview.hasCauseList && (
            <a class="to-causes" href={linkTo(CAUSE_LIST)} aria-current={showsCauses && 'page'}>
              All causes
            </a>
          )}
        </div>
        {tree.rowCount > 0 && <TestTree reader={reader} state={tree} search={text} onChange={follow} />}
      </section>
      <section ref={pane} class="detail-pane" aria-label="Details">
        {showsCauses ? (
          <CauseList {...{ reader, overview, goToFailure }} />
        ) : detail ? (
          <DetailPane
            key={selectionKey(detail.selection)}
            {...{ reader, detail, goToFailure }}
            search={text}
            hasLog={overview.hasLog}
          />
        ) : (
          (answer || !selection) && <NothingOpen overview={overview} route={route} tree={tree} />
        )}
      </section>
    </div>
  );
}

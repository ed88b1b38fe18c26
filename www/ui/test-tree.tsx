import { useMemo } from 'preact/hooks';
import type { TreeMove, TreeRow, TreeState } from '../protocol.js';
import type { Reader } from '../state/reader.js';
import { formatSeconds } from '../text/numbers.js';
import { Icon, StatusIcon } from './icons.js';
import { Highlighted } from './line-text.js';
import { VirtualList } from './virtual-list.js';

/** As in styles/tests.css. */
const ROW_HEIGHT = 30;
const DEEPEST_INDENT = 8;
const LONGEST_LABEL = 300;
const MOVES: Record<string, TreeMove> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'out',
  ArrowRight: 'in',
  PageUp: 'pageUp',
  PageDown: 'pageDown',
  Home: 'first',
  End: 'last',
  Enter: 'toggle',
  ' ': 'toggle',
};

interface Props {
  reader: Reader;
  state: TreeState;
  search: string;
  onChange(state: TreeState, how: 'push' | 'replace'): void;
}

/** When an import path does not fit, its last element is the part to keep. */
function Label({ row, search }: { row: TreeRow; search: string }) {
  const label = row.label.slice(0, LONGEST_LABEL);
  const cut = row.kind === 'package' ? label.lastIndexOf('/') + 1 : 0;
  return (
    <span class="label" title={label}>
      {cut > 0 && (
        <span class="path">
          <Highlighted text={label.slice(0, cut)} search={search} />
        </span>
      )}
      <span class="name">
        <Highlighted text={label.slice(cut)} search={search} />
      </span>
    </span>
  );
}

export function TestTree({ reader, state, search, onChange }: Props) {
  const { load, reveal } = useMemo(
    () => ({
      load: (start: number, end: number) => reader.ask('treeRows', start, end),
      reveal: { index: Math.max(state.cursor, 0), prefersTop: true },
    }),
    [state],
  );

  async function onKeyDown(event: KeyboardEvent): Promise<void> {
    const move = MOVES[event.key];
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    onChange(await reader.ask('moveInTree', move), 'replace');
  }

  async function onClick(event: MouseEvent): Promise<void> {
    const target = event.target as Element;
    const index = target.closest<HTMLElement>('.tree-row')?.dataset.index;
    if (index) onChange(await reader.ask('pressTreeRow', Number(index), target.closest('.twisty') !== null), 'push');
  }

  const renderRow = (row: TreeRow, index: number) => (
    <div
      key={index}
      id={`row-${index}`}
      data-index={index}
      class={`tree-row ${row.kind}`}
      style={{ '--depth': Math.min(row.depth, DEEPEST_INDENT) }}
      role="treeitem"
      tabIndex={-1}
      aria-level={row.depth + 1}
      aria-expanded={row.open}
      aria-selected={index === state.cursor}
      // Focus stays on the tree, since a row may be scrolled out of existence.
      onFocus={(event) => event.currentTarget.closest<HTMLElement>('[role=tree]')?.focus({ preventScroll: true })}
    >
      <span class="twisty">{row.open !== undefined && <Icon name={row.open ? 'down' : 'right'} />}</span>
      <StatusIcon status={row.flaky && row.status === 'pass' ? 'flaky' : row.status} />
      <Label row={row} search={search} />
      {row.remark && <span class="remark">{row.remark}</span>}
      <span class="elapsed">{row.elapsed ? formatSeconds(row.elapsed) : ''}</span>
    </div>
  );

  const current = state.cursor < 0 ? {} : { 'aria-activedescendant': `row-${state.cursor}` };
  return (
    <VirtualList
      count={state.rowCount}
      rowHeight={ROW_HEIGHT}
      {...{ load, reveal, renderRow }}
      attributes={{ role: 'tree', tabIndex: 0, 'aria-label': 'Tests', onKeyDown, onClick, ...current }}
    />
  );
}

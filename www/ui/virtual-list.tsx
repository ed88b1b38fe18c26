// A list of any length, with rows of any height. Only the rows near the viewport exist, between two spacers.
//
// Browsers cap an element's height, so the spacers of a long list give each row less than its height. Scrolling
// within the real rows is one to one; landing on a spacer jumps to the row that it stands for.
import type { ComponentChildren, HTMLAttributes } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

const TALLEST_PX = 8_000_000;
const SPARE_ROWS = 50;
const FEWEST_SPARE_ROWS = 20;

/** A row, and how far its top is below the top of the viewport. */
interface Anchor {
  index: number;
  offset: number;
}

/** A wish to have a row in sight. Each new object is a new wish. */
export interface Reveal {
  index: number;
  /** Whether a new list should stay at its top if the row is in sight there. This needs rows of one height. */
  prefersTop?: boolean;
}

interface Props<Row> {
  count: number;
  /** The least height of a row, in pixels. */
  rowHeight: number;
  /** The rows are fetched again when this changes. */
  load(start: number, end: number): Promise<Row[]>;
  /** Must give exactly one element. */
  renderRow(row: Row, index: number): ComponentChildren;
  reveal: Reveal | undefined;
  attributes: HTMLAttributes<HTMLDivElement>;
}

interface Slice<Row> {
  start: number;
  rows: Row[];
  count: number;
  /** Where to scroll once these rows are in place. */
  anchor?: Anchor;
  load?: Props<Row>['load'];
}

export function VirtualList<Row>(props: Props<Row>) {
  const [slice, setSlice] = useState<Slice<Row>>({ start: 0, rows: [], count: 0 });
  const viewport = useRef<HTMLDivElement>(null);
  const block = useRef<HTMLDivElement>(null);
  const isFetching = useRef(false);
  const granted = useRef<Reveal | undefined>(undefined);
  const end = slice.start + slice.rows.length;
  const pitch = Math.min(props.rowHeight, TALLEST_PX / slice.count);
  const rowAt = (index: number) => block.current?.children[index - slice.start] as HTMLElement | undefined;

  function firstInSight(view: HTMLElement, rows: HTMLElement): Anchor {
    const top = view.scrollTop;
    const below = top - rows.offsetTop - rows.offsetHeight;
    if (slice.count === 0) return { index: 0, offset: 0 };
    if (end < slice.count && top + view.clientHeight >= view.scrollHeight - 1) {
      return { index: slice.count - 1, offset: Number.NEGATIVE_INFINITY };
    }
    if (top < rows.offsetTop) return { index: Math.floor(top / pitch), offset: 0 };
    for (let index = slice.start, row = rowAt(index); row; row = rowAt(++index)) {
      if (row.offsetTop + row.offsetHeight > top) return { index, offset: row.offsetTop - top };
    }
    return { index: end + Math.floor(below / pitch), offset: 0 };
  }

  /** A row that is close by is only nudged into sight; one that is far comes with some context above it. */
  function anchorFor({ index, prefersTop }: Reveal, view: HTMLElement): Anchor {
    // A list that takes its height from its rows has none before the first ones come.
    const height = view.clientHeight || innerHeight / 2;
    if (prefersTop && slice.count === 0 && (index + 1) * props.rowHeight <= height) return { index: 0, offset: 0 };
    const row = rowAt(index);
    const offset = row ? row.offsetTop - view.scrollTop : Number.POSITIVE_INFINITY;
    const lowest = Math.max(view.clientHeight - (row?.offsetHeight ?? 0), 0);
    const isClose = offset > -2 * props.rowHeight && offset < lowest + 2 * props.rowHeight;
    return { index, offset: isClose ? Math.min(Math.max(offset, 0), lowest) : height / 3 };
  }

  async function update(): Promise<void> {
    const [view, rows] = [viewport.current, block.current];
    if (!view || !rows || isFetching.current) return;
    const { count, load, reveal, rowHeight } = props;
    const wish = reveal === granted.current ? undefined : reveal;
    const index = Math.max(Math.min((wish ?? firstInSight(view, rows)).index, count - 1), 0);
    const inSight = Math.ceil(view.clientHeight / rowHeight);
    const isCovered =
      slice.start <= Math.max(index - FEWEST_SPARE_ROWS, 0) &&
      end >= Math.min(index + inSight + FEWEST_SPARE_ROWS, count);
    if (isCovered && !wish && load === slice.load) return;
    const start = Math.max(index - SPARE_ROWS - (wish || index + inSight > count ? inSight : 0), 0);
    isFetching.current = true;
    const fetched = await load(start, Math.min(index + inSight + SPARE_ROWS, count)).catch((error: unknown) => {
      isFetching.current = false;
      throw error;
    });
    granted.current = reveal;
    // The reader may have scrolled on meanwhile.
    setSlice({ start, rows: fetched, count, load, anchor: wish ? anchorFor(wish, view) : firstInSight(view, rows) });
  }

  useLayoutEffect(() => {
    const [view, rows] = [viewport.current, block.current];
    if (!view || !rows || !slice.anchor) return;
    isFetching.current = false;
    const { index, offset } = slice.anchor;
    const onSpacer = index < slice.start ? index * pitch : rows.offsetTop + rows.offsetHeight + (index - end) * pitch;
    const top = Math.min((rowAt(index)?.offsetTop ?? onSpacer) - offset, view.scrollHeight);
    // Setting it for nothing would stop a smooth scroll.
    if (Math.abs(view.scrollTop - top) >= 1) view.scrollTop = top;
  }, [slice]);
  useLayoutEffect(() => {
    // An observer also calls once at the start, which covers changed props.
    const observer = new ResizeObserver(() => void update());
    if (viewport.current) observer.observe(viewport.current);
    return () => observer.disconnect();
  }, [slice, props.load, props.count, props.reveal]);

  return (
    <div ref={viewport} class="virtual-list" onScroll={update} {...props.attributes}>
      <div style={{ height: `${Math.round(slice.start * pitch)}px` }} />
      <div ref={block} class="rows">
        {slice.rows.map((row, at) => props.renderRow(row, slice.start + at))}
      </div>
      <div style={{ height: `${Math.round(Math.max(slice.count - end, 0) * pitch)}px` }} />
    </div>
  );
}

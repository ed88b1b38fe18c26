// Marks beside the scroll bar for where the failures are. The keys n and p reach the same places.
import { useMemo } from 'preact/hooks';
import type { LogFailure } from '../../protocol.js';
import { linkTo } from '../../state/route.js';
import { share } from '../../text/numbers.js';
import type { Rows } from './rows.js';

/** Failures that fall into one of so many slots share a mark, which leads to the first of them. */
const SLOTS = 200;

export function FailureStrip({ failures, rows, file }: { failures: LogFailure[]; rows: Rows; file: string }) {
  const marks = useMemo(() => {
    const bySlot = new Map<number, LogFailure>();
    for (const failure of failures) {
      const slot = Math.floor((rows.rowOf(failure.line) / rows.count) * SLOTS);
      if (!bySlot.has(slot)) bySlot.set(slot, failure);
    }
    return [...bySlot];
  }, [failures, rows]);
  if (marks.length === 0) return null;
  return (
    <div class="failure-strip">
      {marks.map(([slot, { line, status, selection }]) => (
        <a
          key={slot}
          class={`mark ${status}`}
          style={{ top: share(slot, SLOTS) }}
          href={linkTo({ file, line: line + 1 })}
          title={`${selection.test || selection.package || 'Failure'}, line ${line + 1}`}
          tabIndex={-1}
        >
          <span class="visually-hidden">Line {line + 1}</span>
        </a>
      ))}
    </div>
  );
}

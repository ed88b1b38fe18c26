import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Detail, isRed } from '../protocol.js';
import { navigate } from '../state/route.js';
import { counted, formatCount } from '../text/numbers.js';
import { StatusIcon } from './icons.js';

const NEARBY = 5;
const MOST_RED = 8;

/** `-count=1000` gives more attempts than tabs can show: these are the ends, the neighbours and the first failures. */
function shownAttempts({ attempts, attemptIndex }: Detail): number[] {
  let redLeft = MOST_RED;
  return attempts.flatMap(({ status }, at) => {
    const isEarlyFailure = isRed(status) && redLeft-- > 0;
    return isEarlyFailure || at === 0 || at === attempts.length - 1 || Math.abs(at - attemptIndex) <= NEARBY
      ? [at]
      : [];
  });
}

export function AttemptTabs({ detail, children }: { detail: Detail; children: ComponentChildren }) {
  const { attempts, attemptIndex, selection } = detail;
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (list.current?.contains(document.activeElement))
      list.current.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }, [attemptIndex]);
  if (attempts.length < 2) return <div class="findings">{children}</div>;

  function onKeyDown(event: KeyboardEvent): void {
    const target = { ArrowLeft: attemptIndex - 1, ArrowRight: attemptIndex + 1, Home: 0, End: attempts.length - 1 }[
      event.key
    ];
    if (target === undefined || !attempts[target] || event.altKey) return;
    event.preventDefault();
    navigate({ selection, attempt: target + 1 }, 'replace');
  }

  const shown = shownAttempts(detail);
  const red = attempts.filter(({ status }) => isRed(status)).length;
  return (
    <>
      <div ref={list} class="tabs attempts" role="tablist" aria-label="Attempts" onKeyDown={onKeyDown}>
        {shown.map((at) => (
          <button
            key={at}
            id={`attempt-${at}`}
            type="button"
            role="tab"
            aria-selected={at === attemptIndex}
            tabIndex={at === attemptIndex ? 0 : -1}
            onClick={() => navigate({ selection, attempt: at + 1 })}
          >
            <StatusIcon status={attempts[at]?.status ?? 'incomplete'} />
            {attempts[at]?.rerun ? 'Rerun' : 'Run'} {at + 1}
          </button>
        ))}
      </div>
      <div class="findings" role="tabpanel" aria-labelledby={`attempt-${attemptIndex}`}>
        {shown.length < attempts.length && (
          <p class="muted">
            {counted(attempts.length, 'run')}, of which {formatCount(red)} did not pass. The tabs follow the one you
            choose.
          </p>
        )}
        {children}
      </div>
    </>
  );
}

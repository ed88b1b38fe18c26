import type { Status } from 'gotestlog';
import { STATUS_WORDS } from '../text/verdict.js';

const RING = 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5z';

/** Strokes on a grid of 16. Each status has a shape of its own, so that colour is never the only sign. */
const PATHS = {
  pass: 'M3 8.5l3.3 3.3L13 4.5',
  fail: `${RING}M5.8 5.8l4.4 4.4M10.2 5.8l-4.4 4.4`,
  incomplete: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.6v.1',
  skip: `${RING}M5.3 8h5.4`,
  flaky: 'M1.5 8h3l2-5l3 10l2-5h3',
  right: 'M6 3.5l4.5 4.5L6 12.5',
  up: 'M3.5 10L8 5.5l4.5 4.5',
  down: 'M3.5 6L8 10.5L12.5 6',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9zM10.4 10.4L14 14',
  copy: 'M6 6h8v8H6zM3.5 10H2V2h8v1.5',
  download: 'M8 2v8M4.5 7L8 10.5L11.5 7M2.5 13.5h11',
  file: 'M3.5 1.75h5.5l3.5 3.5v9h-9zM9 1.75v3.5h3.5',
  lines: 'M2.5 4h8M2.5 8h11M2.5 12h6',
  lock: 'M3.5 7h9v7h-9zM5.5 7V4.5a2.5 2.5 0 0 1 5 0V7',
  theme: `${RING}M8 2v12M10.2 2.6v10.8M12.3 4v8`,
  keys: 'M1.5 4h13v8.5h-13zM4.5 6.8h.1M8 6.8h.1M11.5 6.8h.1M5 9.8h6',
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function StatusIcon({ status }: { status: Status | 'flaky' }) {
  const word = status === 'flaky' ? 'Flaky' : STATUS_WORDS[status];
  return (
    <svg class={`icon status ${status}`} viewBox="0 0 16 16" role="img" aria-label={word}>
      <title>{word}</title>
      <path d={PATHS[status]} />
    </svg>
  );
}

import type { Progress } from '../protocol.js';
import { counted, formatBytes, formatCount } from '../text/numbers.js';
import { StatusIcon } from './icons.js';

function describe({ bytesRead, totalBytes, packages, counts, runs }: Progress): string {
  const read = formatBytes(bytesRead) + (totalBytes ? ` of ${formatBytes(totalBytes)}` : '');
  if (runs !== undefined) return `${read} · ${counted(runs, 'run')}`;
  return `${read} · ${counted(packages, 'package')} · ${counted(counts.total, 'test')} · ${formatCount(counts.failed)} failed so far`;
}

export function Loading(props: { title: string; progress: Progress | undefined; cancel(): void }) {
  const { title, progress, cancel } = props;
  const done = progress?.totalBytes ? { value: progress.bytesRead / progress.totalBytes } : {};
  return (
    <main class="sheet loading">
      <div class="spread">
        <h1>Reading {title}</h1>
        <button type="button" class="button" onClick={cancel}>
          Cancel
        </button>
      </div>
      <progress aria-label="Share of the input read" {...done} />
      <p class="muted">{progress ? describe(progress) : 'Starting…'}</p>
      <ul class="early-failures" aria-label="Failures so far">
        {progress?.failures.map((failure, at) => (
          <li key={at}>
            <StatusIcon status="fail" />
            <div>
              <strong>{failure.test}</strong> <span class="muted">{failure.package}</span>
              <pre>{failure.message}</pre>
            </div>
          </li>
        ))}
      </ul>
    </main>
  );
}

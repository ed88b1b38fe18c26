import { sampleJob } from '../state/inputs.js';
import type { Session, SessionControls } from '../state/session.js';
import { FilePicker } from './controls.js';
import { StatusIcon } from './icons.js';
import { Output } from './output.js';

type Ended = Session & { phase: 'loaded' | 'broken' };

export function NoResults({ session, controls }: { session: Ended; controls: SessionControls }) {
  const overview = session.phase === 'loaded' ? session.overview : undefined;
  const faults = session.phase === 'loaded' ? session.overview.faults : [session.reason];
  const isEmpty = faults.length === 0 && !overview?.cancelled;
  const heading = overview?.cancelled ? 'Cancelled before any result' : 'This could not be read';
  return (
    <main class="sheet no-results">
      <h1>
        <StatusIcon status="incomplete" />
        {isEmpty ? 'No Go test results here' : heading}
      </h1>
      {[...faults, ...(isEmpty ? (overview?.notes ?? []) : [])].map((text) => (
        <p key={text}>{text}</p>
      ))}
      {isEmpty && (
        <p class="muted">
          A test log has lines such as <code>ok</code>, <code>FAIL</code> or <code>--- FAIL: TestName</code>, or the
          events of <code>go test -json</code>. If this is from CI, the job may have stopped before the tests ran. To
          record everything, use <code>go test ./... &gt; test.log 2&gt;&amp;1</code>.
        </p>
      )}
      {overview?.output.trim() && (
        <section class="card">
          <h2 class="card-title">The input ends with</h2>
          <Output text={overview.output} search="" />
        </section>
      )}
      <div class="actions">
        <FilePicker open={controls.open} isPrimary>
          Choose files
        </FilePicker>
        <button type="button" class="button" onClick={() => controls.open(sampleJob())}>
          Try a sample
        </button>
        <span class="muted">or paste another log</span>
      </div>
    </main>
  );
}

import { useState } from 'preact/hooks';
import type { Job } from '../protocol.js';
import { sampleJob, textJob } from '../state/inputs.js';
import { FilePicker } from './controls.js';
import { Icon } from './icons.js';

export function Landing({ open }: { open(job: Job): void }) {
  // Some phone keyboards type the clipboard in, with no paste event.
  const [typed, setTyped] = useState('');
  return (
    <main class="sheet landing">
      <h1>
        See why <code>go test</code> is red
      </h1>
      <p class="lead">Paste any Go test log, or drop files anywhere on this page.</p>
      <div class="drop-zone">
        <textarea
          aria-label="Go test log"
          placeholder={'Paste here…\n\n--- FAIL: TestTotal (0.00s)\n    cart_test.go:42: got 7, want 5\nFAIL'}
          spellcheck={false}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <div class="actions">
          {typed && (
            <button type="button" class="button primary" onClick={() => open(textJob('Pasted log', typed))}>
              Read this
            </button>
          )}
          <FilePicker open={open} isPrimary={!typed}>
            Choose files
          </FilePicker>
          <button type="button" class="button" onClick={() => open(sampleJob())}>
            Try a sample
          </button>
        </div>
      </div>
      <p class="privacy">
        <Icon name="lock" />
        Your log never leaves this browser. The page’s security policy blocks outside connections.
      </p>
      <dl class="features">
        <div>
          <dt>Any log</dt>
          <dd>
            Plain, <code>-v</code> or <code>-json</code>, with CI timestamps and prefixes, in gzip or zip, one file or
            many.
          </dd>
        </div>
        <div>
          <dt>The cause first</dt>
          <dd>Failed assertions, panics, races, timeouts and build errors, each at its file and line.</dd>
        </div>
        <div>
          <dt>From a terminal</dt>
          <dd>
            <code>go test ./... 2&gt;&amp;1 | gotestlog&nbsp;view</code>
          </dd>
        </div>
      </dl>
    </main>
  );
}

// The ways in which a log reaches the page.
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Input, Job } from '../protocol.js';
import sample from '../sample/sample.log';

export const textJob = (name: string, text: string): Job => ({ inputs: [{ name, blob: new Blob([text]) }] });

export const filesJob = (files: FileList): Job => ({
  inputs: Array.from(files, (blob) => ({ name: blob.name, blob })),
});

/** Dropped files come in no certain order, so their names give it. Those of a command line keep theirs. */
export function oldestFirst(inputs: Input[]): Input[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return inputs.every((input) => 'blob' in input) ? inputs.toSorted((a, b) => compare(a.name, b.name)) : inputs;
}

export const sampleJob = (): Job => textJob('Sample log', sample);

/** Takes away what an HTML report shows without scripts, and gives the report's name. */
function takeSummary(): string | undefined {
  const summary = document.getElementById('gotestlog-summary');
  summary?.remove();
  return summary?.dataset.name;
}

/** What `--format html` or `gotestlog view` has put into the page. */
export function embeddedJob(): Job | undefined {
  const report = document.getElementById('gotestlog-report')?.textContent;
  if (report) return { ...textJob(takeSummary() || 'Stored report', report), reading: { as: 'storedReport' } };
  const history = document.getElementById('gotestlog-history')?.textContent;
  if (history) return { ...textJob(takeSummary() || 'Stored history', history), reading: { as: 'storedHistory' } };
  const served = document.getElementById('gotestlog-job')?.textContent;
  if (!served) return undefined;
  const job: Job = JSON.parse(served);
  // The worker's own address is a blob, against which nothing resolves.
  for (const input of job.inputs) if ('url' in input) input.url = new URL(input.url, location.href).href;
  return job;
}

function jobFrom(data: DataTransfer | null, name: string): Job | undefined {
  if (data?.files.length) return filesJob(data.files);
  const text = data?.getData('text/plain');
  return text ? textJob(name, text) : undefined;
}

/** Opens whatever is pasted or dropped anywhere, and tells whether something is being dragged over the page. */
export function usePasteAndDrop(open: (job: Job) => void): boolean {
  const [isDragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = <Name extends keyof DocumentEventMap>(
      name: Name,
      handle: (event: DocumentEventMap[Name]) => void,
    ): void => document.addEventListener(name, handle, { signal: listening.signal });
    const take = (event: Event, job: Job | undefined): void => {
      event.preventDefault();
      if (job) open(job);
    };
    // Dragging a selection or a link within the page must not replace the log.
    let isOwnDrag = false;
    on('dragstart', () => {
      isOwnDrag = true;
    });
    on('dragend', () => {
      isOwnDrag = false;
    });
    on('paste', (event) => {
      if (!(event.target instanceof HTMLInputElement)) take(event, jobFrom(event.clipboardData, 'Pasted log'));
    });
    on('dragover', (event) => {
      if (isOwnDrag) return;
      event.preventDefault();
      setDragging(true);
    });
    on('dragleave', (event) => event.relatedTarget || setDragging(false));
    on('drop', (event) => {
      setDragging(false);
      if (!isOwnDrag) take(event, jobFrom(event.dataTransfer, 'Dropped text'));
    });
    return () => listening.abort();
  }, [open]);
  return isDragging;
}

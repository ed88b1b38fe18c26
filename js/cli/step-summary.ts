// The page that GitHub Actions shows for a step.
import { appendFileSync, statSync } from 'node:fs';
import { fileError } from '../node/file-errors.js';

/** GitHub drops a step's whole summary if it passes 1 MiB. */
const STEP_SUMMARY_BYTES = 1_000_000;

/** `markdown` is told how much room is left. */
export function appendStepSummary(markdown: (maxBytes: number) => string, complain: (message: string) => void): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (!path) return;
  try {
    const maxBytes = Math.max(STEP_SUMMARY_BYTES - (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 1);
    appendFileSync(path, `\n${markdown(maxBytes)}`);
  } catch (cause) {
    complain(fileError('write', path, cause).message);
  }
}

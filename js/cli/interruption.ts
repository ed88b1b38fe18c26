import { ENDING_SIGNALS, runChildrenInForeground } from '../node/foreground.js';

/**
 * Aborts on Ctrl-C, Ctrl-\ and the signals with which CI systems cancel a job, so that reports can still be written.
 * Commands that start from now on get those signals as they would from a shell.
 */
export function watchForInterruption(): AbortSignal {
  const controller = new AbortController();
  runChildrenInForeground();
  for (const name of ENDING_SIGNALS) process.on(name, () => controller.abort());
  return controller.signal;
}

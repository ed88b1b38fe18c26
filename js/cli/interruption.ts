/** Aborts on Ctrl-C and on the signals with which CI systems cancel a job, so that reports can still be written. */
export function watchForInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort());
  return controller.signal;
}

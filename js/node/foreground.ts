// Whether children run as a shell would run them: on this process's terminal, and in its process group.
// Then they can open /dev/tty, and Ctrl-C, Ctrl-\ and Ctrl-Z reach them by themselves. That suits a command, which
// owns the process's signals, but not the library.

/** The signals that end a run: the keyboard's, and those with which CI systems cancel a job. */
export const ENDING_SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32' ? ['SIGINT', 'SIGBREAK', 'SIGHUP'] : ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP'];

let isForeground = false;

export function runChildrenInForeground(): void {
  isForeground = true;
}

export function childrenRunInForeground(): boolean {
  return isForeground;
}

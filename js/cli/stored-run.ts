// Reads a file that holds another run: one of a history, a baseline, or timings.
import { closeSync, openSync } from 'node:fs';
import { exhaust, reportSession } from '../core.js';
import { fileError } from '../node/file-errors.js';
import type { ReportOptions } from '../read-options.js';
import type { StoredReport } from '../stored-report.js';
import { errorCode, readChunks, STDIN } from './descriptors.js';
import type { Settings } from './settings.js';
import { complain } from './terminal.js';

/** Throws an error that names the file. `-` is stdin. */
export function readStoredRun(path: string, reading: ReportOptions): StoredReport {
  const session = reportSession('command', reading);
  let fd: number | undefined;
  try {
    fd = path === '-' ? STDIN : openSync(path, 'r');
    for (const chunk of readChunks(fd)) exhaust(session.write(chunk));
    exhaust(session.endFile());
    return session.finish('command');
  } catch (cause) {
    if (errorCode(cause) !== undefined) throw fileError('read', path, cause);
    throw new Error(`gotestlog: cannot read ${path}: ${(cause as Error).message.replace('gotestlog: ', '')}`, {
      cause,
    });
  } finally {
    session.release();
    if (fd !== undefined && fd !== STDIN) closeSync(fd);
  }
}

/** The file that `flag` names, if any. One with no results is no error, since the first run has no earlier one. */
export function readEarlierRun(flag: string, path: string | undefined, settings: Settings): StoredReport | undefined {
  if (path === undefined) return undefined;
  // What `run` starts has no wrapper, but an earlier log may.
  const wrapper = settings.command === 'run' ? 'auto' : settings.reading.wrapper;
  const report = readStoredRun(path, { ...settings.reading, wrapper, keep: 'failed' });
  if (report.head().status === 'empty') complain(`${flag} ${path} holds no Go test results`);
  return report;
}

// The life of one set of logs on the page: none, loading, loaded or unreadable.
import { useMemo, useState } from 'preact/hooks';
import type { HistoryOverview, Job, Overview, Progress } from '../protocol.js';
import { Reader } from './reader.js';
import { resetRoute } from './route.js';

export type Session =
  | { phase: 'idle' }
  | { phase: 'loading'; job: Job; progress: Progress | undefined }
  | { phase: 'loaded'; job: Job; reader: Reader; overview: Overview }
  | { phase: 'history'; job: Job; reader: Reader; history: HistoryOverview }
  | { phase: 'broken'; job: Job; reason: string };

export const titleOf = ({ inputs }: Job): string =>
  inputs.length === 1 ? (inputs[0]?.name ?? '') : `${inputs.length} files`;

export interface SessionControls {
  open(job: Job): void;
  cancel(): void;
  close(): void;
}

/** A worker that has not heard by now is in one long step, such as parsing a huge stored report. */
const CANCEL_PATIENCE_MS = 5000;

function controlsFor(setSession: (session: Session) => void): SessionControls {
  let reader: Reader | undefined;
  let cancelTimer: number | undefined;

  function release(): void {
    clearTimeout(cancelTimer);
    // The route of the first log is kept, so that a link can be opened before its log is.
    if (reader) resetRoute();
    reader?.close();
    reader = undefined;
  }

  return {
    async open(job) {
      release();
      setSession({ phase: 'loading', job, progress: undefined });
      try {
        const opened = new Reader((progress) => reader === opened && setSession({ phase: 'loading', job, progress }));
        reader = opened;
        if (job.reading?.as === 'history' || job.reading?.as === 'storedHistory') {
          setSession({ phase: 'history', job, reader: opened, history: await opened.ask('loadHistory', job) });
        } else {
          setSession({ phase: 'loaded', job, reader: opened, overview: await opened.ask('load', job) });
        }
      } catch (error) {
        setSession({ phase: 'broken', job, reason: (error as Error).message });
      }
      clearTimeout(cancelTimer);
    },
    cancel() {
      reader?.ask('cancel').catch(() => {});
      clearTimeout(cancelTimer);
      cancelTimer = setTimeout(() => reader?.abandon('Reading was cancelled.'), CANCEL_PATIENCE_MS);
    },
    close() {
      release();
      setSession({ phase: 'idle' });
    },
  };
}

export function useSession(): [Session, SessionControls] {
  const [session, setSession] = useState<Session>({ phase: 'idle' });
  return [session, useMemo(() => controlsFor(setSession), [])];
}

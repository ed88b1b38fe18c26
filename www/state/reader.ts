// The page's end of one worker.
import { createContext } from 'preact';
import type { Calls, Progress, Reply, Request } from '../protocol.js';

let workerUrl: string | undefined;

export class Reader {
  readonly #worker: Worker;
  readonly #waiting = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  #nextId = 0;

  constructor(onProgress: (progress: Progress) => void) {
    // From a blob, since the page is one file and may be opened from disk.
    workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
    this.#worker = new Worker(workerUrl);
    this.#worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      if ('progress' in reply) return onProgress(reply.progress);
      const waiting = this.#waiting.get(reply.id);
      this.#waiting.delete(reply.id);
      if ('error' in reply) waiting?.reject(new Error(reply.error));
      else waiting?.resolve(reply.value as never);
    };
    this.#worker.onerror = (event) => this.abandon(event.message || 'This browser would not start the reader.');
  }

  ask<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    return new Promise((resolve, reject) => {
      const request: Request = { id: this.#nextId++, name, args };
      this.#waiting.set(request.id, { resolve, reject });
      this.#worker.postMessage(request);
    });
  }

  /** Stops the worker and fails every open question. */
  abandon(reason: string): void {
    for (const { reject } of this.#waiting.values()) reject(new Error(reason));
    this.close();
  }

  /** Stops the worker, which frees its memory. Open questions are never answered. */
  close(): void {
    this.#waiting.clear();
    this.#worker.terminate();
  }
}

/** For the small parts of a view, which are not handed the reader. */
export const ReaderContext = createContext<Reader | undefined>(undefined);

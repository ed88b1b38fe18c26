// The files that have changed and are yet to be tested.
//
// A data file that changes during a run may have been saved by a person or written by a test, and a test that writes its
// golden files must not start itself for ever. So such a change cancels nothing, and earns one more run. Whatever changes
// during that one too is taken for the tests' own.
import { statSync } from 'node:fs';

/** How late the news of a removed file may come. */
const REMOVAL_LAG_MS = 500;

export class WatchChanges {
  readonly #saved = new Set<string>();
  readonly #changedDuringRun = new Set<string>();
  readonly #writtenByTests = new Set<string>();
  /** Whether the latest run was for nothing but data that changed during the one before. */
  #isFollowUp = false;
  /** In milliseconds since 1970. Infinite while a run is under way. */
  #runEndedAt = 0;

  /** Whether there is something to test now. */
  get isDue(): boolean {
    return this.#saved.size > 0 || (this.#changedDuringRun.size > 0 && this.#runEndedAt < Infinity);
  }

  add(path: string, role: 'code' | 'data'): void {
    if (role === 'code' || !this.#hasChangedDuringRun(path)) this.#saved.add(path);
    else if (this.#isFollowUp) this.#writtenByTests.add(path);
    else if (!this.#writtenByTests.has(path)) this.#changedDuringRun.add(path);
  }

  take(): { paths: string[]; isFollowUp: boolean } {
    const taken = {
      paths: [...new Set([...this.#saved, ...this.#changedDuringRun])],
      isFollowUp: this.#saved.size === 0,
    };
    this.#saved.clear();
    this.#changedDuringRun.clear();
    return taken;
  }

  startRun(isFollowUp: boolean): void {
    this.#isFollowUp = isFollowUp;
    this.#runEndedAt = Infinity;
  }

  endRun(): void {
    this.#runEndedAt = Date.now();
  }

  #hasChangedDuringRun(path: string): boolean {
    try {
      return statSync(path).ctimeMs < this.#runEndedAt;
    } catch {
      return Date.now() - REMOVAL_LAG_MS < this.#runEndedAt;
    }
  }
}

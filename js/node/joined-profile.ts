// Go writes its coverage profile anew for each command, so those of a shard's commands are joined.
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { GoTestArguments } from './go-arguments.js';
import { coverProfilePath } from './rerun-profiles.js';
import type { ProcessOptions } from './run.js';

export class JoinedProfile {
  readonly #path: string | undefined;
  readonly #draft: string;
  readonly #mode: string;
  #commands = 0;

  constructor(args: readonly string[], { cwd, env = process.env }: ProcessOptions) {
    const given = new GoTestArguments(args, env.GOFLAGS);
    this.#path = given.value('coverprofile') ? coverProfilePath(given, cwd) : undefined;
    this.#draft = `${this.#path}.${process.pid}.tmp`;
    this.#mode = given.value('covermode') ?? (given.isOn('race') ? 'atomic' : 'set');
  }

  /** Takes the profile of the command that has just ended. */
  collect(): void {
    this.#commands++;
    if (!this.#path || !statSync(this.#path, { throwIfNoEntry: false })?.isFile()) return;
    const profile = readFileSync(this.#path);
    appendFileSync(this.#draft, existsSync(this.#draft) ? profile.subarray(profile.indexOf('\n') + 1) : profile);
    rmSync(this.#path);
  }

  /** A shard with nothing to run leaves an empty profile, since the next step expects one. */
  finish(): void {
    if (!this.#path) return;
    if (existsSync(this.#draft)) renameSync(this.#draft, this.#path);
    else if (this.#commands === 0) writeFileSync(this.#path, `mode: ${this.#mode}\n`);
  }
}

// Owns one object inside the wasm, so that users never free anything.
import type { Core } from './embedded.js';
import { currentCore, guarded, isBroken } from './instance.js';

interface Freeable {
  free(): void;
}

function free([core, object]: [Core, Freeable]): void {
  if (!isBroken(core)) guarded(core, () => object.free());
}

let abandoned: FinalizationRegistry<[Core, Freeable]> | undefined;

export class Handle<T extends Freeable> {
  readonly core: Core;
  readonly #owner: string;
  #object: T | undefined;

  /** `owner` is the name of the public class, for messages. */
  constructor(owner: string, create: (core: Core) => T, core: Core = currentCore()) {
    this.#owner = owner;
    this.core = core;
    this.#object = guarded(core, create);
    if (typeof FinalizationRegistry === 'function') abandoned ??= new FinalizationRegistry(free);
    abandoned?.register(this, [core, this.#object], this);
  }

  get isLive(): boolean {
    return this.#object !== undefined && !isBroken(this.core);
  }

  assertLive(): T {
    if (!this.#object) throw new Error(`gotestlog: this ${this.#owner} has ended and cannot be used again`);
    if (isBroken(this.core)) {
      throw new Error(`gotestlog: this ${this.#owner} was lost when the WebAssembly core stopped; make a new one`);
    }
    return this.#object;
  }

  use<R>(work: (object: T, core: Core) => R): R {
    const object = this.assertLive();
    return guarded(this.core, (core) => work(object, core));
  }

  release(): void {
    const object = this.#object;
    this.#object = undefined;
    if (!object) return;
    abandoned?.unregister(this);
    free([this.core, object]);
  }
}

import { check } from './check.js';
import { checkModules, type GoModule } from './format-options.js';
import { deferErrors } from './wasm/host.js';

/**
 * The code that was tested. With it a report tells `t.Log` from `t.Error`, and keeps a few lines at each failure.
 * Paths are relative to the repository's root, with forward slashes. In Node, `openCheckout` makes one.
 */
export interface Checkout {
  /** The repository's modules. */
  readonly modules: readonly GoModule[];
  /**
   * A file's text, or `undefined` if there is none. The log chooses the path; it ends in `.go` and has no `..`,
   * but it is for this function not to follow a link out of the repository.
   */
  readFile(path: string): string | undefined;
  /** The paths of the files with this base name, for helpers outside the tested package. */
  findFiles?(name: string): readonly string[];
}

interface CoreCheckout {
  readFile(path: string): string | undefined;
  findFiles(name: string): string;
}

/** @internal Calls the core with a checkout. An error in it waits until the core has returned, and is thrown then. */
export function withCheckout(
  checkout: Checkout,
  call: (modules: readonly GoModule[], files: CoreCheckout) => void,
): void {
  const { modules } = checkout;
  checkModules(modules);
  const { attempt, rethrow } = deferErrors();
  const readFile = (path: string): string | undefined => {
    const text = checkout.readFile(path) ?? undefined;
    if (text !== undefined) check("what the checkout's readFile returns", text, 'string');
    return text;
  };
  call(modules, {
    readFile: (path) => attempt(() => readFile(path)),
    findFiles: (name) => attempt(() => checkout.findFiles?.(name).join('\n')) ?? '',
  });
  rethrow();
}

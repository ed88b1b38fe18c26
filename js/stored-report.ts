// A finished report inside the wasm.
import { type Checkout, withCheckout } from './checkout.js';
import type { FormatOptions } from './format-options.js';
import type { Cause, FoundTests, TestListing, TestQuery } from './report-index.js';
import type { Package, Report } from './report-types.js';
import type { Core } from './wasm/embedded.js';
import type { Handle } from './wasm/handle.js';
import { finite, type Host, receiveJson, receiveText, type Write, withHost } from './wasm/host.js';

type CoreReport = Core['CoreReport']['prototype'];

/** `packagesShown`: the summary's line for each package has been printed already. */
export type CoreFormatOptions = FormatOptions & { packagesShown?: boolean };

export class StoredReport {
  readonly #handle: Handle<CoreReport>;

  constructor(handle: Handle<CoreReport>) {
    this.#handle = handle;
  }

  /** The report without its packages. */
  head(): Report {
    return this.#handle.use((report) => receiveJson((host) => report.head(host)));
  }

  /** One package at a time, since all of them may be more than a string can hold. */
  toObject(tests: TestListing): Report {
    const object = this.head();
    this.#handle.use((report) => {
      for (let position = 0, count = report.packageCount(); position < count; position++) {
        object.packages.push(receiveJson<Package>((host) => report.package(position, tests, host)));
      }
    });
    return object;
  }

  find(query: TestQuery): FoundTests {
    return this.#handle.use((report) => receiveJson((host) => report.find(finite(query), host)));
  }

  causes(): Cause[] {
    return this.#handle.use((report) => receiveJson((host) => report.causes(host)));
  }

  /** `open` is called only if something failed, since finding a checkout's modules takes time. */
  useCheckout(open: () => Checkout | undefined): void {
    const { status, counts } = this.head();
    const checkout = status === 'fail' || status === 'incomplete' || counts.flaky > 0 ? open() : undefined;
    if (checkout)
      withCheckout(checkout, (modules, files) => this.#handle.use((report) => report.useCheckout(modules, files)));
  }

  text(name: string, options: CoreFormatOptions): string {
    return receiveText(this.#formatter(name, options), options.fileExists);
  }

  write(name: string, options: CoreFormatOptions, write: Write): void {
    withHost(this.#formatter(name, options), write, options.fileExists);
  }

  compare(baseline: StoredReport): void {
    if (baseline === this) throw new TypeError('gotestlog: a report cannot be its own baseline');
    baseline.lend((earlier) => this.#handle.use((report) => report.compare(earlier)));
  }

  /** For a call into the core that takes this report as an argument. */
  lend<T>(work: (report: CoreReport) => T): T {
    return this.#handle.use(work);
  }

  /** Does one thing with the report, and releases it. */
  consume<T>(work: (report: this) => T): T {
    try {
      return work(this);
    } finally {
      this.release();
    }
  }

  release(): void {
    this.#handle.release();
  }

  #formatter(name: string, options: CoreFormatOptions): (host: Host) => void {
    return (host) => this.#handle.use((report) => report.format(name, finite(options), host));
  }
}

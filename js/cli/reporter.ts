// Owns the session of a command, and writes every format that was asked for in one pass.
import { readFileSync } from 'node:fs';
import { asNdjsonView, type CoreSession, exhaust, receiveText, Session, withHost } from '../core.js';
import type { FormatOptions, Shell } from '../format-options.js';
import { fileError } from '../node/file-errors.js';
import { currentRepository, type Repository } from '../node/repository.js';
import type { Report } from '../report-types.js';
import type { StoredReport } from '../stored-report.js';
import type { Core } from '../wasm/embedded.js';
import { type Destination, OutputFile, Stdout } from './destinations.js';
import { checkOuts } from './file-identity.js';
import { writeHtml } from './html.js';
import type { OutputFormat, Settings } from './settings.js';
import { appendStepSummary } from './step-summary.js';
import { readEarlierRun } from './stored-run.js';
import { complain, StatusLine, usesColor, writeToStderr } from './terminal.js';

const STREAM_FORMATS: readonly OutputFormat[] = ['events', 'text', 'json-seq'];
const FORMATS_WITH_PATHS: readonly OutputFormat[] = ['github', 'junit', 'ctrf'];
/** Git Bash sets MSYSTEM. */
const SHELL: Shell = process.platform === 'win32' && !process.env.MSYSTEM ? 'windows' : 'posix';

interface Output {
  format: OutputFormat;
  destination: Destination;
}

export class Reporter {
  readonly session: Session<undefined>;
  readonly #settings: Settings;
  readonly #status = new StatusLine();
  readonly #stdout = new Stdout(
    () => this.#status.clear(),
    (error) => this.#loseOutput(error),
  );
  readonly #streams: Output[];
  readonly #reports: Output[];
  readonly #color: boolean;
  readonly #baseline: StoredReport | undefined;
  /** Whether stdout gets a line as each package ends, and for each failure of a run. */
  #isLive: boolean;
  #report: StoredReport | undefined;
  #lostOutputs = 0;

  constructor(settings: Settings) {
    const { format, outs, command } = settings;
    checkOuts(settings);
    this.#baseline = readEarlierRun('--baseline', settings.baseline, settings);
    const outputs: Output[] = [{ format, destination: this.#stdout }];
    for (const { format, path } of outs) {
      outputs.push({ format, destination: new OutputFile(path, (error) => this.#loseOutput(error)) });
    }
    this.#settings = settings;
    this.#streams = outputs.filter((output) => STREAM_FORMATS.includes(output.format));
    this.#reports = outputs.filter((output) => !STREAM_FORMATS.includes(output.format));
    this.#color = usesColor(settings.color);
    this.#isLive = format === 'summary' || (format === 'github' && (command !== 'read' || settings.showTests));
    this.session = new Session(settings.reading, {
      owner: 'command',
      report: this.#reports.length > 0 || settings.rerun ? 'full' : 'verdict',
      streams: this.#streams.map((output) => output.format),
      collect: (session, core) => this.#collect(session, core),
    });
    exhaust(this.session.step((session) => session.setNoticeLevel(this.#noticeLevel())));
  }

  /** Whether nobody is left to read anything. */
  get isUnheard(): boolean {
    return this.#stdout.isClosed && this.#settings.outs.length === 0;
  }

  showProgress(opening: () => string): void {
    this.#status.update(() => `${opening()}: ${this.session.handle.use((session) => session.progressLine())}`);
  }

  /** Names the tests that have run for `slowAfter` or more. `now` is seconds too, from any start. */
  showSlowTests(now: number, slowAfter: number): void {
    const color = this.#isLive && this.#color;
    const lines = this.session.handle.use((session) =>
      receiveText((host) => session.slowLines(now, slowAfter, color, host)),
    );
    if (lines === '') return;
    this.#status.clear();
    if (this.#isLive) this.#stdout.write(lines);
    else writeToStderr(lines);
  }

  complain(message: string): void {
    this.#status.clear();
    complain(message);
  }

  /** Prints no more packages as they end, for a run whose results are no longer wanted. */
  silence(): void {
    this.#isLive = false;
  }

  /** Writes what is left, and returns the exit status. */
  finish(): number {
    const coverProfile = this.#coverProfile();
    exhaust(this.session.endStreams(coverProfile ?? ''));
    this.#status.clear();
    const report = this.session.finish('command');
    this.#report = report;
    let known: Repository | undefined;
    const repository = (): Repository => (known ??= currentRepository(this.#settings.root));
    if (this.#settings.usesSource && this.#reports.length > 0) {
      // The baseline too, so that the same failure has the same messages in both.
      for (const each of [report, this.#baseline]) each?.useCheckout(() => repository().checkout);
    }
    if (this.#baseline && this.#reports.length > 0) report.compare(this.#baseline);
    const head = report.head();
    const { format } = this.#settings;
    const explainsOnStderr = head.status === 'empty' && format !== 'github';
    for (const { destination } of this.#streams) destination.commit();
    const hasRelativeNames = [this.#settings.junitSuiteName, this.#settings.junitClassName].includes('relative');
    let paths: FormatOptions | undefined;
    for (const output of this.#reports) {
      if (output.destination === this.#stdout && format === 'summary' && explainsOnStderr) continue;
      const needsPaths =
        FORMATS_WITH_PATHS.includes(output.format) &&
        (head.status !== 'pass' || head.counts.flaky > 0 || hasRelativeNames);
      if (needsPaths) paths ??= repository().paths;
      this.#write(report, output, paths);
      output.destination.commit();
    }
    if (format === 'github' && this.#settings.stepSummary) this.#appendStepSummary(report);
    if (explainsOnStderr) writeToStderr(report.text('summary', {}));
    else if (!['summary', 'github', 'json'].includes(format)) this.#warnOfLimits(head);
    return coverProfile === undefined || this.#lostOutputs > 0 ? 2 : this.#exitStatus(head);
  }

  /** The finished report, with only its failed tests. */
  failures(): Report | undefined {
    return this.#report?.toObject('failed');
  }

  /** Only for a command that goes on. One that is about to end skips it, since freeing a million tests takes a while. */
  release(): void {
    this.session.release();
    this.#report?.release();
    this.#baseline?.release();
  }

  /** Removes files that were begun and not finished. */
  discard(): void {
    this.#status.clear();
    for (const { destination } of [...this.#streams, ...this.#reports]) destination.discard();
  }

  /** The other outputs are still written. With none left, the work stops. */
  #loseOutput(error: Error): void {
    const { outs, format } = this.#settings;
    if (++this.#lostOutputs > outs.length && format !== 'github') throw error;
    this.complain(error.message);
  }

  #collect(session: CoreSession, core: Core): undefined {
    this.#streams.forEach(({ destination }, position) => {
      session.expose(position);
      destination.write(asNdjsonView.read(core));
    });
    withHost(
      (host) => session.noticeLines(this.#color, host),
      (bytes) => this.#isLive && this.#stdout.write(bytes),
    );
  }

  /** A run keeps track of its tests in any format, for --max-fails and --slow-after. */
  #noticeLevel(): 'nothing' | 'packages' | 'failures' | 'tests' {
    if (this.#isLive && this.#settings.showTests) return 'tests';
    if (this.#settings.command !== 'read') return 'failures';
    return this.#isLive ? 'packages' : 'nothing';
  }

  #write(report: StoredReport, { format, destination }: Output, paths: FormatOptions | undefined): void {
    const { slowest, showPassed, junitMaxBytes, junitName, junitSuiteName, junitClassName, junitHideEmpty } =
      this.#settings;
    const isStdout = destination === this.#stdout;
    const options = {
      ...paths,
      slowest,
      showPassed,
      junitName,
      junitSuiteName,
      junitClassName,
      junitHideEmpty,
      shell: SHELL,
      color: isStdout && this.#color,
      packagesShown: isStdout && this.#isLive,
      maxBytes: format === 'junit' ? junitMaxBytes : undefined,
    };
    if (format === 'html')
      writeHtml(report, this.#settings.command === 'read' ? this.#settings.operands : [], destination);
    else report.write(format, options, (bytes) => destination.write(bytes));
  }

  /** Read last, since `run` makes it. Undefined if it cannot be read. */
  #coverProfile(): string | undefined {
    const path = this.#settings.coverProfile;
    try {
      const text = path === undefined ? '' : readFileSync(path, 'utf8');
      if (path === undefined || text.startsWith('mode: ')) return text;
      this.complain(`${path} is not a coverage profile: it does not start with "mode:"`);
    } catch (cause) {
      this.complain(fileError('read', path ?? '', cause).message);
    }
    return undefined;
  }

  #appendStepSummary(report: StoredReport): void {
    appendStepSummary(
      (maxBytes) => report.text('markdown', { maxBytes, slowest: this.#settings.slowest, shell: SHELL }),
      (message) => this.complain(message),
    );
  }

  /** Most formats have no place for notes, and no limit is passed silently. */
  #warnOfLimits({ notes }: Report): void {
    for (const note of notes) if (/raise --max-| past \d+ .* left out/.test(note)) this.complain(note);
  }

  #exitStatus({ status, counts }: Report): number {
    if (status === 'empty') return 2;
    const failsOnFlaky = status === 'pass' && this.#settings.failOnFlaky && counts.flaky > 0;
    if (failsOnFlaky) this.complain('some tests were flaky, and --fail-on-flaky is set');
    return (status === 'pass' && !failsOnFlaky) || this.#settings.exitZero ? 0 : 1;
  }
}

// Reads the inputs into a report, and keeps it from passing unless every byte was read.
import type { ReportIndex, ReportOptions } from 'gotestlog';
import { exhaust, LimitError, type ReadLog, RefusalError, SteppedBuilder } from 'gotestlog/internal';
import type { Input, Job, Progress } from '../protocol.js';
import { InputFile, UnreadableError } from './chunks.js';
import { ProgressMeter } from './progress.js';

export interface Loaded {
  index: ReportIndex;
  files: InputFile[];
  /** The logs among them, and in their archives. */
  logs: ReadLog[];
  options: ReportOptions;
  faults: string[];
  cancelled: boolean;
  /** What went wrong with the baseline, which is no fault of the run. */
  baselineFaults?: string[];
}

/** A verbose log of 1 GB has about 11 million, which is past the command's default. */
const MOST_ATTEMPTS = 15_000_000;
/** While unpacking a zip, the worker stops this often to send progress and to hear from the page. */
const TURN_MS = 50;

/** Two shards may well have one name, and the report tells files apart by name. */
export function withDistinctNames(inputs: Input[]): InputFile[] {
  const taken = new Set<string>();
  return inputs.map((input) => {
    let name = input.name;
    for (let copy = 2; taken.has(name); copy++) name = `${input.name} (${copy})`;
    taken.add(name);
    return new InputFile(input, name);
  });
}

async function readFile(
  file: InputFile,
  { session }: SteppedBuilder,
  meter: ProgressMeter,
  signal: AbortSignal,
): Promise<void> {
  for await (const chunk of file.chunks(signal)) {
    signal.throwIfAborted();
    exhaust(session.write(chunk));
    meter.advance(chunk.length);
    file.isPacked = session.unpacker.isPacked;
  }
  let turnEnd = performance.now() + TURN_MS;
  for (const _ of session.endFile()) {
    if (performance.now() < turnEnd) continue;
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    turnEnd = performance.now() + TURN_MS;
  }
}

/** Throws again what is no fault of the input. */
function describeFault(file: InputFile, error: unknown): string {
  if (error instanceof UnreadableError) return `${file.name} could not be read to its end: ${error.message}`;
  if (!(error instanceof RefusalError || error instanceof LimitError)) throw error;
  return `${file.name}: ${error.message.replace(/^gotestlog: /, '')}`;
}

/** What reading is told, and whom it tells. */
export interface Loading {
  options: ReportOptions | undefined;
  signal: AbortSignal;
  onProgress(progress: Progress): void;
  /** Whether a shard without the others is incomplete. */
  isWholeRun?: boolean;
}

export async function loadRun(files: InputFile[], loading: Loading): Promise<Loaded> {
  const { signal, onProgress } = loading;
  const { keep = 'all', maxAttempts = MOST_ATTEMPTS, ...others } = loading.options ?? {};
  const options = { ...others, keep, maxAttempts };
  const builder = new SteppedBuilder(options);
  if (loading.isWholeRun) builder.expectAllShards();
  const meter = new ProgressMeter(builder, files, onProgress);
  const faults: string[] = [];
  let cancelled = false;
  try {
    for (const file of files) {
      if (files.length > 1) builder.session.startFile(file.name);
      try {
        await readFile(file, builder, meter, signal);
      } catch (error) {
        cancelled = signal.aborted;
        const reason = cancelled ? 'Reading was cancelled.' : describeFault(file, error);
        exhaust(builder.session.abandonFile(reason));
        if (!cancelled) faults.push(reason);
        if (cancelled || error instanceof LimitError) break;
      }
    }
  } finally {
    meter.stop();
  }
  return { ...builder.end(), files, options, faults, cancelled };
}

export async function load(job: Job, signal: AbortSignal, onProgress: Loading['onProgress']): Promise<Loaded> {
  const { options, reading } = job;
  const files = withDistinctNames(job.inputs);
  const baselineFiles = reading?.as === 'comparison' ? files.splice(reading.baseline, 1) : [];
  const current = await loadRun(files, { options, signal, onProgress, isWholeRun: reading?.as !== 'storedReport' });
  if (baselineFiles.length === 0 || current.cancelled) return current;
  const baseline = await loadRun(baselineFiles, { options: { ...options, keep: 'failed' }, signal, onProgress() {} });
  current.index.compare(baseline.index);
  baseline.index.close();
  return { ...current, baselineFaults: baseline.faults };
}

// Reads the inputs into a report, and keeps it from passing unless every byte was read.
import { type Report, ReportBuilder, type ReportIndex, type ReportOptions } from 'gotestlog';
import type { Input, Job, Progress } from '../protocol.js';
import { isStandIn } from '../text/packages.js';
import { InputFile } from './chunks.js';
import { ProgressMeter } from './progress.js';

export interface Loaded {
  index: ReportIndex;
  files: InputFile[];
  options: ReportOptions;
  faults: string[];
  cancelled: boolean;
}

/** Two shards may well have one name, and the report tells files apart by name. */
function withDistinctNames(inputs: Input[]): InputFile[] {
  const taken = new Set<string>();
  return inputs.map((input) => {
    let name = input.name;
    for (let copy = 2; taken.has(name); copy++) name = `${input.name} (${copy})`;
    taken.add(name);
    return new InputFile(input, name);
  });
}

function hasResultsFrom(report: Report, file: InputFile): boolean {
  const isIts = (logFile = ''): boolean => logFile === file.name || logFile.startsWith(`${file.name} / `);
  return report.packages.some((owner) => isIts(owner.logFile) && !isStandIn(owner));
}

/** The index of what an error says was read before it. */
function salvage(report: Report): ReportIndex {
  const builder = new ReportBuilder({ keep: 'all' });
  builder.write(JSON.stringify(report));
  return builder.endIndexed({ interrupted: true });
}

export async function load(job: Job, signal: AbortSignal, onProgress: (progress: Progress) => void): Promise<Loaded> {
  const files = withDistinctNames(job.inputs);
  const options: ReportOptions = { ...job.options, keep: job.options?.keep ?? 'all' };
  const faults: string[] = [];
  const refused = new Set<InputFile>();

  async function readAll(): Promise<ReportIndex> {
    const builder = new ReportBuilder(options);
    const meter = new ProgressMeter(builder, files, onProgress);
    // A file is judged at its end, which is only known when the next starts.
    let current = files[0] as InputFile;
    try {
      for (const file of files) {
        if (signal.aborted) break;
        if (files.length > 1) builder.nextFile(file.name);
        current = file;
        if (!refused.has(file)) await readFile(file, builder, meter);
      }
      return builder.endIndexed({ interrupted: signal.aborted || faults.length > 0 });
    } catch (error) {
      const { report, message } = error as Error & { report?: Report };
      if (!report) throw error;
      faults.push(`${current.name}: ${message.replace(/^gotestlog: /, '')}`);
      if (files.length > 1 && !hasResultsFrom(report, current) && !refused.has(current)) {
        // The error ended the builder, so the other files are read again without this one.
        refused.add(current);
        return readAll();
      }
      if (!report.packages.every(isStandIn))
        faults.push('Reading stopped there, and only the failures so far are listed.');
      return salvage(report);
    } finally {
      meter.stop();
    }
  }

  async function readFile(file: InputFile, builder: ReportBuilder, meter: ProgressMeter): Promise<void> {
    const chunks = file.chunks(signal);
    const giveUp = (error: Error): undefined => {
      if (!signal.aborted) faults.push(`${file.name} could not be read to its end: ${error.message}`);
    };
    while (!signal.aborted) {
      const piece = await chunks.next().catch(giveUp);
      if (!piece || piece.done) return;
      builder.write(piece.value);
      meter.advance(piece.value.length);
    }
  }

  const index = await readAll();
  return { index, files, options, faults: [...new Set(faults)], cancelled: signal.aborted };
}

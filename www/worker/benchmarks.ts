// Joins the repeats of each benchmark into one row.
import type { Benchmark } from 'gotestlog';
import type { BenchmarkRow, Spread } from '../protocol.js';
import { type Catalog, selectionOf } from './catalog.js';

function spreadOf(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] as number;
  const last = sorted.length - 1;
  return { median: (at(Math.floor(last / 2)) + at(Math.ceil(last / 2))) / 2, min: at(0), max: at(last) };
}

function metricsOf(runs: Benchmark[]): Map<string, Spread> {
  const units = new Set(runs.flatMap((run) => Object.keys(run.metrics)));
  const valuesIn = (unit: string): number[] => runs.map((run) => run.metrics[unit] as number).filter(Number.isFinite);
  return new Map(
    [...units].filter((unit) => valuesIn(unit).length > 0).map((unit) => [unit, spreadOf(valuesIn(unit))]),
  );
}

function machineOf({ config: { goos, goarch, cpu } }: Benchmark): string {
  return [[goos, goarch].filter(Boolean).join('/'), cpu].filter(Boolean).join(', ');
}

export function benchmarkRows(catalog: Catalog): BenchmarkRow[] {
  return catalog.report.packages.flatMap((owner) => {
    const repeats = new Map<string, [Benchmark, ...Benchmark[]]>();
    for (const run of owner.benchmarks) {
      const key = JSON.stringify([run.name, run.procs, run.config]);
      if (!repeats.get(key)?.push(run)) repeats.set(key, [run]);
    }
    return Array.from(repeats.values(), (runs) => ({
      selection: selectionOf(owner, runs[0].name),
      procs: runs[0].procs,
      runs: runs.length,
      machine: machineOf(runs[0]),
      metrics: metricsOf(runs),
    }));
  });
}

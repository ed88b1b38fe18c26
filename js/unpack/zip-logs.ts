// Which files of a zip make which logs. GitHub's archive of a run has each job whole, by step, or both:
//
//     0_unit test.txt
//     unit test/1_Set up job.txt
//     unit test/2_Run go test.txt
//     unit test/system.txt
import type { ZipEntry } from './zip.js';

export interface ZipLog {
  file: string;
  /** In order. Only a job that is read by step has several. */
  parts: ZipEntry[];
}

interface Path {
  /** Without its last slash; empty at the top. */
  folder: string;
  /** Of a job or a step. */
  number?: number;
  title?: string;
}

function parsePath(name: string): Path {
  const slash = name.lastIndexOf('/');
  const folder = name.slice(0, Math.max(slash, 0));
  const [, number, title] = /^(-?\d+)_(.*)\.txt$/s.exec(name.slice(slash + 1)) ?? [];
  return title === undefined ? { folder } : { folder, number: Number(number), title };
}

/** The folders whose job is also there whole. Each whole job stands for one folder at most. */
function repeatedFolders(paths: Path[]): Set<string> {
  const folders = new Set(paths.map(({ folder }) => folder).filter((folder) => folder !== ''));
  const jobs = paths.flatMap(({ folder, title }) => (title ? [folder ? `${folder}/${title}` : title] : []));
  const repeated = new Set(jobs.filter((job) => folders.has(job)));
  // GitHub drops some characters of a name in one place, and writes "_" for them in the other.
  const loosely = (job: string): string => job.replace(/[_:"<>|*?]/g, '').trim();
  const unmatched = new Set(jobs.filter((job) => !folders.has(job)).map(loosely));
  const candidates = new Map<string, string | undefined>();
  for (const folder of folders) {
    const key = loosely(folder);
    if (repeated.has(folder) || !unmatched.has(key)) continue;
    candidates.set(key, candidates.has(key) ? undefined : folder);
  }
  // Where it is unclear which is meant, a job read twice is better than one lost.
  for (const folder of candidates.values()) if (folder) repeated.add(folder);
  return repeated;
}

export function groupLogs(entries: ZipEntry[]): ZipLog[] {
  const files = entries.filter(({ name }) => !name.endsWith('/') && !name.startsWith('__MACOSX/'));
  const repeated = repeatedFolders(files.map(({ name }) => parsePath(name)));
  const logs = new Map<string, ZipLog>();
  for (const entry of files) {
    const { folder, title } = parsePath(entry.name);
    if (repeated.has(folder) && (title !== undefined || entry.name === `${folder}/system.txt`)) continue;
    const job = title === undefined ? entry.name : folder || title;
    // Two jobs may have one name, but only steps belong together.
    const file = !folder && logs.has(job) ? entry.name : job;
    const log = logs.get(file) ?? { file, parts: [] };
    log.parts.push(entry);
    logs.set(file, log);
  }
  const step = ({ name }: ZipEntry): number => parsePath(name).number ?? 0;
  for (const { parts } of logs.values()) parts.sort((a, b) => step(a) - step(b));
  return [...logs.values()];
}

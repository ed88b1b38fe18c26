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
  /** `job`: of a GitHub run, for sure. `numbered`: named as those are, like `1_shard.txt`. */
  naming: 'job' | 'numbered' | 'other';
}

/** How much of a file `needsResults` needs to see. */
export const OPENING_BYTES = 64;

/** Files that are saved beside logs. If one has results after all, they are still read. */
const NO_LOG_NAME =
  /(^|\/)(\.[^/]*|(readme|license|notice)(\.txt)?)$|\.(md|xml|html?|css|js|svg|ya?ml|toml|csv|go|mod|sum|sh|p?prof)$/i;
const LOG_NAME = /\.(log|txt|json|jsonl|ndjson)(\.\w+)?$|\.(xz|zst|bz2|lz4|7z)$/i;

/**
 * Whether a file without results keeps the others from passing, as it would if it were named by itself. GitHub's
 * archive has every job, and most run no Go tests. `opening` has a character for each byte.
 */
export function needsResults({ file, naming }: ZipLog, opening: string): boolean {
  const isJob =
    naming === 'job' || (naming === 'numbered' && /^(\xef\xbb\xbf)?\d{4}-\d\d-\d\dT[\d:.]+Z /.test(opening));
  const isCoverProfile = /^mode: (set|count|atomic)\b/.test(opening);
  const isUtf16 = opening.startsWith('\xff\xfe');
  const isBinary = /[^\t-\r\x16\x1b -\xff]|^\x89PNG|^%PDF/.test(opening) && !isUtf16 && !LOG_NAME.test(file);
  return !isJob && !isCoverProfile && !isBinary && !NO_LOG_NAME.test(file);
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
  const isOfRun = repeated.size > 0 || files.some(({ name }) => /\/(system|1_Set up job)\.txt$/.test(name));
  const logs = new Map<string, ZipLog>();
  for (const entry of files) {
    const { folder, title } = parsePath(entry.name);
    const isGitHubName = title !== undefined || entry.name === `${folder}/system.txt`;
    if (repeated.has(folder) && isGitHubName) continue;
    const job = title === undefined ? entry.name : folder || title;
    // Two jobs may have one name, but only steps belong together.
    const file = !folder && logs.has(job) ? entry.name : job;
    const naming = !isGitHubName ? 'other' : isOfRun ? 'job' : 'numbered';
    const log: ZipLog = logs.get(file) ?? { file, parts: [], naming };
    log.parts.push(entry);
    logs.set(file, log);
  }
  const step = ({ name }: ZipEntry): number => parsePath(name).number ?? 0;
  for (const { parts } of logs.values()) parts.sort((a, b) => step(a) - step(b));
  return [...logs.values()];
}

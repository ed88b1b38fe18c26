// Tells when two names, or a name and a descriptor, are one file, so that no output replaces an input.
import { type BigIntStats, fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { STDIN, STDOUT } from './descriptors.js';
import { type Settings, UsageError } from './settings.js';

const MOST_LINKS = 40;

/** The number in `/dev/fd/3`, or that of `/dev/stdout` or `/dev/stderr`. */
export function descriptorNamedBy(path: string): number | undefined {
  const [, name, number] = /^\/(?:dev\/std(out|err)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(path) ?? [];
  return name ? ['in', 'out', 'err'].indexOf(name) : number ? Number(number) : undefined;
}

/** Where a file is, or will be once it is made. */
export function followLinks(path: string, linksLeft = MOST_LINKS): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
  }
  const folder = followLinks(dirname(path), linksLeft);
  const name = join(folder, basename(path));
  try {
    const link = readlinkSync(name);
    return linksLeft > 0 ? followLinks(isAbsolute(link) ? link : `${folder}/${link}`, linksLeft - 1) : name;
  } catch {
    return name;
  }
}

/** Equal for one file. Devices and pipes have none, since sharing one destroys nothing. */
function identify(file: string | number): string | undefined {
  let stats: BigIntStats;
  try {
    stats = typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
  } catch {
    if (typeof file === 'number') return undefined;
    return process.platform === 'win32' ? followLinks(file).toLowerCase() : followLinks(file);
  }
  if (!stats.isFile()) return undefined;
  // Some network file systems number no file.
  if (stats.ino === 0n) return typeof file === 'string' ? followLinks(file) : undefined;
  return `${stats.dev}:${stats.ino}`;
}

/** The files that the command reads, or that go test will write, each with what to call it. */
function filesInUse({ command, operands, coverProfile, baseline, timings }: Settings): [string | number, string][] {
  const logs = command !== 'read' && command !== 'history' ? [] : operands.length > 0 ? operands : ['-'];
  const goProfiles = operands.flatMap((operand, at) => {
    const [flag, value = operands[at + 1]] = /^--?(?:test\.)?coverprofile(?:=(.+))?$/s.exec(operand) ?? [];
    return flag ? [value] : [];
  });
  const profiles = [coverProfile, ...goProfiles].filter((path) => path !== undefined);
  return [
    ...logs.map((path): [string | number, string] => [path === '-' ? STDIN : path, 'the input']),
    ...(baseline ? [[baseline, 'the baseline'] as [string, string]] : []),
    ...(timings ? [[timings, 'the timings'] as [string, string]] : []),
    ...profiles.map((path): [string, string] => [path, 'the coverage profile']),
  ];
}

/** Throws if an `--out` would replace a file that is in use, under whatever name. */
export function checkOuts(settings: Settings): void {
  if (settings.outs.length === 0) return;
  const uses = new Map(filesInUse(settings).map(([file, use]) => [identify(file), use]));
  const stdout = identify(STDOUT);
  for (const { path } of settings.outs) {
    if (path === '-') throw new UsageError('--out writes files; choose what goes to stdout with --format');
    const fd = descriptorNamedBy(path);
    const file = identify(fd ?? path);
    if (file === undefined) continue;
    // Writing to a descriptor adds to its file and replaces nothing, so several may share one.
    const use = uses.get(file) ?? (fd === undefined && file === stdout ? 'where stdout goes' : undefined);
    if (use) throw new UsageError(`--out would overwrite ${path}, which is ${use}`);
    if (fd === undefined) uses.set(file, 'named by another --out');
  }
}

import { check, checkOptions } from './check.js';

export const FORMATS = [
  'summary',
  'events',
  'json-seq',
  'text',
  'json',
  'junit',
  'github',
  'markdown',
  'ctrf',
  'bench',
] as const;

/** The formats of docs/formats.md. `html` is not among them: only the command carries the viewer. */
export type FormatName = (typeof FORMATS)[number];

/** A Go module in a repository. */
export interface GoModule {
  /** The module path, as in `go.mod`. */
  path: string;
  /** Its folder, relative to the repository's root; empty or `.` for the root. */
  dir: string;
}

export const SHELLS = ['posix', 'windows'] as const;

/** What a command is quoted for. `windows` suits both cmd and PowerShell. */
export type Shell = (typeof SHELLS)[number];

export const PACKAGE_NAMINGS = ['full', 'relative', 'short'] as const;

/** For `example.com/shop/api/cart`: all of that; `api/cart`, which needs `modules`; or `cart`. */
export type PackageNaming = (typeof PACKAGE_NAMINGS)[number];

export interface FormatOptions {
  /** Colours in `summary` and `github`. */
  color?: boolean | undefined;
  /** How many of the slowest tests to list: none by default in `summary` and `github`, ten in `markdown`. */
  slowest?: number | undefined;
  /** Lists passed and skipped tests in `summary` and `github`. */
  showPassed?: boolean | undefined;
  /** The size budget of `junit`, which 0 lifts, and of `markdown`, which never passes 1 MiB. */
  maxBytes?: number | undefined;
  /** The repository's modules, through which `github`, `junit` and `ctrf` turn file names into paths. */
  modules?: readonly GoModule[] | undefined;
  /** Tells whether the repository has a file, so that a wrong guess at a path is dropped. */
  fileExists?: ((path: string) => boolean) | undefined;
  /** The text of a `-coverprofile` file, for `json-seq`. */
  coverProfile?: string | undefined;
  /** What rerun commands are quoted for; by default `posix`. */
  shell?: Shell | undefined;
  /** The name of `junit`'s root element; by default `go test`. */
  junitName?: string | undefined;
  /** How `junit` names a package in a suite's `name`; by default `full`. */
  junitSuiteName?: PackageNaming | undefined;
  /** How `junit` names a package in a case's `classname`; by default `full`. */
  junitClassName?: PackageNaming | undefined;
  /** Leaves packages without tests out of `junit`. */
  junitHideEmpty?: boolean | undefined;
}

export function checkModules(modules: readonly GoModule[]): void {
  check('modules', modules, 'array');
  for (const module of modules) {
    check("each module's path", module?.path, 'string');
    check("each module's dir", module.dir, 'string');
  }
}

export function checkFormat(name: FormatName, options: FormatOptions): FormatOptions {
  if ((name as string) === 'html') {
    throw new TypeError('gotestlog: html holds the viewer, so only the command writes it: gotestlog --format html');
  }
  check('the format', name, FORMATS);
  const given = checkOptions(options, {
    color: 'boolean',
    slowest: 'count',
    showPassed: 'boolean',
    maxBytes: 'count',
    modules: 'array',
    fileExists: 'function',
    coverProfile: 'string',
    shell: SHELLS,
    junitName: 'string',
    junitSuiteName: PACKAGE_NAMINGS,
    junitClassName: PACKAGE_NAMINGS,
    junitHideEmpty: 'boolean',
  });
  checkModules(given.modules ?? []);
  return given;
}

/* tslint:disable */
/* eslint-disable */

export class CoreConverter {
    free(): void;
    [Symbol.dispose](): void;
    end(succeeded?: boolean | null, elapsed?: number | null): void;
    constructor(_package: string, as_ndjson: boolean);
    setTime(time: string): void;
    /**
     * Converts the first `length` bytes of the input buffer.
     */
    write(length: number): void;
}

/**
 * A finished report, which stays here so that it can be formatted without becoming objects.
 */
export class CoreReport {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    find(json: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    format(name: string, options: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    /**
     * Sends the report without its packages.
     */
    head(host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    packageCount(): number;
    package(position: number, tests: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
}

export class CoreSession {
    free(): void;
    [Symbol.dispose](): void;
    changes(tests: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    /**
     * The limit that the report has passed.
     */
    complaint(): string | undefined;
    cutShort(reason: string): void;
    /**
     * Ends the output of a go command that exited as `failure` describes, or with 0 if that is absent.
     */
    endCommand(failure: string | null | undefined, interrupted: boolean): void;
    endFile(): void;
    endShard(name: string): void;
    endStreams(cover_profile: string): void;
    expectInterruption(): void;
    expectReruns(): void;
    /**
     * Moves what a stream has written to the output buffer.
     */
    expose(stream: number): void;
    finish(): CoreReport;
    /**
     * `report` is `none`, `verdict` or `full`; `streams` lists stream formats, with spaces between.
     */
    constructor(options: any, report: string, streams: string);
    nextFile(name: string): void;
    notes(host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    /**
     * Sends the summary's line for each package that has ended since the last call.
     */
    packageLines(color: boolean, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    progressLine(): string;
    /**
     * Writes one step of the events that wait, and tells whether more do.
     */
    pump(): boolean;
    rerunPlan(host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    snapshot(): CoreReport;
    /**
     * Why the last file could not be read, once.
     */
    takeRefusal(in_archive: boolean): string | undefined;
    /**
     * Reads the first `length` bytes of the input buffer.
     */
    write(length: number): void;
}

/**
 * The address of room for `length` bytes of input.
 */
export function inputAddress(length: number): number;

export function rerunCommand(_package: string, test: string, race: boolean): string;

/**
 * `names` has one name a line.
 */
export function runPatterns(names: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;

export function sourcePaths(_package: string, file: string, options: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;

export function start(): void;

export function textAddress(): number;

export function textLength(): number;

export function wordsAddress(): number;

export function wordsLength(): number;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coreconverter_free: (a: number, b: number) => void;
    readonly __wbg_corereport_free: (a: number, b: number) => void;
    readonly __wbg_coresession_free: (a: number, b: number) => void;
    readonly coreconverter_end: (a: number, b: number, c: number, d: number) => void;
    readonly coreconverter_new: (a: number, b: number, c: number) => number;
    readonly coreconverter_setTime: (a: number, b: number, c: number) => void;
    readonly coreconverter_write: (a: number, b: number) => void;
    readonly corereport_find: (a: number, b: number, c: number, d: any) => [number, number];
    readonly corereport_format: (a: number, b: number, c: number, d: number, e: number, f: any) => [number, number];
    readonly corereport_head: (a: number, b: any) => void;
    readonly corereport_package: (a: number, b: number, c: number, d: number, e: any) => void;
    readonly corereport_packageCount: (a: number) => number;
    readonly coresession_changes: (a: number, b: number, c: number, d: any) => void;
    readonly coresession_complaint: (a: number) => [number, number];
    readonly coresession_cutShort: (a: number, b: number, c: number) => void;
    readonly coresession_endCommand: (a: number, b: number, c: number, d: number) => void;
    readonly coresession_endFile: (a: number) => void;
    readonly coresession_endShard: (a: number, b: number, c: number) => void;
    readonly coresession_endStreams: (a: number, b: number, c: number) => void;
    readonly coresession_expectInterruption: (a: number) => void;
    readonly coresession_expectReruns: (a: number) => void;
    readonly coresession_expose: (a: number, b: number) => void;
    readonly coresession_finish: (a: number) => number;
    readonly coresession_new: (a: any, b: number, c: number, d: number, e: number) => [number, number, number];
    readonly coresession_nextFile: (a: number, b: number, c: number) => void;
    readonly coresession_notes: (a: number, b: any) => void;
    readonly coresession_packageLines: (a: number, b: number, c: any) => void;
    readonly coresession_progressLine: (a: number) => [number, number];
    readonly coresession_pump: (a: number) => number;
    readonly coresession_rerunPlan: (a: number, b: any) => void;
    readonly coresession_snapshot: (a: number) => number;
    readonly coresession_takeRefusal: (a: number, b: number) => [number, number];
    readonly coresession_write: (a: number, b: number) => void;
    readonly inputAddress: (a: number) => number;
    readonly rerunCommand: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly runPatterns: (a: number, b: number, c: any) => void;
    readonly sourcePaths: (a: number, b: number, c: number, d: number, e: number, f: number, g: any) => [number, number];
    readonly start: () => void;
    readonly textAddress: () => number;
    readonly textLength: () => number;
    readonly wordsAddress: () => number;
    readonly wordsLength: () => number;
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __wbindgen_start: () => void;
}

export type SyncInitInput = BufferSource | WebAssembly.Module;

/**
 * Instantiates the given `module`, which can either be bytes or
 * a precompiled `WebAssembly.Module`.
 *
 * @param {{ module: SyncInitInput }} module - Passing `SyncInitInput` directly is deprecated.
 *
 * @returns {InitOutput}
 */
export function initSync(module: { module: SyncInitInput } | SyncInitInput): InitOutput;

/**
 * If `module_or_path` is {RequestInfo} or {URL}, makes a request and
 * for everything else, calls `WebAssembly.instantiate` directly.
 *
 * @param {{ module_or_path: InitInput | Promise<InitInput> }} module_or_path - Passing `InitInput` directly is deprecated.
 *
 * @returns {Promise<InitOutput>}
 */
export default function __wbg_init (module_or_path: { module_or_path: InitInput | Promise<InitInput> } | InitInput | Promise<InitInput>): Promise<InitOutput>;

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
 * Turns one file into the UTF-8 that the core reads.
 */
export class CoreDecoder {
    free(): void;
    [Symbol.dispose](): void;
    decode(chunk: Uint8Array | number[], last: boolean): Uint8Array;
    constructor();
}

export class CoreHistory {
    free(): void;
    [Symbol.dispose](): void;
    add(name: string, report: CoreReport): boolean;
    format(name: any, options: any, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    hasFlakyTests(): boolean;
    constructor();
    skip(name: string, reason: string): void;
}

/**
 * The logs of a session. Its methods know a file by its place in `list`.
 */
export class CoreLogFiles {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    list(host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    takeApart(file: number, first: number, lines: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    withoutPrefixes(file: number, first: number, lines: string): string;
}

/**
 * A finished report, which stays here so that it can be formatted without becoming objects.
 */
export class CoreReport {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    causes(host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    compare(baseline: CoreReport): void;
    find(query: any, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    format(name: any, options: any, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    /**
     * Sends the report without its packages.
     */
    head(host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    packageCount(): number;
    package(position: number, tests: any, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    /**
     * Splits a suite by the times in this report.
     */
    split(packages: string, without_tests: string, count: number, whole: boolean, selection: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    useCheckout(modules: any, files: { readFile(path: string): string | undefined; findFiles(name: string): string }): void;
}

export class CoreSession {
    free(): void;
    [Symbol.dispose](): void;
    changes(tests: any, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    cutShort(reason: string): void;
    /**
     * Ends the output of a go command that exited as `failure` describes, or with 0 if that is absent.
     */
    endCommand(failure: string | null | undefined, interrupted: boolean): void;
    endFile(): void;
    endInput(name: string): void;
    endPackedInput(): void;
    endStreams(cover_profile: string): void;
    expectAllShards(): void;
    expectInterruption(): void;
    expectReruns(): void;
    /**
     * Moves what a stream has written to the output buffer.
     */
    expose(stream: number): void;
    failedTests(): number;
    finish(): CoreReport;
    nameFile(name: string): void;
    /**
     * `report` is `verdict`, `full` or absent; `streams` lists event formats.
     */
    constructor(options: any, report: any, streams: any);
    note(note: string): void;
    notes(host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    /**
     * Sends a line for each test and package that has ended since the last call.
     */
    noticeLines(color: boolean, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    /**
     * The failures that the notices have told of, those of reruns apart.
     */
    noticedFailures(): number;
    progressLine(): string;
    /**
     * Writes one step of the events that wait, and tells whether more do.
     */
    pump(): boolean;
    rerunPlan(round: any, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    runShard(index: number, count: number, split: string, partial: string, is_idle: boolean): void;
    /**
     * Says how go was called, for the report's packages from now on.
     */
    setInvocation(invocation: any): void;
    /**
     * Chooses what `noticeLines` tells of: `packages`, `failures` or `tests`.
     */
    setNoticeLevel(level: any): void;
    /**
     * Tells the time, and sends a line for each test that has run for long. Both numbers are seconds.
     */
    slowLines(now: number, slow_after: number, color: boolean, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;
    snapshot(): CoreReport;
    takeLogFiles(): CoreLogFiles;
    /**
     * Reads the first `length` bytes of the input buffer.
     */
    write(length: number): void;
}

export function diffSigns(text: string): string;

/**
 * The address of room for `length` bytes of input.
 */
export function inputAddress(length: number): number;

/**
 * `spec` is a framework and a focus, both empty for a test of Go's.
 */
export function rerunCommand(_package: string, test: string, spec: any, race: boolean, shuffle_seed: string, invocation: any, shell: any): string;

/**
 * `names` has one name a line.
 */
export function runPatterns(names: string, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;

export function sourcePaths(_package: string, file: string, modules: any, host: { write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }): void;

export function start(): void;

export function textAddress(): number;

export function textLength(): number;

export function wordsAddress(): number;

export function wordsLength(): number;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coreconverter_free: (a: number, b: number) => void;
    readonly __wbg_coredecoder_free: (a: number, b: number) => void;
    readonly __wbg_corehistory_free: (a: number, b: number) => void;
    readonly __wbg_corelogfiles_free: (a: number, b: number) => void;
    readonly __wbg_corereport_free: (a: number, b: number) => void;
    readonly __wbg_coresession_free: (a: number, b: number) => void;
    readonly coreconverter_end: (a: number, b: number, c: number, d: number) => void;
    readonly coreconverter_new: (a: number, b: number, c: number) => number;
    readonly coreconverter_setTime: (a: number, b: number, c: number) => void;
    readonly coreconverter_write: (a: number, b: number) => void;
    readonly coredecoder_decode: (a: number, b: number, c: number, d: number) => [number, number];
    readonly coredecoder_new: () => number;
    readonly corehistory_add: (a: number, b: number, c: number, d: number) => number;
    readonly corehistory_format: (a: number, b: any, c: any, d: any) => [number, number];
    readonly corehistory_hasFlakyTests: (a: number) => number;
    readonly corehistory_new: () => number;
    readonly corehistory_skip: (a: number, b: number, c: number, d: number, e: number) => void;
    readonly corelogfiles_list: (a: number, b: any) => void;
    readonly corelogfiles_takeApart: (a: number, b: number, c: number, d: number, e: number, f: any) => void;
    readonly corelogfiles_withoutPrefixes: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly corereport_causes: (a: number, b: any) => void;
    readonly corereport_compare: (a: number, b: number) => void;
    readonly corereport_find: (a: number, b: any, c: any) => [number, number];
    readonly corereport_format: (a: number, b: any, c: any, d: any) => [number, number];
    readonly corereport_head: (a: number, b: any) => void;
    readonly corereport_package: (a: number, b: number, c: any, d: any) => [number, number];
    readonly corereport_packageCount: (a: number) => number;
    readonly corereport_split: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: any) => void;
    readonly corereport_useCheckout: (a: number, b: any, c: any) => [number, number];
    readonly coresession_changes: (a: number, b: any, c: any) => [number, number];
    readonly coresession_cutShort: (a: number, b: number, c: number) => void;
    readonly coresession_endCommand: (a: number, b: number, c: number, d: number) => void;
    readonly coresession_endFile: (a: number) => [number, number];
    readonly coresession_endInput: (a: number, b: number, c: number) => void;
    readonly coresession_endPackedInput: (a: number) => void;
    readonly coresession_endStreams: (a: number, b: number, c: number) => void;
    readonly coresession_expectAllShards: (a: number) => void;
    readonly coresession_expectInterruption: (a: number) => void;
    readonly coresession_expectReruns: (a: number) => void;
    readonly coresession_expose: (a: number, b: number) => void;
    readonly coresession_failedTests: (a: number) => number;
    readonly coresession_finish: (a: number) => number;
    readonly coresession_nameFile: (a: number, b: number, c: number) => void;
    readonly coresession_new: (a: any, b: any, c: any) => [number, number, number];
    readonly coresession_note: (a: number, b: number, c: number) => void;
    readonly coresession_notes: (a: number, b: any) => void;
    readonly coresession_noticeLines: (a: number, b: number, c: any) => void;
    readonly coresession_noticedFailures: (a: number) => number;
    readonly coresession_progressLine: (a: number) => [number, number];
    readonly coresession_pump: (a: number) => number;
    readonly coresession_rerunPlan: (a: number, b: any, c: any) => [number, number];
    readonly coresession_runShard: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number) => void;
    readonly coresession_setInvocation: (a: number, b: any) => [number, number];
    readonly coresession_setNoticeLevel: (a: number, b: any) => [number, number];
    readonly coresession_slowLines: (a: number, b: number, c: number, d: number, e: any) => void;
    readonly coresession_snapshot: (a: number) => number;
    readonly coresession_takeLogFiles: (a: number) => number;
    readonly coresession_write: (a: number, b: number) => [number, number];
    readonly diffSigns: (a: number, b: number) => [number, number];
    readonly inputAddress: (a: number) => number;
    readonly rerunCommand: (a: number, b: number, c: number, d: number, e: any, f: number, g: number, h: number, i: any, j: any) => [number, number, number, number];
    readonly runPatterns: (a: number, b: number, c: any) => void;
    readonly sourcePaths: (a: number, b: number, c: number, d: number, e: any, f: any) => [number, number];
    readonly start: () => void;
    readonly textAddress: () => number;
    readonly textLength: () => number;
    readonly wordsAddress: () => number;
    readonly wordsLength: () => number;
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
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

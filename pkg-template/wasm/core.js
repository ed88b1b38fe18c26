/* @ts-self-types="./core.d.ts" */

export class CoreConverter {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        CoreConverterFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_coreconverter_free(ptr, 0);
    }
    /**
     * @param {boolean | null} [succeeded]
     * @param {number | null} [elapsed]
     */
    end(succeeded, elapsed) {
        wasm.coreconverter_end(this.__wbg_ptr, isLikeNone(succeeded) ? 0xFFFFFF : succeeded ? 1 : 0, !isLikeNone(elapsed), isLikeNone(elapsed) ? 0 : elapsed);
    }
    /**
     * @param {string} _package
     * @param {boolean} as_ndjson
     */
    constructor(_package, as_ndjson) {
        const val2 = +as_ndjson;
        const ptr0 = passStringToWasm0(_package, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        const ret = wasm.coreconverter_new(ptr0, len0, val2);
        this.__wbg_ptr = ret;
        CoreConverterFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
    /**
     * @param {string} time
     */
    setTime(time) {
        const ptr0 = passStringToWasm0(time, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.coreconverter_setTime(this.__wbg_ptr, ptr0, len0);
    }
    /**
     * Converts the first `length` bytes of the input buffer.
     * @param {number} length
     */
    write(length) {
        wasm.coreconverter_write(this.__wbg_ptr, length);
    }
}
if (Symbol.dispose) CoreConverter.prototype[Symbol.dispose] = CoreConverter.prototype.free;

/**
 * Turns one file into the UTF-8 that the core reads.
 */
export class CoreDecoder {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        CoreDecoderFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_coredecoder_free(ptr, 0);
    }
    /**
     * @param {Uint8Array | number[]} chunk
     * @param {boolean} last
     * @returns {Uint8Array}
     */
    decode(chunk, last) {
        const val2 = +last;
        const ptr0 = passArray8ToWasm0(chunk, wasm.__wbindgen_malloc);
        const len0 = WASM_VECTOR_LEN;
        const ret = wasm.coredecoder_decode(this.__wbg_ptr, ptr0, len0, val2);
        var v3 = getArrayU8FromWasm0(ret[0], ret[1]).slice();
        wasm.__wbindgen_free(ret[0], ret[1] * 1, 1);
        return v3;
    }
    constructor() {
        const ret = wasm.coredecoder_new();
        this.__wbg_ptr = ret;
        CoreDecoderFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
}
if (Symbol.dispose) CoreDecoder.prototype[Symbol.dispose] = CoreDecoder.prototype.free;

export class CoreHistory {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        CoreHistoryFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_corehistory_free(ptr, 0);
    }
    /**
     * @param {string} name
     * @param {CoreReport} report
     * @returns {boolean}
     */
    add(name, report) {
        _assertClass(report, CoreReport);
        const ptr0 = passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        const ret = wasm.corehistory_add(this.__wbg_ptr, ptr0, len0, report.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * @param {any} name
     * @param {any} options
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    format(name, options, host) {
        const ret = wasm.corehistory_format(this.__wbg_ptr, name, options, host);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * @returns {boolean}
     */
    hasFlakyTests() {
        const ret = wasm.corehistory_hasFlakyTests(this.__wbg_ptr);
        return ret !== 0;
    }
    constructor() {
        const ret = wasm.corehistory_new();
        this.__wbg_ptr = ret;
        CoreHistoryFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
    /**
     * @param {string} name
     * @param {string} reason
     */
    skip(name, reason) {
        let ptr0, len0, ptr1, len1;
        try {
            ptr0 = passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len0 = WASM_VECTOR_LEN;
            ptr1 = passStringToWasm0(reason, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len1 = WASM_VECTOR_LEN;
        } catch (e) {
            if (ptr1) { wasm.__wbindgen_free(ptr1, len1 * 1, 1); }
            if (ptr0) { wasm.__wbindgen_free(ptr0, len0 * 1, 1); }
            throw e;
        }
        wasm.corehistory_skip(this.__wbg_ptr, ptr0, len0, ptr1, len1);
    }
}
if (Symbol.dispose) CoreHistory.prototype[Symbol.dispose] = CoreHistory.prototype.free;

/**
 * The logs of a session. Its methods know a file by its place in `list`.
 */
export class CoreLogFiles {
    static __wrap(ptr) {
        const obj = Object.create(CoreLogFiles.prototype);
        obj.__wbg_ptr = ptr;
        CoreLogFilesFinalization.register(obj, obj.__wbg_ptr, obj);
        return obj;
    }
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        CoreLogFilesFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_corelogfiles_free(ptr, 0);
    }
    /**
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    list(host) {
        wasm.corelogfiles_list(this.__wbg_ptr, host);
    }
    /**
     * @param {number} file
     * @param {number} first
     * @param {string} lines
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    takeApart(file, first, lines, host) {
        const val2 = +file;
        const val3 = +first;
        const ptr0 = passStringToWasm0(lines, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.corelogfiles_takeApart(this.__wbg_ptr, val2, val3, ptr0, len0, host);
    }
    /**
     * @param {number} file
     * @param {number} first
     * @param {string} lines
     * @returns {string}
     */
    withoutPrefixes(file, first, lines) {
        let deferred4_0;
        let deferred4_1;
        try {
            const val2 = +file;
            const val3 = +first;
            const ptr0 = passStringToWasm0(lines, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            const len0 = WASM_VECTOR_LEN;
            const ret = wasm.corelogfiles_withoutPrefixes(this.__wbg_ptr, val2, val3, ptr0, len0);
            deferred4_0 = ret[0];
            deferred4_1 = ret[1];
            return getStringFromWasm0(ret[0], ret[1]);
        } finally {
            wasm.__wbindgen_free(deferred4_0, deferred4_1, 1);
        }
    }
}
if (Symbol.dispose) CoreLogFiles.prototype[Symbol.dispose] = CoreLogFiles.prototype.free;

/**
 * A finished report, which stays here so that it can be formatted without becoming objects.
 */
export class CoreReport {
    static __wrap(ptr) {
        const obj = Object.create(CoreReport.prototype);
        obj.__wbg_ptr = ptr;
        CoreReportFinalization.register(obj, obj.__wbg_ptr, obj);
        return obj;
    }
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        CoreReportFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_corereport_free(ptr, 0);
    }
    /**
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    causes(host) {
        wasm.corereport_causes(this.__wbg_ptr, host);
    }
    /**
     * @param {CoreReport} baseline
     */
    compare(baseline) {
        _assertClass(baseline, CoreReport);
        wasm.corereport_compare(this.__wbg_ptr, baseline.__wbg_ptr);
    }
    /**
     * @param {any} query
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    find(query, host) {
        const ret = wasm.corereport_find(this.__wbg_ptr, query, host);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * @param {any} name
     * @param {any} options
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    format(name, options, host) {
        const ret = wasm.corereport_format(this.__wbg_ptr, name, options, host);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * Sends the report without its packages.
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    head(host) {
        wasm.corereport_head(this.__wbg_ptr, host);
    }
    /**
     * @returns {number}
     */
    packageCount() {
        const ret = wasm.corereport_packageCount(this.__wbg_ptr);
        return ret >>> 0;
    }
    /**
     * @param {number} position
     * @param {any} tests
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    package(position, tests, host) {
        const ret = wasm.corereport_package(this.__wbg_ptr, position, tests, host);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * Splits a suite by the times in this report.
     * @param {string} packages
     * @param {string} without_tests
     * @param {number} count
     * @param {boolean} whole
     * @param {string} selection
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    split(packages, without_tests, count, whole, selection, host) {
        const val4 = +count;
        const val5 = +whole;
        let ptr0, len0, ptr1, len1, ptr2, len2;
        try {
            ptr0 = passStringToWasm0(packages, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len0 = WASM_VECTOR_LEN;
            ptr1 = passStringToWasm0(without_tests, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len1 = WASM_VECTOR_LEN;
            ptr2 = passStringToWasm0(selection, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len2 = WASM_VECTOR_LEN;
        } catch (e) {
            if (ptr2) { wasm.__wbindgen_free(ptr2, len2 * 1, 1); }
            if (ptr1) { wasm.__wbindgen_free(ptr1, len1 * 1, 1); }
            if (ptr0) { wasm.__wbindgen_free(ptr0, len0 * 1, 1); }
            throw e;
        }
        wasm.corereport_split(this.__wbg_ptr, ptr0, len0, ptr1, len1, val4, val5, ptr2, len2, host);
    }
    /**
     * @param {any} modules
     * @param {{ readFile(path: string): string | undefined; findFiles(name: string): string }} files
     */
    useCheckout(modules, files) {
        const ret = wasm.corereport_useCheckout(this.__wbg_ptr, modules, files);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
}
if (Symbol.dispose) CoreReport.prototype[Symbol.dispose] = CoreReport.prototype.free;

export class CoreSession {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        CoreSessionFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_coresession_free(ptr, 0);
    }
    /**
     * @param {any} tests
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    changes(tests, host) {
        const ret = wasm.coresession_changes(this.__wbg_ptr, tests, host);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * @param {string} reason
     */
    cutShort(reason) {
        const ptr0 = passStringToWasm0(reason, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.coresession_cutShort(this.__wbg_ptr, ptr0, len0);
    }
    /**
     * Ends the output of a go command that exited as `failure` describes, or with 0 if that is absent.
     * @param {string | null | undefined} failure
     * @param {boolean} interrupted
     */
    endCommand(failure, interrupted) {
        const val2 = +interrupted;
        var ptr0 = isLikeNone(failure) ? 0 : passStringToWasm0(failure, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        var len0 = WASM_VECTOR_LEN;
        wasm.coresession_endCommand(this.__wbg_ptr, ptr0, len0, val2);
    }
    endFile() {
        const ret = wasm.coresession_endFile(this.__wbg_ptr);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * @param {string} name
     */
    endInput(name) {
        const ptr0 = passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.coresession_endInput(this.__wbg_ptr, ptr0, len0);
    }
    endPackedInput() {
        wasm.coresession_endPackedInput(this.__wbg_ptr);
    }
    /**
     * @param {string} cover_profile
     */
    endStreams(cover_profile) {
        const ptr0 = passStringToWasm0(cover_profile, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.coresession_endStreams(this.__wbg_ptr, ptr0, len0);
    }
    expectAllShards() {
        wasm.coresession_expectAllShards(this.__wbg_ptr);
    }
    expectInterruption() {
        wasm.coresession_expectInterruption(this.__wbg_ptr);
    }
    expectReruns() {
        wasm.coresession_expectReruns(this.__wbg_ptr);
    }
    /**
     * Moves what a stream has written to the output buffer.
     * @param {number} stream
     */
    expose(stream) {
        wasm.coresession_expose(this.__wbg_ptr, stream);
    }
    /**
     * @returns {number}
     */
    failedTests() {
        const ret = wasm.coresession_failedTests(this.__wbg_ptr);
        return ret >>> 0;
    }
    /**
     * @returns {CoreReport}
     */
    finish() {
        const ret = wasm.coresession_finish(this.__wbg_ptr);
        return CoreReport.__wrap(ret);
    }
    /**
     * @param {string} name
     */
    nameFile(name) {
        const ptr0 = passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.coresession_nameFile(this.__wbg_ptr, ptr0, len0);
    }
    /**
     * `report` is `verdict`, `full` or absent; `streams` lists event formats.
     * @param {any} options
     * @param {any} report
     * @param {any} streams
     */
    constructor(options, report, streams) {
        const ret = wasm.coresession_new(options, report, streams);
        if (ret[2]) {
            throw takeFromExternrefTable0(ret[1]);
        }
        this.__wbg_ptr = ret[0];
        CoreSessionFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
    /**
     * @param {string} note
     */
    note(note) {
        const ptr0 = passStringToWasm0(note, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.coresession_note(this.__wbg_ptr, ptr0, len0);
    }
    /**
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    notes(host) {
        wasm.coresession_notes(this.__wbg_ptr, host);
    }
    /**
     * Sends a line for each test and package that has ended since the last call.
     * @param {boolean} color
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    noticeLines(color, host) {
        wasm.coresession_noticeLines(this.__wbg_ptr, color, host);
    }
    /**
     * The failures that the notices have told of, those of reruns apart.
     * @returns {number}
     */
    noticedFailures() {
        const ret = wasm.coresession_noticedFailures(this.__wbg_ptr);
        return ret >>> 0;
    }
    /**
     * @returns {string}
     */
    progressLine() {
        let deferred1_0;
        let deferred1_1;
        try {
            const ret = wasm.coresession_progressLine(this.__wbg_ptr);
            deferred1_0 = ret[0];
            deferred1_1 = ret[1];
            return getStringFromWasm0(ret[0], ret[1]);
        } finally {
            wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
        }
    }
    /**
     * Writes one step of the events that wait, and tells whether more do.
     * @returns {boolean}
     */
    pump() {
        const ret = wasm.coresession_pump(this.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * @param {any} round
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    rerunPlan(round, host) {
        const ret = wasm.coresession_rerunPlan(this.__wbg_ptr, round, host);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * @param {number} index
     * @param {number} count
     * @param {string} split
     * @param {string} partial
     * @param {boolean} is_idle
     */
    runShard(index, count, split, partial, is_idle) {
        const val3 = +index;
        const val4 = +count;
        const val5 = +is_idle;
        let ptr0, len0, ptr1, len1;
        try {
            ptr0 = passStringToWasm0(split, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len0 = WASM_VECTOR_LEN;
            ptr1 = passStringToWasm0(partial, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len1 = WASM_VECTOR_LEN;
        } catch (e) {
            if (ptr1) { wasm.__wbindgen_free(ptr1, len1 * 1, 1); }
            if (ptr0) { wasm.__wbindgen_free(ptr0, len0 * 1, 1); }
            throw e;
        }
        wasm.coresession_runShard(this.__wbg_ptr, val3, val4, ptr0, len0, ptr1, len1, val5);
    }
    /**
     * Says how go was called, for the report's packages from now on.
     * @param {any} invocation
     */
    setInvocation(invocation) {
        const ret = wasm.coresession_setInvocation(this.__wbg_ptr, invocation);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * Chooses what `noticeLines` tells of: `packages`, `failures` or `tests`.
     * @param {any} level
     */
    setNoticeLevel(level) {
        const ret = wasm.coresession_setNoticeLevel(this.__wbg_ptr, level);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
    /**
     * Tells the time, and sends a line for each test that has run for long. Both numbers are seconds.
     * @param {number} now
     * @param {number} slow_after
     * @param {boolean} color
     * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
     */
    slowLines(now, slow_after, color, host) {
        wasm.coresession_slowLines(this.__wbg_ptr, now, slow_after, color, host);
    }
    /**
     * @returns {CoreReport}
     */
    snapshot() {
        const ret = wasm.coresession_snapshot(this.__wbg_ptr);
        return CoreReport.__wrap(ret);
    }
    /**
     * @returns {CoreLogFiles}
     */
    takeLogFiles() {
        const ret = wasm.coresession_takeLogFiles(this.__wbg_ptr);
        return CoreLogFiles.__wrap(ret);
    }
    /**
     * Reads the first `length` bytes of the input buffer.
     * @param {number} length
     */
    write(length) {
        const ret = wasm.coresession_write(this.__wbg_ptr, length);
        if (ret[1]) {
            throw takeFromExternrefTable0(ret[0]);
        }
    }
}
if (Symbol.dispose) CoreSession.prototype[Symbol.dispose] = CoreSession.prototype.free;

/**
 * @param {string} text
 * @returns {string}
 */
export function diffSigns(text) {
    let deferred2_0;
    let deferred2_1;
    try {
        const ptr0 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        const ret = wasm.diffSigns(ptr0, len0);
        deferred2_0 = ret[0];
        deferred2_1 = ret[1];
        return getStringFromWasm0(ret[0], ret[1]);
    } finally {
        wasm.__wbindgen_free(deferred2_0, deferred2_1, 1);
    }
}

/**
 * The address of room for `length` bytes of input.
 * @param {number} length
 * @returns {number}
 */
export function inputAddress(length) {
    const ret = wasm.inputAddress(length);
    return ret >>> 0;
}

/**
 * `spec` is a framework and a focus, both empty for a test of Go's.
 * @param {string} _package
 * @param {string} test
 * @param {any} spec
 * @param {boolean} race
 * @param {string} shuffle_seed
 * @param {any} invocation
 * @param {any} shell
 * @returns {string}
 */
export function rerunCommand(_package, test, spec, race, shuffle_seed, invocation, shell) {
    let deferred6_0;
    let deferred6_1;
    try {
        const val4 = +race;
        let ptr0, len0, ptr1, len1, ptr2, len2;
        try {
            ptr0 = passStringToWasm0(_package, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len0 = WASM_VECTOR_LEN;
            ptr1 = passStringToWasm0(test, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len1 = WASM_VECTOR_LEN;
            ptr2 = passStringToWasm0(shuffle_seed, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            len2 = WASM_VECTOR_LEN;
        } catch (e) {
            if (ptr2) { wasm.__wbindgen_free(ptr2, len2 * 1, 1); }
            if (ptr1) { wasm.__wbindgen_free(ptr1, len1 * 1, 1); }
            if (ptr0) { wasm.__wbindgen_free(ptr0, len0 * 1, 1); }
            throw e;
        }
        const ret = wasm.rerunCommand(ptr0, len0, ptr1, len1, spec, val4, ptr2, len2, invocation, shell);
        var ptr5 = ret[0];
        var len5 = ret[1];
        if (ret[3]) {
            ptr5 = 0; len5 = 0;
            throw takeFromExternrefTable0(ret[2]);
        }
        deferred6_0 = ptr5;
        deferred6_1 = len5;
        return getStringFromWasm0(ptr5, len5);
    } finally {
        wasm.__wbindgen_free(deferred6_0, deferred6_1, 1);
    }
}

/**
 * `names` has one name a line.
 * @param {string} names
 * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
 */
export function runPatterns(names, host) {
    const ptr0 = passStringToWasm0(names, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
    const len0 = WASM_VECTOR_LEN;
    wasm.runPatterns(ptr0, len0, host);
}

/**
 * @param {string} _package
 * @param {string} file
 * @param {any} modules
 * @param {{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }} host
 */
export function sourcePaths(_package, file, modules, host) {
    let ptr0, len0, ptr1, len1;
    try {
        ptr0 = passStringToWasm0(_package, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len0 = WASM_VECTOR_LEN;
        ptr1 = passStringToWasm0(file, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len1 = WASM_VECTOR_LEN;
    } catch (e) {
        if (ptr1) { wasm.__wbindgen_free(ptr1, len1 * 1, 1); }
        if (ptr0) { wasm.__wbindgen_free(ptr0, len0 * 1, 1); }
        throw e;
    }
    const ret = wasm.sourcePaths(ptr0, len0, ptr1, len1, modules, host);
    if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
    }
}

export function start() {
    wasm.start();
}

/**
 * @returns {number}
 */
export function textAddress() {
    const ret = wasm.textAddress();
    return ret >>> 0;
}

/**
 * @returns {number}
 */
export function textLength() {
    const ret = wasm.textLength();
    return ret >>> 0;
}

/**
 * @returns {number}
 */
export function wordsAddress() {
    const ret = wasm.wordsAddress();
    return ret >>> 0;
}

/**
 * @returns {number}
 */
export function wordsLength() {
    const ret = wasm.wordsLength();
    return ret >>> 0;
}
function __wbg_get_imports() {
    const import0 = {
        __proto__: null,
        __wbg_Error_208446807d0d1e30: function(arg0, arg1) {
            const ret = Error(getStringFromWasm0(arg0, arg1));
            return ret;
        },
        __wbg_Number_ff192a72a0dcdf6d: function(arg0) {
            const ret = Number(arg0);
            return ret;
        },
        __wbg___wbindgen_bigint_get_as_i64_11da4b52cd0aedef: function(arg0, arg1) {
            const v = arg1;
            const ret = typeof(v) === 'bigint' ? v : undefined;
            getDataViewMemory0().setBigInt64((arg0 >>> 0) + 8 * 1, isLikeNone(ret) ? BigInt(0) : ret, true);
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, !isLikeNone(ret), true);
        },
        __wbg___wbindgen_boolean_get_4f1baf9a00be3c74: function(arg0) {
            const v = arg0;
            const ret = typeof(v) === 'boolean' ? v : undefined;
            return isLikeNone(ret) ? 0xFFFFFF : ret ? 1 : 0;
        },
        __wbg___wbindgen_debug_string_f249a2a76caa9a55: function(arg0, arg1) {
            const ret = debugString(arg1);
            const ptr1 = passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            const len1 = WASM_VECTOR_LEN;
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
        },
        __wbg___wbindgen_in_3f58a9d3b3a7eed2: function(arg0, arg1) {
            const ret = arg0 in arg1;
            return ret;
        },
        __wbg___wbindgen_is_bigint_5fa10641e039d3ef: function(arg0) {
            const ret = typeof(arg0) === 'bigint';
            return ret;
        },
        __wbg___wbindgen_is_function_741ff2bb612836f5: function(arg0) {
            const ret = typeof(arg0) === 'function';
            return ret;
        },
        __wbg___wbindgen_is_object_8b968c3ab8e96595: function(arg0) {
            const val = arg0;
            const ret = typeof(val) === 'object' && val !== null;
            return ret;
        },
        __wbg___wbindgen_is_string_fc456fee5d3317de: function(arg0) {
            const ret = typeof(arg0) === 'string';
            return ret;
        },
        __wbg___wbindgen_is_undefined_be5b34249ff1fc15: function(arg0) {
            const ret = arg0 === undefined;
            return ret;
        },
        __wbg___wbindgen_jsval_eq_38d7bfbe4cc84039: function(arg0, arg1) {
            const ret = arg0 === arg1;
            return ret;
        },
        __wbg___wbindgen_jsval_loose_eq_b2f214e2e4b30e36: function(arg0, arg1) {
            const ret = arg0 == arg1;
            return ret;
        },
        __wbg___wbindgen_number_get_934b640d0889af78: function(arg0, arg1) {
            const obj = arg1;
            const ret = typeof(obj) === 'number' ? obj : undefined;
            getDataViewMemory0().setFloat64((arg0 >>> 0) + 8 * 1, isLikeNone(ret) ? 0 : ret, true);
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, !isLikeNone(ret), true);
        },
        __wbg___wbindgen_string_get_7ce8eee7fd327545: function(arg0, arg1) {
            const obj = arg1;
            const ret = typeof(obj) === 'string' ? obj : undefined;
            var ptr1 = isLikeNone(ret) ? 0 : passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            var len1 = WASM_VECTOR_LEN;
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
        },
        __wbg___wbindgen_throw_4c88d8bf264fd984: function(arg0, arg1) {
            throw new Error(getStringFromWasm0(arg0, arg1));
        },
        __wbg_call_40b008ba32f73991: function() { return handleError(function (arg0, arg1) {
            const ret = arg0.call(arg1);
            return ret;
        }, arguments); },
        __wbg_done_57e08d0be6e30c02: function(arg0) {
            const ret = arg0.done;
            return ret;
        },
        __wbg_entries_7bb1459bd9b5c2b9: function(arg0) {
            const ret = Object.entries(arg0);
            return ret;
        },
        __wbg_error_757e9472f8410341: function(arg0, arg1) {
            let deferred0_0;
            let deferred0_1;
            try {
                deferred0_0 = arg0;
                deferred0_1 = arg1;
                console.error(getStringFromWasm0(arg0, arg1));
            } finally {
                wasm.__wbindgen_free(deferred0_0, deferred0_1, 1);
            }
        },
        __wbg_findFiles_3217eac94d498506: function(arg0, arg1, arg2, arg3) {
            const ret = arg1.findFiles(getStringFromWasm0(arg2, arg3));
            const ptr1 = passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            const len1 = WASM_VECTOR_LEN;
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
        },
        __wbg_get_635eea311fa1a291: function() { return handleError(function (arg0, arg1) {
            const ret = Reflect.get(arg0, arg1);
            return ret;
        }, arguments); },
        __wbg_get_d7176cfb76d71114: function(arg0, arg1) {
            const ret = arg0[arg1 >>> 0];
            return ret;
        },
        __wbg_get_unchecked_e6325ad374eff861: function(arg0, arg1) {
            const ret = arg0[arg1 >>> 0];
            return ret;
        },
        __wbg_get_with_ref_key_fc601247060b7204: function(arg0, arg1) {
            const ret = arg0[arg1];
            return ret;
        },
        __wbg_hasFile_dea65adfcc430949: function(arg0, arg1, arg2) {
            const ret = arg0.hasFile(getStringFromWasm0(arg1, arg2));
            return isLikeNone(ret) ? 0xFFFFFF : ret ? 1 : 0;
        },
        __wbg_instanceof_ArrayBuffer_12cdaa4161423e6b: function(arg0) {
            let result;
            try {
                result = arg0 instanceof ArrayBuffer;
            } catch (_) {
                result = false;
            }
            const ret = result;
            return ret;
        },
        __wbg_instanceof_Uint8Array_d7aeb0dcb3108fea: function(arg0) {
            let result;
            try {
                result = arg0 instanceof Uint8Array;
            } catch (_) {
                result = false;
            }
            const ret = result;
            return ret;
        },
        __wbg_isArray_bcf1376d0d732d08: function(arg0) {
            const ret = Array.isArray(arg0);
            return ret;
        },
        __wbg_isSafeInteger_1a35ba4d31e71d38: function(arg0) {
            const ret = Number.isSafeInteger(arg0);
            return ret;
        },
        __wbg_iterator_e4c5e8f68ada7b58: function() {
            const ret = Symbol.iterator;
            return ret;
        },
        __wbg_length_186163212ffe79c3: function(arg0) {
            const ret = arg0.length;
            return ret;
        },
        __wbg_length_b03a0fabb109b1e9: function(arg0) {
            const ret = arg0.length;
            return ret;
        },
        __wbg_new_13de428334042d26: function(arg0) {
            const ret = new Uint8Array(arg0);
            return ret;
        },
        __wbg_new_787b9fb330d55d78: function(arg0, arg1) {
            const ret = new Error(getStringFromWasm0(arg0, arg1));
            return ret;
        },
        __wbg_new_bb74001155cb8ca8: function() {
            const ret = new Error();
            return ret;
        },
        __wbg_next_178c1651c11432b3: function(arg0) {
            const ret = arg0.next;
            return ret;
        },
        __wbg_next_af5ac6a08bb0a717: function() { return handleError(function (arg0) {
            const ret = arg0.next();
            return ret;
        }, arguments); },
        __wbg_prototypesetcall_13162965d1fe7aa3: function(arg0, arg1, arg2) {
            Uint8Array.prototype.set.call(getArrayU8FromWasm0(arg0, arg1), arg2);
        },
        __wbg_readFile_666726a8bfcd949d: function(arg0, arg1, arg2, arg3) {
            const ret = arg1.readFile(getStringFromWasm0(arg2, arg3));
            var ptr1 = isLikeNone(ret) ? 0 : passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            var len1 = WASM_VECTOR_LEN;
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
        },
        __wbg_set_name_822e3903f3184979: function(arg0, arg1, arg2) {
            arg0.name = getStringFromWasm0(arg1, arg2);
        },
        __wbg_stack_575c4e0918581b9c: function(arg0, arg1) {
            const ret = arg1.stack;
            const ptr1 = passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
            const len1 = WASM_VECTOR_LEN;
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
            getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
        },
        __wbg_value_e0f328965e184931: function(arg0) {
            const ret = arg0.value;
            return ret;
        },
        __wbg_write_17be8c052ab6d836: function(arg0, arg1) {
            arg0.write(arg1);
        },
        __wbindgen_generic_0000000000000001: function(arg0, arg1) {
            // Cast intrinsic for `Ref(Slice(U8)) -> NamedExternref("Uint8Array")`.
            const ret = getArrayU8FromWasm0(arg0, arg1);
            return ret;
        },
        __wbindgen_generic_0000000000000002: function(arg0, arg1) {
            // Cast intrinsic for `Ref(String) -> Externref`.
            const ret = getStringFromWasm0(arg0, arg1);
            return ret;
        },
        __wbindgen_generic_0000000000000003: function(arg0) {
            // Cast intrinsic for `U64 -> Externref`.
            const ret = BigInt.asUintN(64, arg0);
            return ret;
        },
        __wbindgen_init_externref_table: function() {
            const table = wasm.__wbindgen_externrefs;
            table.set(0, undefined);
            table.set(1024, undefined);
            table.set(1025, null);
            table.set(1026, true);
            table.set(1027, false);
        },
    };
    return {
        __proto__: null,
        "./core_bg.js": import0,
    };
}

const CoreConverterFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_coreconverter_free(ptr, 1));
const CoreDecoderFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_coredecoder_free(ptr, 1));
const CoreHistoryFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_corehistory_free(ptr, 1));
const CoreLogFilesFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_corelogfiles_free(ptr, 1));
const CoreReportFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_corereport_free(ptr, 1));
const CoreSessionFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_coresession_free(ptr, 1));

function addToExternrefTable0(obj) {
    const idx = wasm.__externref_table_alloc();
    wasm.__wbindgen_externrefs.set(idx, obj);
    return idx;
}

function _assertClass(instance, klass) {
    if (!(instance instanceof klass)) {
        throw new Error(`expected instance of ${klass.name}`);
    }
}

function debugString(val) {
    switch (typeof val) {
        // primitive types
        case 'number':
        case 'boolean':
        case 'undefined':
        return `${val}`;
        case 'string':
        return JSON.stringify(val);
        case 'bigint':
        return `${val}n`;
        case 'symbol':
        return val.description !== undefined
            ? `Symbol(${val.description})`
            : 'Symbol';
        case 'function':
        return typeof val.name === 'string' && val.name !== ''
            ? `Function(${val.name})`
            : 'Function';
        case 'object': {
            if (val === null) {
                return 'null';
            }
            // objects
            if (Array.isArray(val)) {
                return '[' + Array.from(val, debugString).join(', ') + ']';
            }
            // errors
            if (val instanceof Error) {
                return `${val.name}: ${val.message}\n${val.stack}`;
            }

            const toStringOutput = toString.call(val);
            // Test for built-in
            const className = /\[object ([^\]]+)\]/.exec(toStringOutput)?.[1];

            // Failed to match the standard '[object ClassName]'
            if (className === undefined) {
                return toStringOutput;
            }
            if (className === 'Object') {
                // we're a user defined class or Object
                // JSON.stringify avoids problems with cycles, and is generally much
                // easier than looping through ownProperties of `val`.
                try {
                    return 'Object(' + JSON.stringify(val) + ')';
                } catch (_) {
                    return 'Object';
                }
            }
            // TODO we could test for more things here, like `Set`s and `Map`s.
            return className;
        }
        // Per MDN: 'This list of values is exhaustive.'
        // https://developer.mozilla.org/en-US/docs/Web/JavaScript/Reference/Operators/typeof#description
    }
}

function getArrayU8FromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return getUint8ArrayMemory0().subarray(ptr / 1, ptr / 1 + len);
}

let cachedDataViewMemory0 = null;
function getDataViewMemory0() {
    if (cachedDataViewMemory0 === null || cachedDataViewMemory0.buffer.detached === true || (cachedDataViewMemory0.buffer.detached === undefined && cachedDataViewMemory0.buffer !== wasm.memory.buffer)) {
        cachedDataViewMemory0 = new DataView(wasm.memory.buffer);
    }
    return cachedDataViewMemory0;
}

function getStringFromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return decodeText(getUint8ArrayMemory0().subarray(ptr, ptr + len));
}

let cachedUint8ArrayMemory0 = null;
function getUint8ArrayMemory0() {
    if (cachedUint8ArrayMemory0 === null || cachedUint8ArrayMemory0.byteLength === 0) {
        cachedUint8ArrayMemory0 = new Uint8Array(wasm.memory.buffer);
    }
    return cachedUint8ArrayMemory0;
}

function handleError(f, args) {
    try {
        return f.apply(this, args);
    } catch (e) {
        const idx = addToExternrefTable0(e);
        wasm.__wbindgen_exn_store(idx);
    }
}

function isLikeNone(x) {
    return x === undefined || x === null;
}

function passArray8ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length * 1, 1) >>> 0;
    getUint8ArrayMemory0().set(arg, ptr / 1);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
}

function passStringToWasm0(arg, malloc, realloc) {
    if (realloc === undefined) {
        const buf = cachedTextEncoder.encode(arg);
        const ptr = malloc(buf.length, 1) >>> 0;
        getUint8ArrayMemory0().subarray(ptr, ptr + buf.length).set(buf);
        WASM_VECTOR_LEN = buf.length;
        return ptr;
    }

    let len = arg.length;
    let ptr = malloc(len, 1) >>> 0;

    const mem = getUint8ArrayMemory0();

    let offset = 0;

    for (; offset < len; offset++) {
        const code = arg.charCodeAt(offset);
        if (code > 0x7F) break;
        mem[ptr + offset] = code;
    }
    if (offset !== len) {
        if (offset !== 0) {
            arg = arg.slice(offset);
        }
        ptr = realloc(ptr, len, len = offset + arg.length * 3, 1) >>> 0;
        const view = getUint8ArrayMemory0().subarray(ptr + offset, ptr + len);
        const ret = cachedTextEncoder.encodeInto(arg, view);

        offset += ret.written;
        ptr = realloc(ptr, len, offset, 1) >>> 0;
    }

    WASM_VECTOR_LEN = offset;
    return ptr;
}

function takeFromExternrefTable0(idx) {
    const value = wasm.__wbindgen_externrefs.get(idx);
    wasm.__externref_table_dealloc(idx);
    return value;
}

let cachedTextDecoder = new TextDecoder('utf-8', { ignoreBOM: true });
cachedTextDecoder.decode();
const MAX_SAFARI_DECODE_BYTES = 2146435072;
let numBytesDecoded = 0;
function decodeText(bytes) {
    numBytesDecoded += bytes.length;
    if (numBytesDecoded >= MAX_SAFARI_DECODE_BYTES) {
        cachedTextDecoder = new TextDecoder('utf-8', { ignoreBOM: true });
        cachedTextDecoder.decode();
        numBytesDecoded = bytes.length;
    }
    return cachedTextDecoder.decode(bytes);
}

const cachedTextEncoder = new TextEncoder();

if (!('encodeInto' in cachedTextEncoder)) {
    cachedTextEncoder.encodeInto = function (arg, view) {
        const buf = cachedTextEncoder.encode(arg);
        view.set(buf);
        return {
            read: arg.length,
            written: buf.length
        };
    };
}

let WASM_VECTOR_LEN = 0;

let wasmModule, wasmInstance, wasm;
function __wbg_finalize_init(instance, module) {
    wasmInstance = instance;
    wasm = instance.exports;
    wasmModule = module;
    cachedDataViewMemory0 = null;
    cachedUint8ArrayMemory0 = null;
    wasm.__wbindgen_start();
    return wasm;
}

async function __wbg_load(module, imports) {
    if (typeof Response === 'function' && module instanceof Response) {
        if (!module.ok) {
            throw new Error(`failed to fetch Wasm: ${module.status} ${module.statusText} fetching '${module.url}'`);
        }

        if (typeof WebAssembly.instantiateStreaming === 'function') {
            try {
                return await WebAssembly.instantiateStreaming(module, imports);
            } catch (e) {
                const validResponse = expectedResponseType(module.type);

                if (validResponse && module.headers.get('Content-Type') !== 'application/wasm') {
                    console.warn("`WebAssembly.instantiateStreaming` failed because your server does not serve Wasm with `application/wasm` MIME type. Falling back to `WebAssembly.instantiate` which is slower. Original error:\n", e);

                } else { throw e; }
            }
        }

        const bytes = await module.arrayBuffer();
        return await WebAssembly.instantiate(bytes, imports);
    } else {
        const instance = await WebAssembly.instantiate(module, imports);

        if (instance instanceof WebAssembly.Instance) {
            return { instance, module };
        } else {
            return instance;
        }
    }

    function expectedResponseType(type) {
        switch (type) {
            case 'basic': case 'cors': case 'default': return true;
        }
        return false;
    }
}

function initSync(module) {
    if (wasm !== undefined) return wasm;


    if (module !== undefined) {
        if (Object.getPrototypeOf(module) === Object.prototype) {
            ({module} = module)
        } else {
            console.warn('using deprecated parameters for `initSync()`; pass a single object instead')
        }
    }

    const imports = __wbg_get_imports();
    if (!(module instanceof WebAssembly.Module)) {
        module = new WebAssembly.Module(module);
    }
    const instance = new WebAssembly.Instance(module, imports);
    return __wbg_finalize_init(instance, module);
}

let __wbg_init_promise;
async function __wbg_init(module_or_path) {
    if (wasm !== undefined) return wasm;
    if (__wbg_init_promise === undefined) {
        __wbg_init_promise = __wbg_init_once(module_or_path);
        __wbg_init_promise.catch(() => { __wbg_init_promise = undefined; });
    }
    return __wbg_init_promise;
}

async function __wbg_init_once(module_or_path) {

    if (module_or_path !== undefined) {
        if (Object.getPrototypeOf(module_or_path) === Object.prototype) {
            ({module_or_path} = module_or_path)
        } else {
            console.warn('using deprecated parameters for the initialization function; pass a single object instead')
        }
    }


    const imports = __wbg_get_imports();

    if (typeof module_or_path === 'string' || (typeof Request === 'function' && module_or_path instanceof Request) || (typeof URL === 'function' && module_or_path instanceof URL)) {
        module_or_path = fetch(module_or_path);
    }

    const { instance, module } = await __wbg_load(await module_or_path, imports);

    return __wbg_finalize_init(instance, module);
}

export { initSync, __wbg_init as default };

// The types of `gotestlog/gotestlog.wasm`.

/** What hosts such as Cloudflare Workers give for an imported wasm file: a `WebAssembly.Module`, for `init`. */
declare const compiled: object;
export default compiled;

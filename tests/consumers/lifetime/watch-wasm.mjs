// Records what is asked of WebAssembly. Import it before the package.
export const calls = [];

for (const name of ['Module', 'Instance', 'compile', 'compileStreaming', 'instantiate', 'instantiateStreaming']) {
  const note = (result) => {
    calls.push({ name, result });
    return result;
  };
  WebAssembly[name] = new Proxy(WebAssembly[name], {
    apply: (...args) => note(Reflect.apply(...args)),
    construct: (target, args) => note(Reflect.construct(target, args)),
  });
}

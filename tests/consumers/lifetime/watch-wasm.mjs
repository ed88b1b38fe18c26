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

export function wasmBytes() {
  const instances = calls.filter(({ name }) => name === 'Instance');
  if (instances.length !== 1) throw new Error(`there are ${instances.length} instances`);
  return instances[0].result.exports.memory.buffer.byteLength;
}

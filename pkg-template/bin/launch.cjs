// Starts one of the commands. CommonJS starts faster than an ES module.
const NO_GUARD_REGIONS = '--disable-wasm-trap-handler';

/** Node reserves 10 GB of addresses for any wasm memory, unless it is given that flag. `ulimit -v` may forbid it. */
function needsRestart() {
  if (process.platform === 'win32' || process.execArgv.includes(NO_GUARD_REGIONS)) return false;
  try {
    new WebAssembly.Memory({ initial: 1 });
    return false;
  } catch {
    return process.allowedNodeEnvironmentFlags.has(NO_GUARD_REGIONS);
  }
}

/** @returns {Promise<number>} */
function restart() {
  const args = [NO_GUARD_REGIONS, ...process.execArgv, ...process.argv.slice(1)];
  const child = require('node:child_process').spawn(process.execPath, args, { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) => child.on('exit', (code) => resolve(code ?? 2)));
}

/**
 * @param {string} name
 * @param {(args: string[]) => Promise<number>} main
 */
module.exports = function launch(name, main) {
  // A runtime that loses a pipe or an event runs out of work and exits. That must not look like success.
  const onEarlyExit = () => console.error(`${name}: the runtime stopped before the work was done`);
  process.exitCode = 2;
  process.once('beforeExit', onEarlyExit);
  (needsRestart() ? restart() : main(process.argv.slice(2))).then((status) => {
    process.off('beforeExit', onEarlyExit);
    process.exitCode = status;
  });
};

// Talks to a running gotestlog, through pipes or in a pseudo-terminal.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { ensureProgram } from '../../scripts/tools.mjs';
import { go } from './go.mjs';
import { bin, cleanEnv } from './run.mjs';

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Stdout and stderr come as one text. The command is stopped when the test `t` ends. */
export function dialogue(t, args, { cwd, env, terminal = false }) {
  const line = `exec ${[process.execPath, bin('gotestlog'), ...args].map(quoted).join(' ')} 2>&1`;
  const options = { cwd, env: cleanEnv({ ...go.env, TERM: 'xterm', SHELL: '/bin/sh', ...env }) };
  const child = terminal
    ? spawn(ensureProgram(['script'], 'bsdutils', 'the script command'), ['-qefc', line, '/dev/null'], options)
    : spawn('sh', ['-c', line], options);
  let printed = '';
  let readTo = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => {
    printed += text;
  });
  const text = () => stripVTControlCharacters(printed).replaceAll('\r\n', '\n');
  const exit = once(child, 'close').then(([status]) => status);
  t.after(() => child.kill() && exit);
  return {
    child,
    exit,
    text,
    type: (keys) => child.stdin.write(keys),
    /** Waits for `pattern`, and returns what has been printed since the last call, up to the end of the match. */
    async until(pattern) {
      for (let hasEnded = false; ; ) {
        const match = pattern.exec(text().slice(readTo));
        if (match) {
          readTo += match.index + match[0].length;
          return match.input.slice(0, match.index + match[0].length);
        }
        if (hasEnded) throw new Error(`ended before printing ${pattern}\n${text()}`);
        hasEnded = await Promise.race([once(child.stdout, 'data').then(() => false), exit.then(() => true)]);
      }
    },
  };
}

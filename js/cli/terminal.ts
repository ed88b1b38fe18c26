// What depends on whether a person is watching: colour, and a line of progress.
import { fstatSync, statSync } from 'node:fs';
import { STDERR, STDOUT, writeAll } from './descriptors.js';

/** Short work shows no progress, and longer work redraws no more often than this. */
const QUIET_MS = 400;
const REDRAW_MS = 100;

export function isTerminal(fd: number): boolean {
  try {
    // Loading node:tty takes time, so the cheap questions come first.
    const stats = fstatSync(fd);
    const isNull = (): boolean => process.platform !== 'win32' && stats.rdev === statSync('/dev/null').rdev;
    return stats.isCharacterDevice() && !isNull() && require('node:tty').isatty(fd);
  } catch {
    return false;
  }
}

export function usesColor(when: string): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (when !== 'auto') return when === 'always';
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isTerminal(STDOUT);
}

/** Writes a message to stderr. It may quote a file's name or a log, so its control characters are spelled out. */
export function complain(message: string): void {
  const spelled = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  writeAll(STDERR, `gotestlog: ${message.replace(/^gotestlog: /, '').replace(/[^\P{Cc}\n\t]/gu, spelled)}\n`);
}

export class StatusLine {
  readonly #isShown = process.env.TERM !== 'dumb' && isTerminal(STDERR);
  #nextAt = Date.now() + QUIET_MS;
  #isDrawn = false;

  update(text: () => string): void {
    if (!this.#isShown || Date.now() < this.#nextAt) return;
    this.#nextAt = Date.now() + REDRAW_MS;
    // Wrapping is turned off meanwhile, since a line that wraps cannot be redrawn.
    writeAll(STDERR, `\r\x1b[?7l${text().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K\x1b[?7h`);
    this.#isDrawn = true;
  }

  clear(): void {
    if (this.#isDrawn) writeAll(STDERR, '\r\x1b[K');
    this.#isDrawn = false;
  }
}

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

function draw(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    // The terminal has hung up, or the disk is full. The reports and the exit status still matter.
  }
}

/**
 * Control characters, and the start of what a CI runner would obey: `::error::` after any spaces, and `##[error]`,
 * `##vso[...]` or `##teamcity[...]` anywhere.
 */
const LIVE_CHARACTERS = /[^\P{Cc}\n\t]|:(?=:)(?<=^\s*:)|\[(?<=##(?:vso|teamcity)?\[)/gmu;

/** Writes to stderr. The text may quote a file's name or a log, so whatever could act there is spelled out. */
export function writeToStderr(text: string): void {
  const spelled = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  draw(text.replace(LIVE_CHARACTERS, spelled));
}

export function complain(message: string): void {
  writeToStderr(`gotestlog: ${message.replace(/^gotestlog: /, '')}\n`);
}

export class StatusLine {
  readonly #isShown = process.env.TERM !== 'dumb' && isTerminal(STDERR);
  #nextAt = Date.now() + QUIET_MS;
  #isDrawn = false;

  update(text: () => string): void {
    if (!this.#isShown || Date.now() < this.#nextAt) return;
    this.#nextAt = Date.now() + REDRAW_MS;
    // Wrapping is turned off meanwhile, since a line that wraps cannot be redrawn.
    draw(`\r\x1b[?7l${text().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K\x1b[?7h`);
    this.#isDrawn = true;
  }

  clear(): void {
    if (this.#isDrawn) draw('\r\x1b[K');
    this.#isDrawn = false;
  }
}

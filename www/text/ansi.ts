// Terminal colours as class names. Every other escape sequence is dropped.

export interface Run {
  text: string;
  classes: string;
}

/** What is in force, which lasts from line to line. */
export interface Pen {
  color?: number | undefined;
  background?: number | undefined;
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
}

const ESCAPES = /\x1b(?:\[([0-?]*)[ -/]*([@-~])|[\]_][^\x07\x1b\r\n]*(?:\x07|\x1b\\))/g;
const GREY = 0;

export const withoutEscapes = (text: string): string => (text.includes('\x1b') ? text.replace(ESCAPES, '') : text);

/** The nearest of the eight basic colours, which the theme keeps readable. */
function nearestColor(red: number, green: number, blue: number): number {
  const [least, most] = [Math.min(red, green, blue), Math.max(red, green, blue)];
  const isLit = (channel: number): number => Number(channel > (least + most) / 2);
  return most - least < 32 ? GREY : isLit(red) + isLit(green) * 2 + isLit(blue) * 4;
}

/** Takes the rest of a `38` or `48` code off `codes`. */
function takeExtendedColor(codes: number[]): number {
  if (codes.shift() === 2) return nearestColor(codes.shift() ?? 0, codes.shift() ?? 0, codes.shift() ?? 0);
  const index = codes.shift() ?? 0;
  if (index < 16) return index % 8;
  const level = (place: number): number => (Math.floor((index - 16) / place) % 6) * 51;
  return index > 231 ? GREY : nearestColor(level(36), level(6), level(1));
}

function applyCodes(pen: Pen, parameters: string): void {
  const codes = parameters.split(/[;:]/).map(Number);
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    if (code === 0)
      Object.assign(pen, { color: undefined, background: undefined, bold: false, italic: false, underline: false });
    else if (code === 1 || code === 22) pen.bold = code === 1;
    else if (code === 3 || code === 23) pen.italic = code === 3;
    else if (code === 4 || code === 24) pen.underline = code === 4;
    else if (code === 38) pen.color = takeExtendedColor(codes);
    else if (code === 48) pen.background = takeExtendedColor(codes);
    else if (code === 39) pen.color = undefined;
    else if (code === 49) pen.background = undefined;
    else if ((code >= 30 && code <= 37) || (code >= 90 && code <= 97)) pen.color = code % 10;
    else if ((code >= 40 && code <= 47) || (code >= 100 && code <= 107)) pen.background = code % 10;
  }
}

function classesOf({ color, background, bold, italic, underline }: Pen): string {
  const hue = background ?? color;
  const flags = [background !== undefined && 'filled', bold && 'bold', italic && 'italic', underline && 'underline'];
  return [hue, ...flags]
    .filter((name) => name !== undefined && name !== false)
    .map((name) => `ansi-${name}`)
    .join(' ');
}

/** Control characters, and those that reorder text, become visible signs. */
function printable(text: string): string {
  return text
    .replace(/[\x00-\x08\x0b-\x1f]/g, (character) => String.fromCharCode(0x2400 + character.charCodeAt(0)))
    .replace(/[\u202a-\u202e\u2066-\u2069]/g, '\ufffd');
}

/** Splits a line into runs, and leaves `pen` as the line does. */
export function colorRuns(line: string, pen: Pen = {}): Run[] {
  const runs: Run[] = [];
  let from = 0;
  const addUpTo = (end: number): void => {
    if (end > from) runs.push({ text: printable(line.slice(from, end)), classes: classesOf(pen) });
  };
  for (const match of line.matchAll(ESCAPES)) {
    addUpTo(match.index);
    from = match.index + match[0].length;
    if (match[2] === 'm') applyCodes(pen, match[1] ?? '');
  }
  addUpTo(line.length);
  return runs;
}

// Anyone can write a log, so its text must never act on the editor.

const COLOUR = /(\x1b\[[\d;]*m)/;
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;
const LONGEST_LABEL = 200;

/** The first line, with `$(name)` kept from becoming an icon. */
export function forLabel(text: string): string {
  const [line = ''] = text.split('\n', 1);
  const short = line.length > LONGEST_LABEL ? `${line.slice(0, LONGEST_LABEL)}…` : line;
  return short.replace(CONTROL, '\ufffd').replaceAll('$(', '$\u200b(');
}

/** Whole lines for the results terminal. Colours stay; nothing can move the cursor, erase text or make a link. */
export function forTerminal(text: string): string {
  const pieces = text.replace(/\r\n?/g, '\n').replace(/\n$/, '').split(COLOUR);
  const safe = pieces.map((piece, at) => (at % 2 === 1 ? piece : piece.replace(CONTROL, '\ufffd'))).join('');
  return `${safe.replaceAll('\n', '\r\n')}${pieces.length > 1 ? '\x1b[0m' : ''}\r\n`;
}

// The text of --help, from the tables of commands and options.
import { COMMANDS, spelling } from './commands.js';
import { type Option, SECTIONS } from './options.js';

const WIDTH = 100;

/** Two columns. The second starts at `column`, and wraps there. */
function row(left: string, right: string, column: number): string {
  const lines = right.match(new RegExp(`\\S.{0,${WIDTH - column - 1}}(?= |$)`, 'g')) ?? [];
  return `  ${left.padEnd(column - 4)}  ${lines.join(`\n${' '.repeat(column)}`)}\n`;
}

function optionRow({ flag, short, value, help, only }: Option): string {
  const left = `${short ? `${short},` : '   '} ${flag} ${value.placeholder ?? ''}`.trimEnd();
  return row(left, only && !only.includes('read') ? `${only.join(', ')}: ${help}` : help, 34);
}

export function helpText(): string {
  const commands = Object.entries(COMMANDS).map(([name, { usage, help }]) =>
    row(`${spelling(name)} ${usage}`, help, 48),
  );
  const sections = Object.entries(SECTIONS).map(
    ([heading, options]) => `${heading}:\n${Object.values(options).map(optionRow).join('')}`,
  );
  return `Reads go test output and says what failed and why.

Usage:
${commands.join('')}
A log may be text or JSON, from any CI system, gzip or zip, or a stored report.

${sections.join('\n')}
Exits 0 if the run passed, 1 if it failed or is incomplete, and 2 for a wrong call,
an unreadable file, or input with no Go test results.
`;
}

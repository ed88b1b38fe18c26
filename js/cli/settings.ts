// Reads the command line into settings, by the tables of commands and options.
import { goFlagKind } from '../node/go-flags.js';
import type { ReportOptions } from '../read-options.js';
import { COMMANDS, type CommandName, spelling } from './commands.js';
import { unknownFlagMessage } from './hints.js';
import { UsageError } from './option-values.js';
import { COMMAND_OPTIONS, type Option, READING_OPTIONS, SECTIONS } from './options.js';

export { UsageError } from './option-values.js';
export type { OutputFormat } from './options.js';

type Values<Table extends Record<string, Option>> = { [Key in keyof Table]: ReturnType<Table[Key]['value']['read']> };

export interface Settings extends Values<typeof COMMAND_OPTIONS> {
  command: CommandName;
  /** Files, the arguments for go test, or a command with its arguments. */
  operands: string[];
  reading: ReportOptions;
}

const OPTIONS = Object.values(SECTIONS).flatMap((section) => Object.values(section));
const FLAGS: string[] = OPTIONS.map(({ flag }) => flag);

class CommandLine {
  readonly operands: string[] = [];
  readonly #command: CommandName;
  readonly #words: string[];
  readonly #texts = new Map<Option, string[]>();

  constructor(command: CommandName, words: string[]) {
    this.#command = command;
    this.#words = [...words];
    for (let word = this.#words.shift(); word !== undefined; word = this.#words.shift()) {
      if (word === '--') this.#takeRest();
      else if (/^-./.test(word)) this.#takeFlag(word);
      else this.#takeOperand(word);
    }
  }

  values<Table extends Record<string, Option>>(table: Table): Values<Table> {
    const read = (option: Option): unknown => option.value.read(this.#texts.get(option) ?? [], option.flag);
    return Object.fromEntries(Object.entries(table).map(([key, option]) => [key, read(option)])) as Values<Table>;
  }

  #takeRest(): void {
    this.operands.push(...this.#words.splice(0));
  }

  #takeOperand(word: string): void {
    this.operands.push(word);
    if (COMMANDS[this.#command].operands === 'command') this.#takeRest();
  }

  #takeFlag(word: string): void {
    const [, flag = word, inline] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    const option = OPTIONS.find((each) => each.flag === flag || each.short === flag);
    if (option) this.#takeOption(option, inline);
    else if (this.#isForGo(flag)) this.#takeGoFlag(word, flag);
    else throw new UsageError(unknownFlagMessage(flag, FLAGS));
  }

  #takeOption(option: Option, inline: string | undefined): void {
    const { flag, only, value } = option;
    if (only && !only.includes(this.#command)) {
      throw new UsageError(`${flag} is only for ${only.map((name) => `"${spelling(name)}"`).join(' and ')}`);
    }
    if (!value.placeholder && inline !== undefined) throw new UsageError(`${flag} takes no value`);
    const text = value.placeholder ? (inline ?? this.#words.shift()) : '';
    if (text === undefined || (inline === undefined && text.startsWith('--'))) {
      throw new UsageError(`${flag} needs a value`);
    }
    this.#texts.set(option, [...(this.#texts.get(option) ?? []), text]);
  }

  /** A test may define flags of its own, so one dash is enough. Two dashes are more likely a slip in one of ours. */
  #isForGo(flag: string): boolean {
    if (COMMANDS[this.#command].operands !== 'go test arguments') return false;
    return goFlagKind(flag) !== undefined || !(flag.startsWith('--') || FLAGS.includes(`-${flag}`));
  }

  #takeGoFlag(word: string, flag: string): void {
    this.operands.push(word);
    if (goFlagKind(flag) === 'rest') this.#takeRest();
    else if (goFlagKind(flag) === 'value' && word === flag) this.operands.push(...this.#words.splice(0, 1));
  }
}

export function parseSettings(args: string[]): Settings {
  const [first = ''] = args;
  const command = Object.hasOwn(COMMANDS, first) ? (first as CommandName) : 'read';
  const line = new CommandLine(command, command === 'read' ? args : args.slice(1));
  const reading: ReportOptions = line.values(READING_OPTIONS);
  // What go prints has no wrapper, so whatever looks like one is a test's own output.
  reading.wrapper ??= command === 'run' ? 'none' : 'auto';
  return { ...line.values(COMMAND_OPTIONS), command, operands: line.operands, reading };
}

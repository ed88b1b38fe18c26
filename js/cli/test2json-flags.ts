// The command line of test2json, read by the rules of Go's flag package.

export interface Test2jsonFlags {
  package: string;
  timestamps: boolean;
  command: string[];
}

const TRUE = ['1', 't', 'T', 'true', 'TRUE', 'True'];
const FALSE = ['0', 'f', 'F', 'false', 'FALSE', 'False'];

/** The flags, or what is wrong with them: an empty string if help was asked for. */
export function parseTest2jsonFlags(args: readonly string[]): Test2jsonFlags | string {
  const flags: Test2jsonFlags = { package: '', timestamps: false, command: [...args] };
  while (/^-./s.test(flags.command[0] ?? '')) {
    const argument = flags.command.shift() as string;
    if (argument === '--') break;
    const [, name, value] = /^--?([^-=][^=]*)(?:=(.*))?$/s.exec(argument) ?? [];
    if (name === undefined) return `bad flag syntax: ${argument}`;
    if (name === 'p') {
      const given = value ?? flags.command.shift();
      if (given === undefined) return 'flag needs an argument: -p';
      flags.package = given;
    } else if (name === 't') {
      flags.timestamps = TRUE.includes(value ?? 'true');
      if (!flags.timestamps && !FALSE.includes(value ?? '')) {
        return `invalid boolean value ${JSON.stringify(value)} for -t: parse error`;
      }
    } else {
      return name === 'h' || name === 'help' ? '' : `flag provided but not defined: -${name}`;
    }
  }
  return flags;
}

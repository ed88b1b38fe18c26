// What `gotestlog run` gives to go test.
import { resolve } from 'node:path';
import { GoTestArguments } from '../node/go-arguments.js';
import { hasGoFiles } from './hints.js';
import type { Settings } from './settings.js';

/** With no packages go tests its folder, which is an error if that holds no Go files. */
function meansAllPackages(given: GoTestArguments): boolean {
  // In `-update ./cart` go takes the path for the flag's value. Updating every package would be a bad guess.
  const own = given.testArguments;
  const hasStrayPackage = own.slice(0, own.includes('-args') ? own.indexOf('-args') : undefined).some(isPath);
  return given.packages.length === 0 && !hasStrayPackage && !hasGoFiles(given.value('C') ?? '.');
}

function isPath(word: string): boolean {
  return /^\.|^[^-].*\//.test(word);
}

export function goTestArguments({ operands, coverProfile }: Settings): string[] {
  const args = operands[0] === 'go' && operands[1] === 'test' ? operands.slice(2) : operands;
  const given = new GoTestArguments(args, process.env.GOFLAGS);
  return given.with({
    packages: meansAllPackages(given) ? ['./...'] : undefined,
    // Go takes two dashes too, so whoever types --coverprofile expects the file to be written.
    flags: {
      coverprofile: given.value('coverprofile') === undefined ? coverProfile && resolve(coverProfile) : undefined,
    },
  });
}

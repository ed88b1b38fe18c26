// `node scripts/compare-builds.mjs OTHER_CHECKOUT [FOLDER...]` reads every log in the folders with this build and with
// the other one, and names each format in which they differ. Both checkouts must have been built.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail, root, say } from './shell.mjs';

const FORMATS = 'summary events json-seq text json junit github markdown ctrf bench'.split(' ');
const [other, ...given] = process.argv.slice(2);
if (!other) fail('Usage: node scripts/compare-builds.mjs OTHER_CHECKOUT [FOLDER...]');
const folders = given.length > 0 ? given : [join(root, 'tests/fixtures'), join(root, '../shared/corpus')];
const differences = join(root, 'target/differences');
const load = (checkout) => import(pathToFileURL(resolve(checkout, 'dist/esm/index.js')));
const builds = { ours: await load(root), theirs: await load(other) };

/** Each thing that a build makes of a log, by name. An error counts as what it made. */
function outputs({ parse, ReportBuilder }, log) {
  try {
    const made = {
      parse: parse(log)
        .map((event) => JSON.stringify(event))
        .join('\n'),
    };
    for (const keep of ['failed', 'all']) {
      const builder = new ReportBuilder({ keep });
      builder.write(log);
      const index = builder.endIndexed();
      for (const name of FORMATS) made[`${name}-${keep}`] = Buffer.concat(index.format(name)).toString();
      index.close();
    }
    return made;
  } catch (error) {
    return { parse: error.message };
  }
}

const paths = folders
  .filter(existsSync)
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /(\.log(\.gz)?|report-v\d+\.json)$/.test(path) && statSync(path).isFile());
let differing = 0;
for (const path of paths) {
  const [ours, theirs] = Object.values(builds).map((build) => outputs(build, readFileSync(path)));
  const names = Object.keys({ ...ours, ...theirs }).filter((name) => ours[name] !== theirs[name]);
  if (names.length === 0) continue;
  differing++;
  const stem = join(differences, `${differing}-${names[0]}`);
  mkdirSync(differences, { recursive: true });
  writeFileSync(`${stem}.ours`, ours[names[0]] ?? '');
  writeFileSync(`${stem}.theirs`, theirs[names[0]] ?? '');
  console.log(`${relative(root, path)}: ${names.join(', ')}; see ${relative(root, stem)}.*`);
}
if (differing > 0) fail(`The builds differ on ${differing} of ${paths.length} logs.`);
say(`The builds agree on ${paths.length} logs`);

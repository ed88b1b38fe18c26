// Runs go test with this script's arguments, prints a summary, writes junit.xml and exits with the verdict.
//   node ci-report.mjs -race ./...
import { writeFileSync } from 'node:fs';
import { format } from 'gotestlog';
import { findModules, runGoTest } from 'gotestlog/node';

const run = runGoTest(process.argv.slice(2));
for await (const event of run) {
  if (event.Action === 'start') console.error(`Testing ${event.Package}`);
}
console.log(format(run.report, 'summary'));
writeFileSync('junit.xml', format(run.report, 'junit', { modules: findModules('.') }));
process.exitCode = run.report.status === 'pass' ? 0 : 1;

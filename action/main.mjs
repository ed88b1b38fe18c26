// The step of action.yml: turns the inputs into a command line, and the report into outputs.
import { execFileSync } from 'node:child_process';
import { appendFileSync, createReadStream, existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { main } from '../dist/cjs/gotestlog.js';
import { ReportBuilder } from '../dist/esm/index.js';

const input = (name) => (process.env[`GOTESTLOG_${name.toUpperCase()}`] ?? '').trim();

/** Splits an input at white space outside quotes. Nothing else is special, so `-run A|B` and `C:\dir` stay as they are. */
function words(name) {
  const QUOTED = /'([^']*)'|"([^"]*)"/g;
  const text = input(name);
  if (/['"]/.test(text.replace(QUOTED, ''))) throw new Error(`the input "${name}" has a quote that is never closed`);
  return (text.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? []).map((word) => word.replace(QUOTED, '$1$2'));
}

/** A pattern that matches nothing stays as it is, and so is reported as a missing file. */
function expandGlob(pattern) {
  if (existsSync(pattern)) return [pattern];
  const script = 'shopt -s globstar 2>/dev/null; IFS=; printf "%s\\0" $PATTERN';
  const env = { ...process.env, PATTERN: pattern };
  return execFileSync('bash', ['-c', script], { env, encoding: 'utf8' }).split('\0').slice(0, -1);
}

function commandLine(reportPath) {
  const given = ['args', 'command', 'files'].filter(input);
  if (given.length > 1) throw new Error(`the inputs "${given[0]}" and "${given[1]}" cannot be used together`);
  const options = ['--out', `json=${reportPath}`, ...words('options')];
  if (input('command')) return ['exec', ...options, '--', 'bash', '-eo', 'pipefail', '-c', input('command')];
  if (input('files'))
    return [
      ...options,
      '--',
      ...input('files')
        .split(/\s*\n\s*/)
        .flatMap(expandGlob),
    ];
  return ['run', ...options, ...(input('args') ? ['--', ...words('args')] : ['./...'])];
}

/** The report may be larger than a string can be. */
async function outputsOf(reportPath) {
  if (!existsSync(reportPath)) return { status: 'error' };
  const builder = new ReportBuilder({ maxAttempts: Infinity });
  for await (const chunk of createReadStream(reportPath)) builder.write(chunk);
  const { status, counts } = builder.endIndexed().report({ tests: 'none' });
  return { status, ...counts, report: reportPath };
}

const reportPath = join(mkdtempSync(join(process.env.RUNNER_TEMP, 'gotestlog-')), 'report.json');
try {
  process.exitCode = await main(commandLine(reportPath));
} catch (error) {
  console.log(`::error::gotestlog: ${error.message.split('\n')[0]}`);
  process.exitCode = 2;
}
const outputs = Object.entries(await outputsOf(reportPath));
appendFileSync(process.env.GITHUB_OUTPUT, outputs.map(([name, value]) => `${name}=${value}\n`).join(''));

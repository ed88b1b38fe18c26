// `node count-events.mjs ours|readline LOG` turns a JSON log into event objects, and prints a digest of them.
import { createReadStream } from 'node:fs';

const [way, path] = process.argv.slice(2);
const digest = { events: 0, passes: 0, outputLength: 0 };

function take(event) {
  digest.events++;
  if (event.Action === 'pass') digest.passes++;
  digest.outputLength += event.Output?.length ?? 0;
}

if (way === 'ours') {
  const { LogParser } = await import('gotestlog');
  const parser = new LogParser();
  for await (const chunk of createReadStream(path)) parser.write(chunk).forEach(take);
  parser.end().forEach(take);
} else {
  const { createInterface } = await import('node:readline');
  for await (const line of createInterface({ input: createReadStream(path) })) take(JSON.parse(line));
}
console.log(JSON.stringify(digest));

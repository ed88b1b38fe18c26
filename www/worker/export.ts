// The report in other formats.
import { LogParser, type TestEvent } from 'gotestlog';
import type { ExportName } from '../protocol.js';
import { BlobWriter, chunksOf } from './chunks.js';
import type { Loaded } from './load.js';

/** Go's encoder escapes these five characters too. */
function toLine(event: TestEvent): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(event).replace(/[<>&\u2028\u2029]/g, escaped)}\n`;
}

/** The log's own events, in its order and with its times, which a report does not hold. */
async function eventsOf({ files, options: { keep: _, ...options } }: Loaded): Promise<Blob> {
  const writer = new BlobWriter();
  const write = (events: TestEvent[]): void => writer.write(events.map(toLine).join(''));
  for (const file of files) {
    const parser = new LogParser(options);
    for await (const chunk of chunksOf(file.blob)) write(parser.write(chunk));
    write(parser.end());
  }
  return writer.toBlob();
}

export async function exportAs(name: ExportName, loaded: Loaded, areAllLogs: boolean): Promise<Blob> {
  const isWhole = areAllLogs && !loaded.cancelled && loaded.faults.length === 0;
  return name === 'events' && isWhole ? eventsOf(loaded) : new Blob(loaded.index.format(name));
}

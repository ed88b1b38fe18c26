// The report in other formats.
import { LogParser, type TestEvent } from 'gotestlog';
import type { ExportName } from '../protocol.js';
import { BlobWriter, chunksOf } from './chunks.js';
import type { Loaded } from './load.js';

/** The log's own events, in its order and with its times, which a report does not hold. */
async function eventsOf({ files, options: { keep: _, ...options } }: Loaded): Promise<Blob> {
  const writer = new BlobWriter();
  const write = (events: TestEvent[]): void =>
    writer.write(events.map((event) => `${JSON.stringify(event)}\n`).join(''));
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

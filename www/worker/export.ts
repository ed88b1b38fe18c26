// The report in other formats.
import { eventsOf } from 'gotestlog/internal';
import type { ExportName } from '../protocol.js';
import { blobOf, chunksOf } from './chunks.js';
import type { Loaded } from './load.js';

export async function exportAs(name: ExportName, { index, files, options, cancelled, faults }: Loaded): Promise<Blob> {
  if (name !== 'events' || cancelled || faults.length > 0) return new Blob(index.format(name));
  // The log's own events, in its order and with its times, which a report does not hold.
  const inputs = files.map((file) => ({ name: file.name, chunks: chunksOf(file.blob) }));
  return blobOf(eventsOf(inputs, options));
}

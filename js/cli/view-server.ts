// Serves the viewer and the named logs on loopback, and nothing else.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import type { ReportOptions } from '../read-options.js';
import { errorCode } from './descriptors.js';
import { pageWithJob } from './html.js';
import type { ServedFile } from './view-files.js';

const LOOPBACK = '127.0.0.1';
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

export interface ViewerServer {
  url: string;
  close(): void;
}

export interface Listening {
  port: number;
  /** In lower case. */
  allowedHosts: string[];
}

/** Any port will do, since a tunnel may change it. Another name may be a site that has pointed its DNS here. */
function isAllowed(hostHeader: string, allowedHosts: string[]): boolean {
  return [LOOPBACK, 'localhost', ...allowedHosts].includes(hostHeader.replace(/:\d+$/, '').toLowerCase());
}

export async function serveViewer(
  files: ServedFile[],
  options: ReportOptions,
  { port, allowedHosts }: Listening,
): Promise<ViewerServer> {
  // Other users of the machine can reach loopback too, but cannot guess this.
  const base = `/${randomBytes(12).toString('hex')}/`;
  const urlOf = (position: number): string => `logs/${position}`;

  function respond(request: IncomingMessage, response: ServerResponse): void {
    const begin = (status: number, type = 'text/plain; charset=utf-8'): ServerResponse =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': type });
    // Editors and port forwarders add a query string of their own.
    const [path] = (request.url ?? '').split('?');
    const file = files.find((_, position) => path === base + urlOf(position));
    if (!isAllowed(request.headers.host ?? '', allowedHosts)) {
      begin(403).end('This server answers only to localhost. For a forwarded name, start it with --allow-host NAME.\n');
    } else if (request.method !== 'GET') {
      begin(405).end('Only GET is allowed.\n');
    } else if (path === base) {
      const inputs = files.map((each, position) => ({ name: each.name, url: urlOf(position), size: each.size() }));
      begin(200, 'text/html; charset=utf-8').end(pageWithJob(files.length > 0 ? { inputs, options } : undefined));
    } else if (file) {
      begin(200, 'application/octet-stream').flushHeaders();
      // A failure cuts the connection, so the page knows that the log is not whole.
      pipeline(file.read(), response).catch(() => {});
    } else {
      begin(404).end('Not found. Use the whole address that gotestlog view printed.\n');
    }
  }

  const server = createServer(respond).listen(port, LOOPBACK);
  await once(server, 'listening').catch((error: Error) => {
    const reason = errorCode(error) === 'EADDRINUSE' ? 'it is in use' : error.message;
    throw new Error(`cannot listen on port ${port}: ${reason}`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${base}`,
    close: () => server.close().closeAllConnections(),
  };
}

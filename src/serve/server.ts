import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { InputError } from '../errors.ts';
import { ISOLATION_HEADERS, type Target } from './protocol.ts';
import type { Content, Subject } from './subject.ts';

export interface ServeOptions {
  /** 0 takes any free port. Without one, the usual port serves if it is free. */
  port?: number;
  /** The folder of the built viewer. */
  pages?: string;
}

export interface ViewerServer {
  url: string;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
const USUAL_PORT = 7465;
const BUILT_PAGES = fileURLToPath(new URL('../../dist/viewer', import.meta.url));
const DATA = '/data/';
const CHUNK_BYTES = 2 ** 19;

/** Another name means that a foreign site has pointed its own at us. Any port will do, as a tunnel changes it. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const HEADERS = {
  ...ISOLATION_HEADERS,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  // Kernels are compiled at run time, which counts as eval; the editor writes its own style sheet.
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'",
  'Cache-Control': 'no-store',
};

const BYTES = 'application/octet-stream';
const PAGE_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.md': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
};

/** Paths on the disk, by the path of their URL. */
function listPages(folder: string): Map<string, string> {
  const index = join(folder, 'index.html');
  if (!existsSync(index)) throw new InputError(`The viewer is not built: there is no ${index}. Run "npm run build".`);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map([
    ['/', index],
    ...files.map((name) => [`/${name.replaceAll(sep, '/')}`, join(folder, name)] as const),
  ]);
}

function describe({ kind, name, files }: Subject): Target {
  const urls = [...files()].map(([key, content]) => {
    const stats = typeof content === 'string' ? statSync(content, { throwIfNoEntry: false }) : undefined;
    return [key, `.${DATA}${encodeURIComponent(key)}?version=${stats?.mtimeMs ?? 0}-${stats?.size ?? 0}`];
  });
  return { kind, name, files: Object.fromEntries(urls) };
}

function begin(response: ServerResponse, status: number, type: string, length: number): ServerResponse {
  return response.writeHead(status, { ...HEADERS, 'Content-Type': type, 'Content-Length': length });
}

function reply(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  type = 'text/plain; charset=utf-8',
): void {
  begin(response, status, type, Buffer.byteLength(body)).end(body);
}

/** A file is sent as far as it went when it was opened, since a run may be adding to it. */
async function send(response: ServerResponse, content: Content, type: string): Promise<void> {
  if (typeof content !== 'string') return reply(response, 200, content, type);
  const file = await open(content);
  try {
    const { size } = await file.stat();
    if (size <= CHUNK_BYTES) return reply(response, 200, await file.readFile(), type);
    const chunks = file.createReadStream({ end: size - 1, highWaterMark: CHUNK_BYTES, autoClose: false });
    await pipeline(chunks, begin(response, 200, type, size), { end: false });
    // A file that has shrunk must not leave the page waiting for the rest.
    if (chunks.bytesRead < size) response.destroy();
    else response.end();
  } finally {
    await file.close();
  }
}

/** A request is only ever a key into a list of files. No part of it becomes a path. */
async function respond(
  request: IncomingMessage,
  response: ServerResponse,
  subject: Subject,
  pages: Map<string, string>,
): Promise<void> {
  if (!OWN_HOST.test(request.headers.host ?? '')) return reply(response, 403, 'The viewer answers to localhost only.');
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return reply(response, 405, 'The viewer only shows files.');
  const [path] = request.url!.split('?');
  if (path === '/target.json') return reply(response, 200, JSON.stringify(describe(subject)), 'application/json');
  const page = pages.get(path);
  if (page) return send(response, page, PAGE_TYPES[extname(page)] ?? BYTES);
  const data = path.startsWith(DATA) && [...subject.files()].find(([key]) => DATA + encodeURIComponent(key) === path);
  return data ? send(response, data[1], BYTES) : reply(response, 404, 'There is no such file.');
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `Port ${port} ${code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${message})`}. Choose another with --port.`,
    );
  }
}

export async function serve(subject: Subject, { port, pages = BUILT_PAGES }: ServeOptions = {}): Promise<ViewerServer> {
  const listed = listPages(pages);
  const server = createServer((request, response) => {
    respond(request, response, subject, listed).catch((error: Error) =>
      response.headersSent ? response.destroy() : reply(response, 500, error.message),
    );
  });
  await listen(server, port);
  const fragment = subject.example ? `#${new URLSearchParams({ example: subject.example })}` : '';
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${fragment}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

/** Serves the built site on loopback as a static host would: compressed, with validators, and with `index.html` redirected to its folder. */
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const SITE = join(ROOT, 'build/site');

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.md': 'text/markdown; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export async function serve(port = 0, base = '/', folder = SITE) {
  const packed = new Map<string, Buffer>();
  const traffic = { bytes: 0 };
  const server = createServer((request, response) => {
    try {
      // Parsing resolves `..`, and nothing is decoded after it.
      const { pathname, search } = new URL(request.url ?? '/', 'http://127.0.0.1');
      if (!pathname.startsWith(base)) throw new Error('outside the site');
      if (pathname.endsWith('/index.html'))
        return void response.writeHead(307, { location: `./${search}` }).end();
      const file = join(folder, pathname.replace(/\/$/, '/index.html').slice(base.length));
      const etag = `"${statSync(file).mtimeMs}"`;
      if (request.headers['if-none-match'] === etag) return void response.writeHead(304, { etag }).end();
      const body = packed.get(file + etag) ?? gzipSync(readFileSync(file));
      packed.set(file + etag, body);
      traffic.bytes += body.length;
      const type = TYPES[extname(file)] ?? 'application/octet-stream';
      response
        .writeHead(200, {
          etag,
          'content-type': type,
          'content-encoding': 'gzip',
          'cache-control': 'no-cache',
        })
        .end(body);
    } catch {
      response.writeHead(404).end('Not found');
    }
  });
  await new Promise<void>((resolve, reject) =>
    server.once('error', reject).listen(port, '127.0.0.1', resolve),
  );
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`, traffic, close };
}

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

/** Cross-origin isolation, which browsers reward with a finer clock. */
const HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'cache-control': 'no-store',
};

/** A server for one page. */
export interface PageServer {
  url: string;
  /** Sends the page a byte. Firefox drops a crashed tab's request only when there is something to deliver. */
  probe(): void;
  close(): void;
}

/**
 * Serves files from memory and answers JSON posts, on loopback and a free port. Everything lies under a random path
 * that only the page is told, so nothing else on the machine can read the bundle or send results.
 * The answer to `alive` never ends, so `onGone` is called when the page that asked for it does.
 */
export async function servePage(
  files: Map<string, string | Uint8Array>,
  posts: Map<string, (body: unknown) => unknown>,
  onGone?: () => void,
): Promise<PageServer> {
  const root = `/${randomUUID()}/`;
  let alive: ServerResponse | undefined;
  const server = createServer(async (request, response) => {
    const name = request.url?.startsWith(root) ? request.url.slice(root.length) : null;
    if (name === 'alive' && onGone) {
      alive = response;
      return response
        .on('close', onGone)
        .writeHead(200, { ...HEADERS, 'content-type': 'application/json' })
        .write(' ');
    }
    const file = name !== null && request.method === 'GET' && files.get(name);
    const post = name !== null && request.method === 'POST' && posts.get(name);
    const send = (status: number, type: string, body?: string | Uint8Array): unknown =>
      response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
    if (file) return send(200, /\.m?js$/.test(name) ? 'text/javascript' : 'text/html', file);
    if (!post) return send(404, 'text/plain');
    const body = await json(request).catch(() => null);
    return body ? send(200, 'application/json', JSON.stringify((await post(body)) ?? null)) : send(400, 'text/plain');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${root}`,
    probe: () => void alive?.write(' '),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

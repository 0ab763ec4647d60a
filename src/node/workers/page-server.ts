import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { FILES_FOLDER } from '../load/bundle/page-address.js';
import { mediaTypeOf } from './media-types.js';

/** Cross-origin isolation, which browsers reward with a finer clock. */
const HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'cache-control': 'no-store',
};

/** What a browser says that it wants a file for, where that is to run it. */
const AS_SCRIPT = /^(script|worker|sharedworker|audioworklet|paintworklet)$/;

/** A server for one page. */
export interface PageServer {
  url: string;
  /** Sends the page a byte. Firefox drops a crashed tab's request only when there is something to deliver. */
  probe(): void;
  close(): void;
}

/** Answers a post of JSON. */
export type Post = (body: unknown) => unknown;

/** Gives the file at an address within the folder of the project's files, or null. */
export type ProjectFiles = (address: string, asScript: boolean) => Promise<string | Uint8Array | null>;

interface Extras {
  /** The answer to `alive` never ends, so this is called when the page that asked for it does. */
  onGone?(): void;
  project?: ProjectFiles;
}

/**
 * Serves files and answers JSON posts, on loopback and a free port. Everything lies under a random path that only the
 * page is told, so nothing else on the machine can read the files or send results.
 */
export async function servePage(
  files: Map<string, string | Uint8Array>,
  posts: Map<string, Post>,
  { onGone, project }: Extras = {},
): Promise<PageServer> {
  const root = `/${randomUUID()}/`;
  let alive: ServerResponse | undefined;

  async function answer(request: IncomingMessage, name: string): Promise<[number, string?, (string | Uint8Array)?]> {
    const post = request.method === 'POST' && posts.get(name);
    if (post) {
      const body = await json(request).catch(() => null);
      return body ? [200, mediaTypeOf('.json'), JSON.stringify((await post(body)) ?? null)] : [400];
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') return [404];
    const asScript = AS_SCRIPT.test(String(request.headers['sec-fetch-dest']));
    const isProjects = name.startsWith(`${FILES_FOLDER}/`);
    const file = isProjects ? await project?.(name.slice(FILES_FOLDER.length), asScript) : files.get(name);
    return file == null ? [404] : [200, mediaTypeOf(name || '.html', asScript), file];
  }

  const server = createServer(async (request, response) => {
    const name = request.url?.startsWith(root) ? request.url.slice(root.length).replace(/\?.*/, '') : null;
    if (name === 'alive' && onGone) {
      alive = response;
      return response
        .on('close', onGone)
        .writeHead(200, { ...HEADERS, 'content-type': 'application/json' })
        .write(' ');
    }
    const [status, type = 'text/plain', body] =
      name === null ? [404] : await answer(request, name).catch((): [number] => [500]);
    return response.writeHead(status, { ...HEADERS, 'content-type': type }).end(body);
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

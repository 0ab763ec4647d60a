import { createServer } from 'node:http';
import { extname } from 'node:path';
import { describe, it } from 'vitest';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import { launchBrowser } from '../../src/node/workers/browser-launch.js';

/** A suite that needs an installed program. Without it the suite is skipped with a message, or fails under CI. */
export function describeWith(program, installed, title, body) {
  if (installed) return describe(title, body);
  const message = `${program} is not installed`;
  if (process.env.CI === 'true') {
    return it(title, () => {
      throw new Error(message);
    });
  }
  process.stderr.write(`${message}: skipping "${title}"\n`);
  return describe.skip(title, body);
}

export function describeInBrowser(name, title, body) {
  return describeWith(name, findRuntime(name) !== null, title, body);
}

export function launch(name) {
  return launchBrowser(name, findRuntime(name));
}

const TYPES = { '.js': 'text/javascript', '.mjs': 'text/javascript', '.css': 'text/css' };

/** Serves `{ '/path': content }` on loopback. */
export async function serve(files, headers = {}) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const type = TYPES[extname(pathname)] ?? 'text/html';
    response.writeHead(pathname in files ? 200 : 404, { 'content-type': `${type}; charset=utf-8`, ...headers });
    response.end(files[pathname]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

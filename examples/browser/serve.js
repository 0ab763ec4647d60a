// Serves the example on this machine alone. After `npm run build`: node examples/browser/serve.js [port]
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';

const PAGE = '/examples/browser/index.html';
const SERVED = /^\/(dist|examples\/browser)\/[\w-]+\.(html|css|js)$/;
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };

const HEADERS = {
  // These two isolate the page, and an isolated page gets a clock 20 to 50 times finer.
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  // All that sweepbench asks of a policy is leave to compile its Wasm.
  'content-security-policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:",
};

const server = createServer(async ({ url }, response) => {
  const [path] = url.split('?');
  if (path === '/') return response.writeHead(302, { location: PAGE }).end();
  const body = SERVED.test(path) && (await readFile(new URL(`../..${path}`, import.meta.url)).catch(() => null));
  if (!body) return response.writeHead(404).end('Not found');
  response.writeHead(200, { ...HEADERS, 'content-type': `${TYPES[extname(path)]}; charset=utf-8` }).end(body);
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/`);
});

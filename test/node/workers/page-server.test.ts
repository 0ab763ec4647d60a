import { describe, expect, it, onTestFinished } from 'vitest';
import { servePage } from '../../../src/node/workers/page-server.js';

async function start(): Promise<{ url: string; received: unknown[] }> {
  const received: unknown[] = [];
  const server = await servePage(new Map([['a.mjs', 'code']]), new Map([['ask', (body) => received.push(body)]]));
  onTestFinished(server.close);
  return { url: server.url, received };
}

describe('the page server', () => {
  it('serves its files on loopback, cross-origin isolated', async () => {
    const { url } = await start();
    const response = await fetch(`${url}a.mjs`);
    expect(new URL(url).hostname).toBe('127.0.0.1');
    expect(await response.text()).toBe('code');
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/javascript; charset=utf-8',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
  });

  it('serves nothing else', async () => {
    const { url } = await start();
    for (const path of ['/', '/a.mjs', 'package.json', '..%2fpackage.json', 'ask'])
      expect((await fetch(new URL(path, url))).status, path).toBe(404);
  });

  it('takes only JSON, and only from its own run', async () => {
    const [own, other] = [await start(), await start()];
    const post = async (path: string, body = '{"n":1}'): Promise<number> =>
      (await fetch(new URL(path, own.url), { method: 'POST', body })).status;
    expect(await post('/ask')).toBe(404);
    expect(await post(`${new URL(other.url).pathname}ask`)).toBe(404);
    expect(await post('ask', '{')).toBe(400);
    expect(await post('ask')).toBe(200);
    expect(own.received).toEqual([{ n: 1 }]);
  });
});

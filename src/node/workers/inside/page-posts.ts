// How a page reaches the command. All of it is taken now, since a bench file may replace it with fakes.
import type { PageAbilities, PagePosts } from '../page-protocol.js';

const send = fetch.bind(globalThis);
const BlockingRequest = XMLHttpRequest;
const { stringify } = JSON;

/** Our own address, which holds when a bench file changes the page's. */
const addressOf = (name: string): string => import.meta.url.replace(/[^/]*$/, name);

export const abilities: PageAbilities = JSON.parse(
  document.querySelector('meta[name=abilities]')?.getAttribute('content') ?? '{}',
);

export const nowMs = performance.now.bind(performance);

/** Firefox tells nobody of a crashed tab, but the server sees this request end with it. */
export function showAlive(): void {
  send(addressOf('alive'))
    .then((response) => response.text())
    .catch(() => {});
}

export async function post<Answer>(name: string, body: object): Promise<Answer> {
  return (await send(addressOf(name), { method: 'POST', body: stringify(body) })).json();
}

/** Asks for a probe's answer. One that fails gives null. */
export function askProbe<Name extends keyof PagePosts>(
  name: Name,
  body: PagePosts[Name][0],
): Promise<PagePosts[Name][1] | null> {
  return post<PagePosts[Name][1]>(name, body).catch(() => null);
}

/** Returns only when the command has it. */
export function postAndBlock(name: string, body: object): void {
  const request = new BlockingRequest();
  request.open('POST', addressOf(name), false);
  request.send(stringify(body));
}

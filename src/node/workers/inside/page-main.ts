// The entry of a worker in a browser page.
import { work } from './work.js';

/** A page must block on a request to send a mark, so between new phases it sends one only this often. */
const MARK_EVERY_MS = 500;

// Taken now, since a bench file may replace them with fakes.
const post = fetch.bind(globalThis);
const nowMs = performance.now.bind(performance);
const BlockingRequest = XMLHttpRequest;
const seen = new Set<string>();
let count = 0;
let sentAtMs = 0;
let sentExact = false;

// Firefox tells nobody of a crashed tab, but the server sees this request end with it.
post('alive')
  .then((response) => response.text())
  .catch(() => {});

void work({
  ask: async (request) => (await post('ask', { method: 'POST', body: JSON.stringify(request) })).json(),
  mark(index, phase, careful) {
    const key = `${index} ${phase}`;
    const exact = careful || !seen.has(key);
    if (!exact && !sentExact && nowMs() - sentAtMs < MARK_EVERY_MS) return;
    seen.add(key);
    const request = new BlockingRequest();
    request.open('POST', 'mark', false);
    request.send(JSON.stringify({ count: ++count, index, phase, exact }));
    sentAtMs = nowMs();
    sentExact = exact;
  },
});

// The entry of a worker in a browser page.
import { forwardConsole } from './page-console.js';
import { PageExecutor } from './page-executor.js';
import { abilities, nowMs, post, postAndBlock, showAlive } from './page-posts.js';
import { work } from './work.js';

/** A page must block on a request to send a mark, so between new phases it sends one only this often. */
const MARK_EVERY_MS = 500;

const seen = new Set<string>();
const flushConsole = abilities.forwardsConsole ? forwardConsole() : undefined;
let count = 0;
let sentAtMs = 0;
let sentExact = false;

showAlive();

void work(
  {
    async ask(request) {
      await flushConsole?.();
      return post('ask', request);
    },
    mark(index, phase, marksAll) {
      const key = `${index} ${phase}`;
      const exact = marksAll || !seen.has(key);
      if (!exact && !sentExact && nowMs() - sentAtMs < MARK_EVERY_MS) return;
      seen.add(key);
      postAndBlock('mark', { count: ++count, index, phase, exact });
      sentAtMs = nowMs();
      sentExact = exact;
    },
  },
  PageExecutor,
);

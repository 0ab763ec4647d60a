// Plain WebDriver passes on no console output, and leaves a dialog open. So the page sees to both itself.
import { askProbe, nowMs, postAndBlock } from './page-posts.js';

const METHODS = ['debug', 'error', 'info', 'log', 'warn'] as const;

/** A line after this long a silence is sent at once, since the page may never pause again. Others wait for a pause. */
const SILENCE_MS = 500;

/** A flood that never pauses is sent in parts of this many lines. */
const MOST_LINES = 5000;

function textOf(value: unknown): string {
  try {
    const isData = typeof value === 'object' && value !== null && !(value instanceof Error);
    return isData ? JSON.stringify(value) : String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

/** Takes over the console. Returns the function that sends what is waiting. */
export function forwardConsole(): () => Promise<unknown> {
  const lines: string[] = [];
  let sentAtMs = Number.NEGATIVE_INFINITY;
  let sending: Promise<unknown> = Promise.resolve();
  const take = (): { text: string } => ({ text: lines.splice(0).join('') });
  const log = (...values: unknown[]): void => {
    lines.push(`${values.map(textOf).join(' ')}\n`);
    if (lines.length >= MOST_LINES) postAndBlock('console', take());
    else if (nowMs() - sentAtMs > SILENCE_MS) {
      sentAtMs = nowMs();
      sending = Promise.all([sending, askProbe('console', take())]);
    }
  };
  for (const method of METHODS) console[method] = log;
  addEventListener('error', ({ error, message }) => log(`Page error: ${error?.message ?? message}`));
  addEventListener('unhandledrejection', ({ reason }) => log(`Page error: ${reason?.message ?? reason}`));
  Object.assign(globalThis, { alert() {}, confirm: () => false, prompt: () => null });
  return async () => {
    await sending;
    if (lines.length > 0) await askProbe('console', take());
    sentAtMs = Number.NEGATIVE_INFINITY;
  };
}

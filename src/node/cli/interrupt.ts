/** The exit status of an interrupted command. */
export const INTERRUPTED = 130;

/** The message of the abort that a closed terminal causes. */
const HUNG_UP = 'The terminal was closed';

/**
 * A signal that Ctrl-C, a closed terminal or a scheduler's SIGTERM aborts, and `other` if there is one. A second Ctrl-C
 * ends the process at once.
 */
export function interruption(other?: AbortSignal): AbortSignal {
  const controller = new AbortController();
  let firstAtMs = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      firstAtMs ||= Date.now();
      // Under npm or npx one Ctrl-C arrives twice: from the terminal, and passed on.
      if (name === 'SIGINT' && Date.now() - firstAtMs > 500) process.exit(INTERRUPTED);
      controller.abort(name === 'SIGHUP' ? new DOMException(HUNG_UP, 'AbortError') : undefined);
    });
  }
  other?.throwIfAborted();
  other?.addEventListener('abort', () => controller.abort(other.reason));
  return controller.signal;
}

/** Whether an interruption came from a closed terminal, and so was nobody's wish. */
export function isHangUp(signal: AbortSignal): boolean {
  return signal.reason?.message === HUNG_UP;
}

/** The exit status of an interrupted command. */
export const INTERRUPTED = 130;

/** A signal that Ctrl-C, a closed terminal or a scheduler's SIGTERM aborts. A second Ctrl-C ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAtMs = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      firstAtMs ||= Date.now();
      // Under npm or npx one Ctrl-C arrives twice: from the terminal, and passed on.
      if (name === 'SIGINT' && Date.now() - firstAtMs > 500) process.exit(INTERRUPTED);
      controller.abort();
    });
  }
  return controller.signal;
}

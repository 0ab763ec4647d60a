import type { Exit } from './launch.js';
import { readErrorTail } from './read-output.js';

/** From here up, a status is the shell's word for a program that could not start or was killed. */
const FIRST_SHELL_STATUS = 126;

/** Why a command failed, with the end of its standard error; null where it did not. A hook has no `accepted`. */
export function describeFailure(
  { status, signal, timedOut }: Exit,
  stderrPath: string,
  timeoutMs?: number,
  accepted?: number[],
): string | null {
  if (status !== null && (accepted ?? [0]).includes(status)) return null;
  let cause = status === null ? `killed by ${signal}` : `exit status ${status}`;
  if (timedOut) cause = `stopped after the timeout of ${timeoutMs} ms`;
  const tail = readErrorTail(stderrPath);
  const message = tail ? `${cause}: ${tail}` : cause;
  if (!accepted || status === null || status >= FIRST_SHELL_STATUS) return message;
  return `${message} (if that is no failure, use --accept-status ${[...accepted, status].sort((a, b) => a - b)})`;
}

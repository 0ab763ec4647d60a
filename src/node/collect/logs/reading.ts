import { fileError } from '../../files/file-error.js';
import { UsageError } from '../../usage-error.js';

/** Runs a file system call, and turns its failure into a `UsageError` that names the path and the cause. */
export function reading<T>(path: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw cause instanceof UsageError ? cause : fileError('read', path, cause);
  }
}

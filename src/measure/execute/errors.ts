import { detached } from '../../result/detach.js';
import type { PointError } from '../../result/result.js';

/** Describes anything that can be thrown. */
export function describeError(phase: string, reason: unknown): PointError {
  try {
    const { message, stack } = Object(reason);
    const text = message ?? (typeof reason === 'object' ? JSON.stringify(reason) : reason);
    const error = { phase, message: detached(String(text) || String(reason), 4000) };
    return typeof stack === 'string' ? { ...error, stack: detached(stack, 8000) } : error;
  } catch {
    return { phase, message: 'threw a value that cannot be shown' };
  }
}

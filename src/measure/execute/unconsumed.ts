/** The members by which lazy values are known. */
interface Lazy {
  [Symbol.toStringTag]?: unknown;
  [Symbol.iterator]?: unknown;
  [Symbol.asyncIterator]?: unknown;
  next?: unknown;
  pipe?: unknown;
  readable?: boolean;
  readableDidRead?: boolean;
  readableFlowing?: boolean | null;
  getReader?: unknown;
  locked?: boolean;
}

/**
 * What kind of work an output holds that is done only when it is read; undefined for any other output.
 * It is judged by its shape, since reading it would run code that the function never ran.
 */
export function unconsumedKind(output: unknown): string | undefined {
  if (typeof output !== 'object' || !output) return undefined;
  const value = output as Lazy;
  try {
    if (typeof value.next === 'function' && (value[Symbol.iterator] || value[Symbol.asyncIterator])) {
      return /Generator/.test(String(value[Symbol.toStringTag])) ? 'a generator' : 'an iterator';
    }
    const isUnreadInNode = typeof value.pipe === 'function' && value.readable && !value.readableDidRead;
    const isUnreadOnWeb = typeof value.getReader === 'function' && !value.locked;
    return (isUnreadInNode && !value.readableFlowing) || isUnreadOnWeb ? 'a stream' : undefined;
  } catch {
    // A proxy that refuses to be looked at is none of these.
    return undefined;
  }
}

/** The largest result that is read: room for 1,000,000 points of 4 kB, and under the 4 GiB of a Node 20 buffer. */
const MAX_RESULT_BYTES = 4_000_000_000;

/** The most text parsed at once: V8 refuses strings of more than 536,870,888 characters. */
export const MAX_TEXT_LENGTH = 500_000_000;

/** Real results nest a dozen levels or so; code that walks outputs recursively is safe far beyond this. */
export const MAX_NESTING = 256;

/** No sweep is split further, and missing shards are listed one by one. */
export const MAX_SHARDS = 1_000_000;

/** Refuses a result of this many bytes where it is over the limit, so that callers can ask before reading it. */
export function assertReadableSize(bytes: number, sourceName: string): void {
  if (bytes <= MAX_RESULT_BYTES) return;
  throw new RangeError(
    `${sourceName} is too large: ${bytes} bytes, and the limit is ${MAX_RESULT_BYTES / 1e9} GB; keep a sweep this big in shards`,
  );
}

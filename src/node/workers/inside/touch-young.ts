/** Each of these arrays takes a kilobyte, which is small enough for the young generation. */
const SLOTS = 125;

/** Makes a little more than this much garbage. A bundler would leave out a plain assignment that nobody reads. */
export function touchYoung(megabytes: number): void {
  const kept = {};
  for (let kilobytes = 0; kilobytes < 1100 * megabytes; kilobytes++) Reflect.set(kept, 'last', new Array(SLOTS));
}

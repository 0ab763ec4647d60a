// SplitMix64 (Steele, Lea and Flood, 2014). Its output is a function of a counter, so it needs no stored state.
import { get, set } from './scratch';

function wide(high: u32, low: u32): u64 {
  return ((high as u64) << 32) | (low as u64);
}

/** The `counter`th number of the stream `seed`, from 0 up to but not including `bound`. */
export function randomBelow(seed: u64, counter: u64, bound: i32): i32 {
  let bits = seed + (counter + 1) * wide(0x9e3779b9, 0x7f4a7c15);
  bits = (bits ^ (bits >> 30)) * wide(0xbf58476d, 0x1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * wide(0x94d049bb, 0x133111eb);
  bits ^= bits >> 31;
  return (((bits >> 32) * (bound as u64)) >> 32) as i32;
}

/** Writes the `draw`th random order of 0 .. count - 1 (Fisher and Yates, inside out). */
export function shuffle(order: usize, count: i32, seed: f64, draw: u32): void {
  for (let i = 0; i < count; i++) {
    const other = randomBelow(seed as i64, wide(draw, i), i + 1);
    set(order, i, get(order, other));
    set(order, other, i as f64);
  }
}

// The core keeps no state and allocates nothing. A caller lays its numbers out in the scratch area, makes one call
// and copies the answer back, so iterators cannot disturb each other and nothing can leak.

/** The address of the scratch area, aligned for SIMD. */
export function scratch(): usize {
  return (__heap_base + 15) & ~15;
}

/** The address of `array[index]`, for an array of f64. */
export function slot(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(slot(array, index));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(slot(array, index), value);
}

export function add(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) + value);
}

/** The sum of `array[from, to)`. */
export function total(array: usize, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  for (let i = from; i < to; i++) sum += get(array, i);
  return sum;
}

/** The factor that makes the interval of a ratio, from its two terms' relative margins. Errors add on logarithms. */
export function ratioFactor(first: f64, second: f64): f64 {
  const a = Math.log(1 + first);
  const b = Math.log(1 + second);
  return Math.exp(sqrt(a * a + b * b));
}

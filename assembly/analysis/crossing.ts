/**
 * Where the ratio of two costs passes 1, given that ratio at two sizes. Costs follow powers of the size, so the
 * interpolation is on logarithms wherever the sizes allow it.
 */
export function crossingAt(lowSize: f64, lowRatio: f64, highSize: f64, highRatio: f64): f64 {
  const share = Math.log(lowRatio) / (Math.log(lowRatio) - Math.log(highRatio));
  return lowSize > 0
    ? lowSize * Math.exp(share * Math.log(highSize / lowSize))
    : lowSize + share * (highSize - lowSize);
}

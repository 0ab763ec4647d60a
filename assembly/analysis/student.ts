// Student's t distribution, from the finite series for whole degrees of freedom (Abramowitz and Stegun, 26.7.3-4).

/** Past this many degrees of freedom the distribution hardly changes; stopping here errs on the wide side. */
const MOST_DEGREES: f64 = 200;

/** The arc tangent, by halving the angle until it is its own tangent. A tenth of the size of the library's. */
function angleOf(tangent: f64): f64 {
  let halved = tangent;
  for (let i = 0; i < 24; i++) halved /= 1 + sqrt(1 + halved * halved);
  return halved * ((1 << 24) as f64);
}

/** The probability that |T| is at most `t`. */
function centralProbability(t: f64, degrees: i32): f64 {
  const tangent = t / sqrt(degrees as f64);
  const cosineSquared = 1 / (1 + tangent * tangent);
  const odd = degrees & 1;
  let term = tangent * (odd ? cosineSquared : sqrt(cosineSquared));
  let series: f64 = 0;
  for (let k = odd + 2; k <= degrees; k += 2) {
    series += term;
    term *= (cosineSquared * (k - 1)) / k;
  }
  return odd ? ((angleOf(tangent) + series) * 2) / Math.PI : series;
}

/** How many standard errors to either side make an interval of the given confidence. */
export function studentQuantile(confidence: f64, degrees: f64): f64 {
  const whole = max(1, min(degrees + 1e-9, MOST_DEGREES)) as i32;
  let low: f64 = 0.01;
  let high: f64 = 1e10;
  for (let i = 0; i < 32; i++) {
    const middle = sqrt(low * high);
    if (centralProbability(middle, whole) < confidence) low = middle;
    else high = middle;
  }
  return high;
}

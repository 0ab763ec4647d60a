export { shuffle } from './random';
export { planSpaced, planStepped } from './range/plan';
export { coordinateAt } from './range/product';
export { fillRange } from './range/values';
export { scratch } from './scratch';
export { findBlips } from './stats/blips';
export { estimateCosts } from './stats/estimate';
export { pauseShare } from './stats/pauses';
export { summarize } from './stats/summary';

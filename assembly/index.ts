// Every app ships these names twice over, so they are short.
export { shuffle as mix } from './random';
export { planStepped as plan } from './range/plan';
export { coordinateAt as at } from './range/product';
export { fillRange as fill } from './range/values';
export { scratch } from './scratch';
export { estimateCosts as costs } from './stats/estimate';
export { binnedQuantile as rank, binTimes as bin, histogramSlots as bins } from './stats/histogram';
export { pauseShare as pauses } from './stats/pauses';
export { restingBin as rest } from './stats/resting';
export { summarize as summary } from './stats/summary';
export { countWarmUpTurns as warmUp, isStillFalling as falls } from './stats/warm-up';

// Every app ships these names twice over, so they are short.
export { shuffle as permute } from './random';
export { planStepped as plan } from './range/plan';
export { coordinateAt } from './range/product';
export { fillRange } from './range/values';
export { scratch } from './scratch';
export { estimateCosts as costs } from './stats/estimate';
export { binnedQuantile as quantile, binTimes, histogramSlots as bins } from './stats/histogram';
export { findInterrupts as interrupts } from './stats/interrupts';
export { pauseShare as pauses } from './stats/pauses';
export { restingBin as rest } from './stats/resting';
export { summarize } from './stats/summary';
export { countWarmUpTurns as warmUp, isStillFalling as falls } from './stats/warm-up';

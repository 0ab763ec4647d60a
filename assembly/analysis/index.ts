export { scratch } from '../scratch';
export { chooseLaw } from './choose-law';
export { cliffEdge } from './cliffs';
export { crossingAt } from './crossing';
export { ratioFactor } from './quotient';
export { compareRatios } from './ratios';
export { sequentialRatio } from './sequential';

export { scratch } from '../scratch';
export { crossingAt } from './crossing';
export { fitModels } from './fit';
export { ratioFactor } from './quotient';
export { compareRatios } from './ratios';
export { sequentialRatio } from './sequential';

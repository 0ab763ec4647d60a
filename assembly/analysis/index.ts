export { scratch } from '../scratch';
export { crossingAt } from './crossing';
export { fitModels } from './fit';
export { combineProcesses } from './processes';
export { compareRatios } from './ratios';

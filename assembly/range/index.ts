export { scratch } from '../scratch';
export { planSpaced } from './plan';
export { raise } from './power';
export { coordinateAt, spreadAxis } from './product';
export { fillRange } from './values';

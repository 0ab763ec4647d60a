export { scratch } from '../scratch';
export { planSpaced } from './plan';
export { raise } from './power';
export { coordinateAt as at, spreadAxis } from './product';
export { fillRange as fill } from './values';

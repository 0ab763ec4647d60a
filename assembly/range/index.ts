export { scratch } from '../scratch';
export { raise } from './power';
export { coordinateAt, spreadAxis } from './product';
export { fillRange } from './values';

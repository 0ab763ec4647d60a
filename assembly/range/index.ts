export { scratch } from '../scratch';
export { coordinateAt, spreadAxis } from './product';
export { fillRange } from './values';

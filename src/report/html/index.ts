export type { History } from '../../analysis/history-types.js';
export { renderReport } from './render-report.js';
export { toHTML } from './to-html.js';

export { renderReport } from './render-report.js';
export { toHTML } from './to-html.js';

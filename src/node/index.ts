export { load } from './files/load.js';
export { save } from './files/save.js';

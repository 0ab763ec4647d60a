import { SCRIPT } from '../load/source-text.js';

/** The types that browsers insist on. They tell pictures, sounds and fonts by their content. */
const TYPES: Record<string, string> = {
  css: 'text/css',
  htm: 'text/html',
  html: 'text/html',
  js: 'text/javascript',
  json: 'application/json',
  mjs: 'text/javascript',
  svg: 'image/svg+xml',
  txt: 'text/plain',
  xml: 'application/xml',
};

/** The type to serve a file as. One that is asked for as a script has been compiled to JavaScript. */
export function mediaTypeOf(name: string, asScript = false): string {
  const extension = asScript && SCRIPT.test(name) ? 'js' : name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  // Browsers refuse this one with a character set.
  if (extension === 'wasm') return 'application/wasm';
  return Object.hasOwn(TYPES, extension) ? `${TYPES[extension]}; charset=utf-8` : 'application/octet-stream';
}

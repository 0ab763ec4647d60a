import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { filesUpFrom } from '../../files/nearest-file.js';
import { outlineWith } from '../read/outline.js';
import { readSource } from '../source-text.js';

export type ModuleFormat = 'module' | 'commonjs';

const packageTypes = new Map<string, ModuleFormat | undefined>();

/** The format that a file's extension or its package declares, if either does. */
export function declaredFormat(path: string): ModuleFormat | undefined {
  const letter = /\.([cm])[jt]s$/i.exec(path)?.[1].toLowerCase();
  if (letter) return letter === 'm' ? 'module' : 'commonjs';
  const folder = dirname(path);
  if (!packageTypes.has(folder)) {
    const [manifest] = filesUpFrom(folder, ['package.json']);
    const type = manifest && /"type"\s*:\s*"(module|commonjs)"/.exec(readSource(manifest).text)?.[1];
    packageTypes.set(folder, (type || undefined) as ModuleFormat | undefined);
  }
  return packageTypes.get(folder);
}

/** Whether plain JavaScript can only be an ES module. The engine decides, since the words may be in a comment. */
export function hasModuleSyntax(text: string): boolean {
  if (!/\b(import|export)\b/.test(text)) return false;
  try {
    compileFunction(text.replace(/^#!/, '//'));
    return false;
  } catch {
    return true;
  }
}

/**
 * The format in which TypeScript or JSX runs when it is imported. It is an ES module wherever it can be, even in a
 * CommonJS package, because a call through a translated `exports` would pass a getter.
 */
export function formatOfTyped(path: string, text: string): ModuleFormat {
  if (/\.[cm]ts$/i.test(path)) return declaredFormat(path) as ModuleFormat;
  const outline = outlineWith(/\bexports\b|\bexport\s*=/, path, text);
  return outline?.assignsExports && outline.exports.length + outline.exportsAllOf.length === 0 ? 'commonjs' : 'module';
}

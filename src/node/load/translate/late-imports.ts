// While another tool's script runs, the functions that would write its blank results or end the worker are replaced.
// Deno and Bun do not pass that on to imports by name, so those are made to look the function up when it is called.
import type { ImportDeclaration } from 'acorn';
import { outlineWith } from '../read/outline.js';
import { keyOf, parseScript } from '../read/tree.js';

const MODULES = /^(node:)?(fs|fs\/promises|process)$/;
const REPLACED = /\b((write|append)File(Sync)?|writeSync|exit)\b/;

/** Whether a script may import one of them. */
export function importsReplaced(path: string, text: string): boolean {
  return [...(outlineWith(REPLACED, path, text)?.imports ?? [])].some(
    ([specifier, { names, whole }]) => MODULES.test(specifier) && (whole || names.some((name) => REPLACED.test(name))),
  );
}

/** The statements that take the place of one import. The default export is the module's own object. */
function lateImport({ specifiers, source }: ImportDeclaration): string {
  const from = JSON.stringify(keyOf(source).replace(/^(node:)?/, 'node:'));
  return specifiers
    .map((part) => {
      const [name, local] = [part.type === 'ImportSpecifier' ? keyOf(part.imported) : 'default', part.local.name];
      return REPLACED.test(name)
        ? `function ${local}(...args) { return globalThis.process.getBuiltinModule(${from}).${name}(...args); }`
        : `import { ${name} as ${local} } from ${from};`;
    })
    .join('');
}

/** JavaScript with those imports rewritten. Its lines keep their numbers. */
export function withLateImports(code: string): string {
  return (parseScript(code)?.body ?? []).reduceRight((text, node) => {
    if (node.type !== 'ImportDeclaration' || !MODULES.test(keyOf(node.source))) return text;
    const breaks = text.slice(node.start, node.end).replace(/[^\n]/g, '');
    return text.slice(0, node.start) + lateImport(node) + breaks + text.slice(node.end);
  }, code);
}

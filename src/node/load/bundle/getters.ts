// esbuild reads CommonJS exports through getters, which would add to the time of every call through an import.
// Plain values are copied instead, as Node itself does.
import type { AnyNode } from 'acorn';
import { keyOf } from '../read/tree.js';
import type { BundleText, Edit } from './bundle-text.js';

/** The `from` of a descriptor `{ get: () => from[key] }`. */
function forwardedTo(descriptor: AnyNode | undefined, key: string): string | undefined {
  const parts = descriptor?.type === 'ObjectExpression' ? descriptor.properties : [];
  const getter = parts.find((part) => part.type === 'Property' && keyOf(part.key) === 'get');
  const body = getter?.type === 'Property' && getter.value.type === 'ArrowFunctionExpression' && getter.value.body;
  return body && body.type === 'MemberExpression' && body.computed && keyOf(body.property) === key
    ? keyOf(body.object)
    : undefined;
}

/** The edits for each place where the bundler's own code defines a property that only forwards to another. */
export function copyValues(bundle: BundleText): Edit[] {
  return bundle.calls.flatMap((node): Edit[] => {
    const [key, descriptor] = [keyOf(node.arguments[1]), node.arguments[2]];
    const from = key && forwardedTo(descriptor, key);
    if (!from || bundle.originOf(node)) return [];
    const own = `Object.getOwnPropertyDescriptor(${from}, ${key})`;
    return [[descriptor.start, descriptor.end, `"value" in (${own} ?? {}) ? ${own} : ${bundle.textOf(descriptor)}`]];
  });
}

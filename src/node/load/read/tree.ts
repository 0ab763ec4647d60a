// Where source must be read, acorn reads it. It is fetched late, since a worker seldom needs it.
import { createRequire } from 'node:module';
import type { AnyNode, Identifier, Options, Program } from 'acorn';
import { loaderOf } from '../source-text.js';
import { readableTsconfigOf } from '../tsconfig.js';

const LENIENT: Options = { ecmaVersion: 'latest', allowAwaitOutsideFunction: true, allowReturnOutsideFunction: true };

/** The tree of some JavaScript, or null where it cannot be read. */
export function parseScript(code: string): Program | null {
  const { parse }: typeof import('acorn') = createRequire(import.meta.url)('acorn');
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return parse(code, { ...LENIENT, sourceType });
    } catch {
      // It may be of the other type.
    }
  }
  return null;
}

/** The tree of what runs of a script: without types, JSX or decorators. Null where it has a mistake. */
export function treeOf(path: string, text: string): Program | null {
  const loader = loaderOf(path);
  const asWritten = loader === 'js' && parseScript(text);
  if (asWritten) return asWritten;
  const { transformSync }: typeof import('esbuild') = createRequire(import.meta.url)('esbuild');
  const tsconfigRaw = JSON.stringify({ compilerOptions: readableTsconfigOf(path)?.compilerOptions });
  try {
    const options = { loader: loader === 'js' ? 'jsx' : loader, tsconfigRaw, target: 'es2024' };
    return parseScript(transformSync(text, { ...options, logLevel: 'silent' }).code);
  } catch {
    return null;
  }
}

export const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string';

/** Calls `visit` with every node of a tree and its parent, in no set order. A file of data may have millions. */
export function walk(root: AnyNode, visit: (node: AnyNode, parent?: AnyNode) => void): void {
  visit(root);
  const open = [root];
  for (let node = open.pop(); node; node = open.pop()) {
    for (const value of Object.values(node)) {
      if (typeof value !== 'object') continue;
      for (const child of Array.isArray(value) ? value : [value]) {
        if (!isNode(child)) continue;
        visit(child, node);
        open.push(child);
      }
    }
  }
}

/** The name that an identifier or a literal stands for; empty for any other node. */
export function keyOf(node?: AnyNode | null): string {
  if (node?.type === 'PrivateIdentifier') return `#${node.name}`;
  return node?.type === 'Identifier' ? node.name : node?.type === 'Literal' ? String(node.value) : '';
}

/** The identifiers that a pattern declares. */
export function identifiersIn(pattern: AnyNode | null | undefined): Identifier[] {
  if (pattern?.type === 'ObjectPattern')
    return pattern.properties.flatMap((part) => identifiersIn(part.type === 'Property' ? part.value : part));
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(identifiersIn);
  if (pattern?.type === 'AssignmentPattern') return identifiersIn(pattern.left);
  if (pattern?.type === 'RestElement') return identifiersIn(pattern.argument);
  return pattern?.type === 'Identifier' ? [pattern] : [];
}

/** An expression such as `a.b.c` or `import.meta.env` as that text; empty for any other. */
export function dottedName(node: AnyNode): string {
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node.type !== 'MemberExpression') return node.type === 'Identifier' ? node.name : '';
  const owner = node.computed ? '' : dottedName(node.object);
  return owner && `${owner}.${keyOf(node.property)}`;
}

// Where source must be read, acorn reads it. It is fetched late, since a worker seldom needs it.
import { createRequire } from 'node:module';
import type { AnyNode, Options, Program } from 'acorn';
import { loaderOf } from '../source-text.js';
import { readableTsconfigOf } from '../tsconfig.js';

const LENIENT: Options = { ecmaVersion: 'latest', allowAwaitOutsideFunction: true, allowReturnOutsideFunction: true };

/** The tree of some JavaScript, or null where it cannot be read. */
export function parseScript(code: string, options?: Partial<Options>): Program | null {
  const { parse }: typeof import('acorn') = createRequire(import.meta.url)('acorn');
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return parse(code, { ...LENIENT, ...options, sourceType });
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

/** Every node of a tree, each with its parent. */
export function nodesIn(root: AnyNode): [node: AnyNode, parent?: AnyNode][] {
  const nodes: ReturnType<typeof nodesIn> = [[root]];
  for (const [node] of nodes)
    for (const child of Object.values(node).flat()) if (isNode(child)) nodes.push([child, node]);
  return nodes;
}

/** The name that an identifier or a literal stands for; empty for any other node. */
export function keyOf(node?: AnyNode | null): string {
  if (node?.type === 'PrivateIdentifier') return `#${node.name}`;
  return node?.type === 'Identifier' ? node.name : node?.type === 'Literal' ? String(node.value) : '';
}

/** The names that a pattern declares. */
export function namesIn(pattern: AnyNode | null | undefined): string[] {
  if (pattern?.type === 'ObjectPattern')
    return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part));
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(namesIn);
  if (pattern?.type === 'AssignmentPattern') return namesIn(pattern.left);
  if (pattern?.type === 'RestElement') return namesIn(pattern.argument);
  return pattern?.type === 'Identifier' ? [pattern.name] : [];
}

/** An expression such as `a.b.c` or `import.meta.env` as that text; empty for any other. */
export function dottedName(node: AnyNode): string {
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node.type !== 'MemberExpression') return node.type === 'Identifier' ? node.name : '';
  const owner = node.computed ? '' : dottedName(node.object);
  return owner && `${owner}.${keyOf(node.property)}`;
}

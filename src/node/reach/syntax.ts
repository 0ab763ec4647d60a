// Scripts as trees in which only what runs is left: comments, layout, quotes and brackets make no difference.
import type { AnyNode } from 'acorn';
import { isNode, keyOf, parseScript } from '../load/read/tree.js';

/** One node of a script. */
export interface Syntax {
  node: AnyNode;
  /** All that the node says by itself. */
  label: string;
  /** Its children, field by field. Nodes with one label have the same fields. */
  fields: [name: string, children: Syntax[]][];
  /** The same for two nodes only if they are the same code. */
  id: number;
  /** Its own name, or the one that its parent gives it; empty where there is none. */
  name: string;
}

/** Gives the tree of a script, or null where it cannot be read. Ids hold among all the trees of one reader. */
export type Reader = (source: string) => Syntax | null;

const OF_THE_TEXT = new Set(['start', 'end', 'raw', 'shorthand']);

/** A key means the same with quotes and without. */
function partsOf(node: AnyNode): [string, unknown][] {
  const parts: Record<string, unknown> = { ...node };
  if ('key' in node && !parts.computed) parts.key = keyOf(node.key);
  if (node.type === 'Literal') parts.value = `${typeof node.value} ${node.value}`;
  return Object.entries(parts)
    .filter(([name]) => !OF_THE_TEXT.has(name))
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

function nameOf(node: AnyNode): string {
  if (node.type === 'AssignmentExpression')
    return keyOf(node.left.type === 'MemberExpression' ? node.left.property : node.left);
  if (node.type === 'ExportNamedDeclaration') return node.declaration ? nameOf(node.declaration) : '';
  if (node.type === 'ExportDefaultDeclaration') return 'default';
  if (node.type === 'ExpressionStatement') return nameOf(node.expression);
  if (node.type === 'VariableDeclaration') return nameOf(node.declarations[0]);
  return 'key' in node ? keyOf(node.key) : 'id' in node ? keyOf(node.id) : '';
}

/** Makes a reader. `blank` takes out of a text what may differ without being a change, such as the project's folder. */
export function createReader(blank = (text: string): string => text): Reader {
  const ids = new Map<string, number>();

  function treeOf(node: AnyNode, parent?: AnyNode): Syntax {
    const own: unknown[] = [];
    const fields: Syntax['fields'] = [];
    for (const [name, value] of partsOf(node)) {
      if (value === null || Array.isArray(value) || isNode(value)) {
        const items = Array.isArray(value) ? value : [value];
        const children = items.filter(isNode).filter((child) => name !== 'body' || child.type !== 'EmptyStatement');
        fields.push([name, children.map((child) => treeOf(child, node))]);
        // The holes of an array move what follows them.
        own.push(name, Array.isArray(value) && items.includes(null) ? items.map(Boolean) : 0);
      } else own.push(name, typeof value === 'string' ? blank(value) : value);
    }
    const label = JSON.stringify(own);
    const key = label + fields.map(([, children]) => children.map(({ id }) => id)).join(';');
    if (!ids.has(key)) ids.set(key, ids.size);
    return { node, label, fields, id: ids.get(key) as number, name: nameOf(node) || (parent ? nameOf(parent) : '') };
  }

  return (source) => {
    const program = parseScript(source);
    try {
      return program && treeOf(program);
    } catch {
      // It is nested too deeply for the stack.
      return null;
    }
  };
}

/** The children of a node, in the order of its fields. */
export function childrenOf({ fields }: Syntax): Syntax[] {
  return fields.flatMap(([, children]) => children);
}

/** Whether a node is a function of any kind. */
export function isFunction(node: AnyNode): node is Extract<AnyNode, { params: unknown }> {
  return 'params' in node;
}

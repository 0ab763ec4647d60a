// esbuild turns each top-level `const`, `let` and `class` of a bundle into a `var`. An engine folds a constant into the
// code that uses it, but must load a variable each time, which can make a loop three times slower. So they are put back.
import type { AnyNode, Identifier, VariableDeclaration } from 'acorn';
import { groupBy } from '../../../result/group.js';
import { outlineOf } from '../read/outline.js';
import { identifiersIn, keyOf } from '../read/tree.js';
import type { BundleText, Edit } from './bundle-text.js';

/** Whether a value is the same whenever it is worked out: a number, a string, a truth value, or arithmetic on those. */
function isLiteral(node: AnyNode): boolean {
  if (node.type === 'BinaryExpression') return isLiteral(node.left) && isLiteral(node.right);
  return node.type === 'UnaryExpression' ? isLiteral(node.argument) : node.type === 'Literal' && !node.regex;
}

/** The keyword with which the source declares a name of the bundle. */
function keywordOf(id: Identifier, bundle: BundleText): string | undefined {
  const origin = bundle.originOf(id);
  return origin && outlineOf(origin.path, origin.text).keywords.get(origin.name ?? id.name);
}

function withKeyword({ start, declarations }: VariableDeclaration, bundle: BundleText): Edit[] {
  const keywords = declarations.map(({ id, init }) => {
    const [declared] = identifiersIn(id);
    const keyword = declared && keywordOf(declared, bundle);
    return keyword === 'const' && !init ? undefined : keyword;
  });
  const [keyword] = keywords;
  if ((keyword !== 'const' && keyword !== 'let') || keywords.some((other) => other !== keyword)) return [];
  const { end } = declarations[0].id;
  // Without the spaces around its sign, the value stays in its column.
  const closer: Edit[] = keyword === 'const' && bundle.code.startsWith(' = ', end) ? [[end, end + 3, '=']] : [];
  return [[start, start + 'var'.length, keyword], ...closer];
}

/**
 * A module that loads on demand has its names declared in one list, and gives them values later. Literals are declared
 * with their values at once. Any other value must wait for its module.
 */
function withLiterals(list: VariableDeclaration, assigned: Map<string, AnyNode[]>, bundle: BundleText): Edit[] {
  const edits: Edit[] = [];
  const [variables, constants]: string[][] = [[], []];
  for (const name of list.declarations.map(({ id }) => keyOf(id))) {
    const [node, ...others] = assigned.get(name) ?? [];
    const isOnce = node?.type === 'AssignmentExpression' && others.length === 0;
    if (isOnce && isLiteral(node.right) && keywordOf(node.left as Identifier, bundle) === 'const') {
      constants.push(`const ${bundle.textOf(node)};`);
      edits.push([node.start, node.end, '0']);
    } else variables.push(name);
  }
  const rest = variables.length > 0 ? `var ${variables.join(', ')};` : '';
  return edits.length > 0 ? [...edits, [list.start, list.end, rest + constants.join('')]] : [];
}

/** The edits that give a bundle its declarations as they were written. */
export function restoreDeclarations(bundle: BundleText): Edit[] {
  const assigned = new Map(
    groupBy(bundle.assignments, ({ left }) => keyOf(left)).map((own) => [keyOf(own[0].left), own]),
  );
  return bundle.statements.flatMap((node) => {
    if (node.type !== 'VariableDeclaration' || node.kind !== 'var') return [];
    const literals = node.declarations.every(({ init }) => !init) ? withLiterals(node, assigned, bundle) : [];
    return literals.length > 0 ? literals : withKeyword(node, bundle);
  });
}

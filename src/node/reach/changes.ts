// Where two versions of a script differ. Any way of pairing their nodes is sound, since all that differs within a pair,
// and all that has no partner, is marked; a good one only marks less.
import { align } from './align.js';
import { childrenOf, isFunction, type Syntax } from './syntax.js';

/** A stretch of a script, in characters. */
export type Stretch = [start: number, end: number];

/** Some code that the other version lacks. */
export interface Change {
  own: Stretch;
  /** The innermost function that holds it, or the whole script. */
  scope: Stretch;
  /** The innermost function with a name that holds it, where there is one. A callback belongs to that. */
  named?: { name: string; scope: Stretch };
}

/** The change of a script that cannot be looked into. */
export const WHOLE: Change = { own: [0, Number.POSITIVE_INFINITY], scope: [0, Number.POSITIVE_INFINITY] };

/** The nodes whose lists run item by item, so that one item may come or go without touching the others. */
const SEQUENCES = new Set(['Program', 'BlockStatement', 'StaticBlock', 'ClassBody', 'SwitchCase']);

/**
 * The function that a statement or a member declares, if that is all that it does. A constant counts only at the top
 * level, where its closure is made once.
 */
function declaredBy(syntax: Syntax, around: Syntax): Syntax | undefined {
  const { node } = syntax;
  const [first, ...others] = childrenOf(syntax);
  if (node.type === 'FunctionDeclaration') return syntax;
  if (node.type === 'ExportNamedDeclaration') return first && declaredBy(first, around);
  const isConstant = node.type === 'VariableDeclaration' && node.kind === 'const' && others.length === 0;
  if (isConstant && !isFunction(around.node)) {
    const [name, value] = childrenOf(first);
    return name.node.type === 'Identifier' && value && isFunction(value.node) ? value : undefined;
  }
  const isMethod = node.type === 'MethodDefinition' && !node.computed;
  return isMethod ? childrenOf(syntax).find((child) => isFunction(child.node)) : undefined;
}

/** A `var` takes effect in all of its function, wherever it stands. So does a closure, for the variables that it takes. */
function spreads(syntax: Syntax): boolean {
  const { node } = syntax;
  const isVar = node.type === 'VariableDeclaration' && node.kind === 'var';
  return isVar || isFunction(node) || childrenOf(syntax).some(spreads);
}

/** `outer` is the script and the functions that it stands in, and `other` what takes its place in the other version. */
function changeOf(syntax: Syntax, outer: Syntax[], other?: Syntax): Change {
  const { node } = syntax;
  const around = outer[outer.length - 1];
  const holder = declaredBy(syntax, around) ?? (isFunction(node) && other && isFunction(other.node) ? syntax : around);
  const scope: Stretch = isFunction(holder.node) ? [holder.node.start, holder.node.end] : WHOLE.scope;
  const named = [...outer, holder].findLast(({ name }) => name);
  return {
    own: spreads(syntax) ? scope : [node.start, node.end],
    scope,
    named: named && { name: named.name, scope: [named.node.start, named.node.end] },
  };
}

const isSame = (a: Syntax, b: Syntax): boolean => a.id === b.id;

/** Among statements that are alike, those with the most unchanged parts belong together. */
function worthOf(a: Syntax, b: Syntax): number {
  if (isSame(a, b)) return 3;
  if (a.label !== b.label || a.name !== b.name) return 0;
  const others = childrenOf(b);
  return childrenOf(a).some((child, i) => child.id === others[i]?.id) ? 2 : 1;
}

/** A case's test runs on the way to later cases too, but is counted only with its own. So it stands for all the switch. */
function haveOneShape(a: Syntax, b: Syntax): boolean {
  const testsOf = (syntax: Syntax): string =>
    childrenOf(syntax)
      .filter(({ node }) => node.type === 'SwitchCase')
      .map(({ fields }) => fields.find(([name]) => name === 'test')?.[1][0]?.id)
      .join();
  return a.fields.every(([, children], i) => children.length === b.fields[i][1].length) && testsOf(a) === testsOf(b);
}

/** The changes in each of two versions of a script. */
export function changesOf(before: Syntax, after: Syntax): [before: Change[], after: Change[]] {
  const changes: [Change[], Change[]] = [[], []];

  function compare(pair: (Syntax | undefined)[], outer: Syntax[][]): void {
    const [a, b] = pair;
    if (a && b && isSame(a, b)) return;
    const isSequence = !!a && SEQUENCES.has(a.node.type);
    if (!a || !b || a.label !== b.label || !(isSequence || haveOneShape(a, b))) {
      for (const [side, own] of pair.entries()) if (own) changes[side].push(changeOf(own, outer[side], pair[1 - side]));
      return;
    }
    const around = isFunction(a.node) ? [a, b].map((own, side) => [...outer[side], own]) : outer;
    a.fields.forEach(([, olds], i) => {
      const news = b.fields[i][1];
      const pairs = isSequence ? align(olds, news, isSame, worthOf) : olds.map((old, k) => [old, news[k]]);
      for (const children of pairs) compare(children, around);
    });
  }

  compare([before, after], [[before], [after]]);
  return changes;
}

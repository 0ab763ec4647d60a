// All that loading needs to know of a script's text. Each script is parsed once, so a comment or a string is never
// taken for code.
import type { AnyNode } from 'acorn';
import { SCRIPT } from '../source-text.js';
import { declaredBy, type Links, linksOf, nothingTaken, type Taken } from './links.js';
import { dottedName, keyOf, treeOf, walk } from './tree.js';

/** What a script says. One with a mistake says nothing: that is for the runtime to report. */
export interface Outline extends Links {
  /** The keyword of each name that it declares at its top level. */
  keywords: Map<string, string>;
  /** The variables that it uses without declaring them or asking whether they exist. */
  globals: Set<string>;
  /** The members that it uses, such as `import.meta.env`; and as `.name` those of anything without a name. */
  members: Set<string>;
  /** What it calls, constructs or extends, by the same names. */
  called: Set<string>;
  /** Its strings, and the fixed parts of its templates. */
  strings: Set<string>;
  /** How the specifier begins, for each `import()` of one that is computed. */
  computedImports: string[];
  assignsExports: boolean;
  /** Whether it tests if it was run or imported. Any other use of `module` may be a test of its format. */
  asksIfMain: boolean;
}

function isTestOfMain(node: AnyNode): boolean {
  if (node.type === 'UnaryExpression') return node.operator === '!' && dottedName(node.argument) === 'module.parent';
  if (node.type !== 'BinaryExpression') return false;
  return [node.left, node.right].map(dottedName).sort().join() === 'module,require.main';
}

function calleeOf(node: AnyNode): AnyNode | null | undefined {
  if (node.type === 'TaggedTemplateExpression') return node.tag;
  return 'callee' in node ? node.callee : 'superClass' in node ? node.superClass : undefined;
}

/** The fixed text that an expression begins with. */
function beginningOf(node: AnyNode): string {
  if (node.type === 'TemplateLiteral') return node.quasis[0].value.raw;
  return node.type === 'BinaryExpression' ? beginningOf(node.left) : node.type === 'Literal' ? keyOf(node) : '';
}

const isFixed = (node: AnyNode): boolean =>
  node.type === 'Literal' || (node.type === 'TemplateLiteral' && node.expressions.length === 0);

/** Whether an identifier is the name of a member, and no variable. */
function isKey(node: AnyNode, parent?: AnyNode): boolean {
  if (parent?.type === 'MemberExpression') return parent.property === node && !parent.computed;
  return (
    !!parent &&
    'key' in parent &&
    parent.key === node &&
    parent.value !== node &&
    !('computed' in parent && parent.computed)
  );
}

function outlineFor(path: string, text: string): Outline {
  const tree = SCRIPT.test(path) ? treeOf(path, text) : null;
  const body = tree?.body ?? [];
  const [globals, members, called, strings] = Array.from({ length: 4 }, () => new Set<string>());
  const [own, askedFor, computedImports]: string[][] = [[], [], []];
  let [assignsExports, asksIfMain] = [false, false];
  const note = (node: AnyNode, parent?: AnyNode): void => {
    const callee = calleeOf(node);
    if (callee) called.add(dottedName(callee));
    for (const [name] of declaredBy(node)) own.push(name);
    asksIfMain ||= isTestOfMain(node);
    if (node.type === 'Identifier' && !isKey(node, parent)) globals.add(node.name);
    else if (node.type === 'MemberExpression' && !node.computed)
      members.add(dottedName(node) || `.${keyOf(node.property)}`);
    else if (node.type === 'Literal' && typeof node.value === 'string') strings.add(node.value);
    else if (node.type === 'TemplateElement') strings.add(node.value.cooked ?? '');
    else if (node.type === 'ImportExpression' && !isFixed(node.source)) computedImports.push(beginningOf(node.source));
    else if (node.type === 'UnaryExpression' && node.operator === 'typeof') askedFor.push(dottedName(node.argument));
    else if (node.type === 'AssignmentExpression') assignsExports ||= /^exports\.[^.]+$/.test(dottedName(node.left));
  };
  if (tree) walk(tree, note);
  // One that only asks whether there is an `exports` may still fill it.
  assignsExports = (assignsExports && !own.includes('exports')) || members.has('module.exports');
  for (const name of [...own, ...askedFor]) globals.delete(name);
  const keywords = new Map(body.flatMap(declaredBy));
  return { ...linksOf(body), keywords, globals, members, called, strings, computedImports, assignsExports, asksIfMain };
}

const known = new Map<string, [text: string, outline: Outline]>();

/** The outline of a script with this path and this text. */
export function outlineOf(path: string, text: string): Outline {
  if (known.get(path)?.[0] !== text) known.set(path, [text, outlineFor(path, text)]);
  return known.get(path)?.[1] as Outline;
}

/**
 * The outline of a script that has some words, without which the answer to a question is no. So a large file of data
 * is seldom parsed.
 */
export function outlineWith(words: RegExp, path: string, text: string): Outline | undefined {
  return words.test(text) ? outlineOf(path, text) : undefined;
}

/** What a script's statements take from a specifier. */
export function takenFrom({ path, text }: { path: string; text: string }, specifier: string): Taken {
  return outlineOf(path, text).imports.get(specifier) ?? nothingTaken();
}

// What a module takes from others, and what it gives them.
import type { AnyNode, Program } from 'acorn';
import { identifiersIn, keyOf } from './tree.js';

/** What a module's statements take from one specifier. */
export interface Taken {
  /** The names as the other module exports them, `default` among them. */
  names: string[];
  /** Those that it exports in turn. */
  passedOn: string[];
  /** The name that it gives to the default export. */
  defaultAs?: string;
  /** Whether it takes the namespace as a whole. */
  whole: boolean;
}

/** A module's import and export statements. */
export interface Links {
  imports: Map<string, Taken>;
  exports: string[];
  /** The specifiers of its `export *`. */
  exportsAllOf: string[];
}

export const nothingTaken = (): Taken => ({ names: [], passedOn: [], whole: false });

/** The names that a statement declares, each with its keyword. A class is a `let`, and a function a `var`. */
export function declaredBy(statement: AnyNode | null | undefined): [name: string, keyword: string][] {
  if (statement?.type === 'ExportNamedDeclaration' || statement?.type === 'ExportDefaultDeclaration')
    return declaredBy(statement.declaration);
  if (statement?.type === 'VariableDeclaration')
    return statement.declarations.flatMap(({ id }) => identifiersIn(id)).map(({ name }) => [name, statement.kind]);
  if (statement?.type !== 'ClassDeclaration' && statement?.type !== 'FunctionDeclaration') return [];
  return identifiersIn(statement.id).map(({ name }) => [name, statement.type === 'ClassDeclaration' ? 'let' : 'var']);
}

/** Reads a module's statements. */
export function linksOf(body: Program['body']): Links {
  const links: Links = { imports: new Map(), exports: [], exportsAllOf: [] };
  const takenFrom = (source: AnyNode): Taken => {
    if (!links.imports.has(keyOf(source))) links.imports.set(keyOf(source), nothingTaken());
    return links.imports.get(keyOf(source)) as Taken;
  };
  const listed = body.flatMap((node) =>
    node.type === 'ExportNamedDeclaration' && !node.source ? node.specifiers.map(({ local }) => keyOf(local)) : [],
  );
  for (const node of body) {
    if (node.type === 'ImportDeclaration') {
      const taken = takenFrom(node.source);
      for (const part of node.specifiers) {
        if (part.type === 'ImportNamespaceSpecifier') {
          taken.whole = true;
          continue;
        }
        const name = part.type === 'ImportSpecifier' ? keyOf(part.imported) : 'default';
        taken.names.push(name);
        if (name === 'default') taken.defaultAs ??= part.local.name;
        if (listed.includes(part.local.name)) taken.passedOn.push(name);
      }
    } else if (node.type === 'ExportAllDeclaration') {
      takenFrom(node.source).whole = true;
      if (node.exported) links.exports.push(keyOf(node.exported));
      else links.exportsAllOf.push(keyOf(node.source));
    } else if (node.type === 'ExportNamedDeclaration') {
      links.exports.push(...declaredBy(node).map(([name]) => name));
      for (const { local, exported } of node.specifiers) {
        links.exports.push(keyOf(exported));
        const taken = node.source && takenFrom(node.source);
        taken?.names.push(keyOf(local));
        taken?.passedOn.push(keyOf(local));
      }
    } else if (node.type === 'ExportDefaultDeclaration') links.exports.push('default');
  }
  return links;
}

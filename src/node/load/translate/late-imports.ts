// While another tool's script runs, the functions that would write its blank results or end the worker are replaced.
// Deno and Bun do not pass that on to imports by name, so those are made to look the function up when it is called.

const IMPORT =
  /\bimport\s*([\w$]+\s*,\s*)?(?:\{([^{}]*)\}|\*\s*as\s+([\w$]+))\s*from\s*['"](?:node:)?(fs|fs\/promises|process)['"];?/g;
const REPLACED = /\b((?:write|append)File(?:Sync)?|writeSync|exit)\b(?:\s+as\s+([\w$]+))?[ \t]*,?/g;

/** Whether a script may import one of them. */
export function importsReplaced(text: string): boolean {
  return text.search(REPLACED) >= 0 && withLateImports(text) !== text;
}

/** A script with those imports rewritten. Its lines keep their numbers. */
export function withLateImports(code: string): string {
  return code.replace(IMPORT, (statement, first = '', list: string | undefined, whole: string, module: string) => {
    if (list === undefined) return first ? statement : `import ${whole} from "node:${module}";`;
    const late = Array.from(
      list.matchAll(REPLACED),
      ([, name, local = name]) =>
        `;function ${local}(...args) { return globalThis.process.getBuiltinModule("${module}").${name}(...args); }`,
    );
    return statement.replace(list, () => list.replace(REPLACED, '')) + late.join('');
  });
}

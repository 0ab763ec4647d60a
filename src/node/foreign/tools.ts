/** The tools whose files are taken as they are. */
export type Tool = 'vitest' | 'tinybench' | 'mitata' | 'benchmark' | 'benny' | 'bench-node' | 'Deno.bench';

export const TOOL_NAMES = 'vitest, tinybench, mitata, benchmark.js, benny, bench-node or Deno.bench';

/** The stand-in for each tool that is a package, beside the command's own file. */
export const STAND_INS: Partial<Record<Tool, string>> = {
  vitest: './foreign-vitest.js',
  tinybench: './foreign-tinybench.js',
  mitata: './foreign-mitata.js',
  benchmark: './foreign-benchmark.cjs',
  benny: './foreign-benny.js',
  'bench-node': './foreign-bench-node.js',
};

/** Any text that uses a tool has one of these words, which spares most files a closer look. */
export const MAY_USE_TOOL =
  /['"`/:](?:vitest|tinybench|mitata|benchmark|benny|bench-node)['"`@/]|\bDeno\s*\.\s*bench\b/;

/** A package by its name, or as Deno and pages name it, with a registry or a CDN before and a version after. */
const SPECIFIER =
  /^(?:npm:\/?|https?:\/\/[^/]+\/(?:npm\/)?)?(vitest|tinybench|mitata|benchmark|benny|bench-node)(?:@[^/]+)?(?:\/(?:benchmark(?:\.js)?|\+esm|src\/main\.mjs))?$/;

/** The tool that an import is of. */
export function toolOf(specifier: string): Tool | undefined {
  return SPECIFIER.exec(specifier)?.[1] as Tool | undefined;
}

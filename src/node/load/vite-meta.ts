/** The global that has Vite's additions to `import.meta`, in the thread that runs another tool's file. */
export const VITE_GLOBAL = 'globalThis.__sweepbenchVite';

/** What its code gets in their place, given the name of an object that has them. */
export function viteMetaIn(holder: string): Record<string, string> {
  return { 'import.meta.env': `${holder}.env`, 'import.meta.glob': `${holder}.glob` };
}

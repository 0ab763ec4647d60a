// Once Node has hooks for `import`, every module passes through them, and in an older Node through another thread. That
// would be timed in a first call. `require` needs neither, and leaves the bench file's own `import()` to Node.
import type { Program } from '../program.js';
import { writeForRun } from './run-file.js';

/** The program as it may load without those hooks; undefined where it has none, or its calls need them. */
export function withoutHooks(program: Program): Program | undefined {
  const { path, repairs, cache, entry } = program;
  if (!repairs.hooks || repairs.hookedFor === 'more' || repairs.inherited || entry) return undefined;
  if (!repairs.hookedFor) return { ...program, repairs: { ...repairs, hooks: false } };
  const required = `import { createRequire } from 'node:module'; const file = createRequire(import.meta.url)(${JSON.stringify(path)});`;
  const lean = { ...program, entry: writeForRun(cache, `${required} export default file.default ?? file;`, 'mjs') };
  // A file that is alone stays an ES module. One that imports others like it becomes CommonJS, as they do.
  if (repairs.hookedFor === 'file') return { ...lean, repairs: { ...repairs, hooks: false } };
  const plain = repairs.plain.filter((other) => other !== path);
  return { ...lean, cache: { ...cache, required: path }, repairs: { ...repairs, hooks: false, plain, esModules: [] } };
}

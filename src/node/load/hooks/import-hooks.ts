// Node's hooks for `import`. They run in the worker's own thread where Node can do that, else in one of their own,
// where the next hook's answer is a promise.
import { createRequire, type LoadFnOutput, type LoadHookContext, type ResolveFnOutput } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isInstalled } from '../installed.js';
import { readSource } from '../source-text.js';
import { translate } from '../translate/cache.js';
import { logModule } from '../watch/module-log.js';
import type { LoadPlan } from './plan.js';
import { resolveFirst, resolveLast } from './resolve.js';

type Soon<T> = T | Promise<T>;
type Context = Pick<LoadHookContext, 'conditions' | 'importAttributes'> & { parentURL?: string };

/** The hooks, in the form that both of Node's ways to register take. */
export interface ImportHooks {
  resolve(specifier: string, context: Context, next: (specifier: string) => Soon<ResolveFnOutput>): Soon<object>;
  load(url: string, context: Context, next: (url: string) => Soon<LoadFnOutput>): Soon<object>;
}

/** The path of a file that is imported. `require` has hooks of its own. */
function importedPath(url: string | undefined, { conditions }: Context): string | undefined {
  return url?.startsWith('file:') && ![...(conditions ?? [])].includes('require') ? fileURLToPath(url) : undefined;
}

/** `require` knows a folder's package.json, and a package's files without their extensions. */
function requirable(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** Hooks that step in only where Node by itself would fail or misread, and log when they have. */
export function importHooks({ substitutes, redirects, plain, cache, logPath }: LoadPlan): ImportHooks {
  return {
    resolve(specifier, context, next) {
      const importer = importedPath(context.parentURL, context);
      if (!importer) return next(specifier);
      const found = (path: string): Soon<ResolveFnOutput> => {
        logModule(logPath, importer, true);
        return next(pathToFileURL(path).href);
      };
      const recover = (error: { url?: string }): Soon<ResolveFnOutput> => {
        const tried = error?.url?.startsWith('file:') ? fileURLToPath(error.url) : undefined;
        const path = resolveLast(substitutes, specifier, importer, tried) ?? requirable(specifier, importer);
        if (path) return found(path);
        throw error;
      };
      const redirect = Object.hasOwn(redirects[importer] ?? {}, specifier) && redirects[importer][specifier];
      const first = redirect || resolveFirst(substitutes, specifier, importer);
      if (first) return found(first);
      try {
        const resolved = next(specifier);
        return resolved instanceof Promise ? resolved.catch(recover) : resolved;
      } catch (error) {
        return recover(error as { url?: string });
      }
    },

    load(url, context, next) {
      const path = importedPath(url, context);
      if (!path) return next(url);
      if (path.endsWith('.node')) {
        logModule(logPath, path, true);
        const source = `import { createRequire } from 'node:module'; export default createRequire(import.meta.url)(${JSON.stringify(path)});`;
        return { format: 'module', source, shortCircuit: true };
      }
      const nodeReadsIt = plain.includes(path) || (context.importAttributes?.type && !readSource(path).recoded);
      const translation = nodeReadsIt ? null : translate(cache, path, 'import');
      if (translation || !isInstalled(path)) logModule(logPath, path, translation !== null);
      if (!translation) return next(url);
      // Given no source, Node passes the file to `require`, which keeps one copy of it and has its whole interface.
      const source = translation.format === 'module' ? translation.code : undefined;
      return { format: translation.format, source, shortCircuit: true };
    },
  };
}

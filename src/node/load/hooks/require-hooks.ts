// Hooks for `require`, in the places that Node and Deno have long left open for them. They need no thread.
import Module from 'node:module';
import process from 'node:process';
import { isInstalled } from '../installed.js';
import { readSource } from '../source-text.js';
import { translate } from '../translate/cache.js';
import type { LoadPlan } from './plan.js';
import { resolveFirst, resolveLast } from './resolve.js';

interface Loading {
  exports: unknown;
  _compile(code: string, path: string, format?: string): void;
}

const internals = Module as unknown as {
  _resolveFilename(specifier: string, parent?: { filename?: string | null }, ...rest: unknown[]): string;
  _extensions: Record<string, (module: Loading, path: string) => void>;
};

/** Lets `require` find substitutes, tsconfig's `paths` and TypeScript files. */
export function hookRequireResolution({ substitutes }: LoadPlan): void {
  const resolve = internals._resolveFilename;
  internals._resolveFilename = function (specifier, parent, ...rest) {
    const importer = parent?.filename;
    const first = importer && resolveFirst(substitutes, specifier, importer);
    try {
      return resolve.call(this, first || specifier, parent, ...rest);
    } catch (error) {
      const last = importer && resolveLast(substitutes, specifier, importer);
      if (last) return resolve.call(this, last, parent, ...rest);
      throw error;
    }
  };
}

/** Lets `require` read TypeScript, JSX and any encoding. Node gives its loader for .js every unknown extension. */
export function hookRequireReading({ cache, plain, esModules }: LoadPlan): void {
  const { '.js': script, '.json': json } = internals._extensions;
  internals._extensions['.js'] = (module, path) => {
    // Another tool's script has been told that it was the one started. `require.main` is taken from here.
    if (cache.foreign && path === process.argv[1]) Object.assign(process, { mainModule: module });
    if (esModules.includes(path)) {
      try {
        return module._compile(translate(cache, path, 'import')?.code ?? '', path, 'module');
      } catch (error) {
        // Node cannot require a module that awaits, or that is still loading. Such a one runs a second time.
        if (!/^ERR_(REQUIRE|INTERNAL)/.test((error as NodeJS.ErrnoException)?.code ?? '')) throw error;
      }
    }
    const translation = plain.includes(path) ? null : translate(cache, path, 'require');
    return translation ? module._compile(translation.code, path, 'commonjs') : script(module, path);
  };
  internals._extensions['.json'] = (module, path) => {
    const source = isInstalled(path) ? null : readSource(path);
    if (source?.recoded) module.exports = JSON.parse(source.text);
    else json(module, path);
  };
}

import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Program, Repairs } from '../program.js';
import { importMapOf, lockFlags } from './deno-config.js';
import { LOADER_URL, nodeLoaderUrl, savePlan } from './loader-plan.js';
import { writeForRun } from './run-file.js';

/** How to start a runtime so that it can load some programs. */
export interface Launch {
  args: string[];
  cwd?: string;
  /** What it is to read from its standard input. */
  input?: string;
  /** What the worker imports, a URL for each program. */
  urls: string[];
}

function joinRepairs(all: Repairs[]): Repairs {
  return {
    substitutes: Object.assign({}, ...all.map((repairs) => repairs.substitutes)),
    redirects: Object.assign({}, ...all.map((repairs) => repairs.redirects)),
    copies: Object.assign({}, ...all.map((repairs) => repairs.copies)),
    plain: all.flatMap((repairs) => repairs.plain),
    esModules: all.flatMap((repairs) => repairs.esModules),
    hooks: all.some((repairs) => repairs.hooks),
    inherited: all.some((repairs) => repairs.inherited),
  };
}

/** The arguments that run a worker's entry. That gets `argument`, the plan's path and the loader's URL. With `cachesCode`,
 * Deno keeps the code that it compiles, as it does for a script. */
export function launchOf(
  runtime: 'node' | 'deno' | 'bun',
  programs: Program[],
  entry: URL,
  argument: string,
  cachesCode = false,
): Launch {
  const [{ path, cache, logPath, flags: own = [] }] = programs;
  const repairs = joinRepairs(programs.map((program) => program.repairs));
  const planPath = savePlan({ ...repairs, cache, logPath });
  const loaderUrl = runtime === 'node' ? nodeLoaderUrl(planPath) : LOADER_URL;
  const operands = [argument, planPath, loaderUrl];
  const urls = programs.map((program) => pathToFileURL(program.entry ?? program.path).href);

  if (runtime === 'bun') return { args: ['run', fileURLToPath(entry), ...operands], urls };
  if (runtime === 'node') {
    // Node's own flags, such as a heap limit, pass on. It would warn of a missing "type" again in every worker.
    const flags = [...process.execArgv, ...own].filter((flag) => !flag.startsWith('--inspect'));
    flags.push('--disable-warning=MODULE_TYPELESS_PACKAGE_JSON', ...(repairs.inherited ? ['--import', loaderUrl] : []));
    return { args: [...flags, fileURLToPath(entry), ...operands], urls };
  }
  // `deno run` looks for its configuration beside the script, which here is ours. `deno eval`, which has every
  // permission, looks in the current folder, so it starts in the bench file's and the loader then moves back.
  const map = importMapOf(path, repairs);
  const flags = ['--quiet', '--unstable-detect-cjs', ...lockFlags(path), ...own];
  if (map) flags.push('--import-map', writeForRun(cache, JSON.stringify(map), 'json'));
  const script = `import ${JSON.stringify(entry)};`;
  return {
    // A script from standard input has the current folder's configuration too.
    args: [...(cachesCode ? ['run', '--allow-all', ...flags, '-'] : ['eval', ...flags, script]), ...operands],
    input: cachesCode ? script : undefined,
    cwd: dirname(path),
    urls: programs.map((program) => pathToFileURL(program.entry ?? repairs.copies[program.path] ?? program.path).href),
  };
}

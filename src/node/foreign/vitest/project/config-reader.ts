// A program of its own: it imports a configuration of vitest, and writes what matters here as JSON. It also stands in
// for `vitest/config` and `vite` in a project that has not installed them.
import { writeFileSync } from 'node:fs';
import process from 'node:process';

/** An alias, with a pattern as its source and flags. */
export interface Alias {
  find: string | [source: string, flags: string];
  replacement: string;
}

/** What is honoured of a configuration, and the keys that are not. */
export interface VitestSettings {
  root?: string;
  aliases: Alias[];
  /** JavaScript, by the name that it stands for. */
  define: Record<string, string>;
  env: Record<string, string>;
  mode?: string;
  base?: string;
  envDir?: string | false;
  envPrefixes?: string[];
  fakeTimers: object;
  provide: object;
  environment?: string;
  environmentOptions: Record<string, object>;
  globals: boolean;
  setupFiles: string[];
  execArgv: string[];
  plugins: string[];
  unused: string[];
}

type Tree = { [key: string]: unknown };

/** Flags for Node that would put another loader in the way of ours. */
const LOADER_FLAG = /^--(import|require|(experimental-)?loader|inspect)/;

const isTree = (value: unknown): value is Tree => Object.prototype.toString.call(value) === '[object Object]';
const treeOf = (value: unknown): Tree => (isTree(value) ? value : {});
const listOf = <Item>(value: unknown): Item[] => [value ?? []].flat(Number.POSITIVE_INFINITY).filter(Boolean) as Item[];

export const defineConfig = <Config>(config: Config): Config => config;
export { defineConfig as defineProject };
export const [defaultInclude, defaultExclude] = [[], []];
export const configDefaults = { include: [], exclude: [], coverage: { exclude: [] } };
export const coverageConfigDefaults = configDefaults.coverage;

export function mergeConfig(first: Tree, second: Tree): Tree {
  const merged = Object.entries(second).map(([key, value]) => {
    const earlier = first[key];
    if (Array.isArray(earlier) || Array.isArray(value)) return [key, [...listOf(earlier), ...listOf(value)]];
    return [key, isTree(earlier) && isTree(value) ? mergeConfig(earlier, value) : (value ?? earlier)];
  });
  return { ...first, ...Object.fromEntries(merged) };
}

function aliasesOf(given: unknown): Alias[] {
  const list = isTree(given) ? Object.entries(given).map(([find, replacement]) => ({ find, replacement })) : given;
  return listOf<{ find: string | RegExp; replacement: string }>(list).map(({ find, replacement }) => ({
    find: typeof find === 'string' ? find : [find.source, find.flags],
    replacement: String(replacement),
  }));
}

/** Whether a project, written into the configuration, would load files in a way of its own. */
function differs(project: unknown): boolean {
  const { resolve, define, test } = treeOf(project);
  return !!(resolve || define || ['alias', 'environment', 'setupFiles'].some((key) => treeOf(test)[key]));
}

function settingsOf(config: Tree): VitestSettings {
  const [test, resolve] = [treeOf(config.test), treeOf(config.resolve)];
  const code = (value: unknown): string => (typeof value === 'string' ? value : `${JSON.stringify(value)}`);
  const pools = [test, ...Object.values(treeOf(test.poolOptions)).map(treeOf)];
  const flags = [...new Set(pools.flatMap((pool) => listOf<string>(pool.execArgv)))];
  const execArgv = flags.filter((flag) => flag.startsWith('--') && !LOADER_FLAG.test(flag));
  const unused = {
    execArgv: execArgv.length < flags.length,
    globalSetup: listOf(test.globalSetup).length > 0,
    browser: treeOf(test.browser).enabled,
    projects: listOf(test.projects).some(differs),
    workspace: listOf(test.workspace).some(differs),
    conditions: listOf(resolve.conditions ?? treeOf(treeOf(config.ssr).resolve).conditions).length > 0,
    environmentMatchGlobs: test.environmentMatchGlobs,
    esbuild: Object.keys(treeOf(config.esbuild)).some((key) => key.startsWith('jsx')),
  };
  return {
    root: (test.root ?? config.root) as string | undefined,
    aliases: [...aliasesOf(test.alias), ...aliasesOf(resolve.alias)],
    define: Object.fromEntries(Object.entries(treeOf(config.define)).map(([name, value]) => [name, code(value)])),
    env: treeOf(test.env) as Record<string, string>,
    mode: config.mode as string | undefined,
    base: config.base as string | undefined,
    envDir: config.envDir as string | false | undefined,
    envPrefixes: config.envPrefix ? listOf(config.envPrefix) : undefined,
    fakeTimers: treeOf(test.fakeTimers),
    provide: treeOf(test.provide),
    environment: test.environment as string | undefined,
    environmentOptions: treeOf(test.environmentOptions) as Record<string, object>,
    globals: !!test.globals,
    setupFiles: listOf(test.setupFiles),
    execArgv,
    plugins: listOf<Tree>(config.plugins).map(({ name }) => String(name ?? 'unnamed')),
    unused: Object.keys(unused).filter((key) => unused[key as keyof typeof unused]),
  };
}

/** What vitest sets before it reads its configuration. */
export function vitestVariables(): Record<string, string> {
  const ids = { VITEST_POOL_ID: '1', VITEST_WORKER_ID: '1' };
  return { NODE_ENV: process.env.NODE_ENV || 'test', TEST: 'true', VITEST: 'true', VITEST_MODE: 'RUN', ...ids };
}

/** Writes the settings of the configuration that `load` imports, or why it has none, and ends the process. */
export async function writeSettings(load: () => Promise<Tree>, answerPath: string): Promise<never> {
  let answer: VitestSettings | string;
  Object.assign(process.env, vitestVariables());
  try {
    const { default: exported } = await load();
    const given = treeOf(exported).__esModule ? treeOf(exported).default : exported;
    const context = { command: 'serve', mode: 'benchmark', isSsrBuild: false, isPreview: false };
    answer = settingsOf(treeOf(await (typeof given === 'function' ? given(context) : given)));
  } catch (error) {
    answer = String((error as Error)?.message ?? error);
  }
  writeFileSync(answerPath, JSON.stringify(answer));
  process.exit();
}

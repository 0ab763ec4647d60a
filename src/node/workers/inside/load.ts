import { type AnyDefinition, createPlan, type Plan } from '../../../measure/define/plan.js';
import { refuseBeside, validateDefinition } from '../../../measure/define/validate.js';
import { axisOf } from '../../../space/axis-spec.js';
import type { Axis } from '../../../space/grid.js';
import { type Collected, type ForeignScript, type Note, noBenchmark } from '../../foreign/script.js';
import type { Job, Overrides } from '../protocol.js';

/** What importing a bench file gives. */
export interface BenchModule {
  default?: { __esModule?: boolean; default?: unknown } & Partial<ForeignScript>;
  /** For another tool's file: what it asks for and does not get. */
  notes?: Note[];
  plainNames?: Collected['plainNames'];
}

/** Imports the bench file that is a job's program at this place. Another tool's file is run for what it declares. */
export async function importBenchFile(url: string, job: Job, program: number): Promise<BenchModule> {
  const module: BenchModule = await import(url);
  if (!module.default?.collectForSweepbench) return { default: module.default };
  const wanted = job.kind === 'measure' ? job.sources.filter((source) => source.program === program) : [];
  const last = wanted.length > 0 ? Math.max(...wanted.map(({ definition }) => definition)) : undefined;
  const { definitions, ...found } = await module.default.collectForSweepbench(last);
  return { default: definitions as object, ...found };
}

/** Whether something that is no valid definition may have been meant as one. */
function resemblesDefinition(exported: unknown): boolean {
  return ['name', 'fn', 'cases', 'case', 'params', 'setup'].some((key) => key in Object(exported));
}

/** As `createPlan`, and heeds `firstCall`. */
function planOf({ firstCall, ...definition }: AnyDefinition, axisFor: (name: string, axis: Axis) => Axis): Plan {
  if (!firstCall) return createPlan(definition, axisFor);
  refuseBeside('firstCall', { concurrency: definition.concurrency, warmup: definition.warmup });
  // A process makes no other call. The definition's `runs` counts processes.
  return { ...createPlan(definition, axisFor), mode: 'first-call', runs: 1 };
}

/** Checks the definitions that a bench file exports, with the command line's changes applied. */
export function plansOf(module: BenchModule, { flags, defaults, axes }: Overrides): Plan[] {
  // A file that was compiled to CommonJS has its default export one level down.
  const exported = module.default?.__esModule ? module.default.default : module.default;
  if (exported === undefined)
    throw noBenchmark('there is no default export. Add: export default defineBenchmark({ ... })');
  const definitions: unknown[] = Array.isArray(exported) ? exported : [exported];
  if (definitions.length === 0) throw new TypeError('the default export is an empty array: add a definition');
  if ((exported as { format?: string })?.format === 'sweepbench' || exported instanceof Promise) {
    throw new TypeError('the default export must be a definition: use defineBenchmark() in place of benchmark()');
  }
  const specs = new Map(axes);
  return definitions.map((definition) => {
    try {
      validateDefinition(definition);
    } catch (error) {
      throw definitions.some(resemblesDefinition) ? error : noBenchmark((error as Error).message);
    }
    const given = Object.entries(definition as object).filter(([, value]) => value !== undefined);
    // Another tool's file cannot be asked to leave its concurrency out.
    const alone = module.plainNames && (flags.runs || flags.firstCall) && { concurrency: undefined };
    return planOf({ ...defaults, ...Object.fromEntries(given), ...alone, ...flags }, (name, axis) => {
      const spec = specs.get(name);
      return spec ? axisOf(spec, axis) : axis;
    });
  });
}

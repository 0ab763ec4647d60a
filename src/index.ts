export { type CompareOptions, compare } from './analysis/compare.js';
export { fitComplexity } from './analysis/complexity.js';
export { scaling } from './analysis/scaling.js';
export type * from './analysis/types.js';
export type { CpuReading, Host, MemoryProbe, MemoryUse } from './host/host.js';
export { benchmark } from './measure/benchmark.js';
export {
  type Definition,
  defineBenchmark,
  type ParamSpace,
  type ParamsOf,
  type Progress,
  type Settings,
} from './measure/definition.js';
export { toBenchmarkingH } from './report/benchmarking-h.js';
export { comparisonToCSV } from './report/comparison-csv.js';
export { comparisonToMarkdown } from './report/comparison-markdown.js';
export { comparisonToTable } from './report/comparison-table.js';
export { toCSV } from './report/csv.js';
export { toGitHubAction } from './report/github-action.js';
export { toGoogleBenchmark } from './report/google-benchmark.js';
export { toHyperfine } from './report/hyperfine.js';
export { toMarkdown } from './report/markdown.js';
export { toTable } from './report/table.js';
export type { TableOptions } from './report/terminal.js';
export { type JsonOptions, toJSON } from './result/json.js';
export { merge, missingShards } from './result/merge.js';
export { parseResult } from './result/parse.js';
export type {
  Cpu,
  Environment,
  Json,
  Memory,
  Params,
  ParamValue,
  Point,
  PointError,
  Result,
  Summary,
  SweepIdentity,
  Wall,
  Warning,
} from './result/result.js';
export { type MdRange, mdrange } from './space/mdrange.js';
export { arange, linspace, logrange, logspace, type Range, range } from './space/range.js';
export { summarize } from './stats/summarize.js';

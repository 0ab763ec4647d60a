export { type CompareOptions, compare } from './analysis/compare.js';
export { fitComplexity } from './analysis/complexity.js';
export { scaling } from './analysis/scaling.js';
export type * from './analysis/scaling-types.js';
export type * from './analysis/types.js';
export type { CpuReading, Host, MemoryProbe, MemoryUse } from './host/host.js';
export { benchmark } from './measure/benchmark.js';
export { benchmarkWithRetained } from './measure/benchmark-with-retained.js';
export type { Case } from './measure/define/case.js';
export { defineBenchmark } from './measure/define/define-benchmark.js';
export type {
  Definition,
  ParamSpace,
  ParamsOf,
  Progress,
  Settings,
} from './measure/define/definition.js';
export { toBenchmarkingH } from './report/formats/benchmarking-h.js';
export { comparisonToCSV } from './report/formats/comparison-csv.js';
export { comparisonToMarkdown } from './report/formats/comparison-markdown.js';
export { comparisonToTable } from './report/formats/comparison-table.js';
export { toCSV } from './report/formats/csv.js';
export { toGitHubAction } from './report/formats/github-action.js';
export { toGoogleBenchmark } from './report/formats/google-benchmark.js';
export { toHyperfine } from './report/formats/hyperfine.js';
export { toMarkdown } from './report/formats/markdown.js';
export { toTable } from './report/formats/table.js';
export type { TableOptions } from './report/text/terminal.js';
export { type JsonOptions, toJSON } from './result/json.js';
export { merge, missingShards } from './result/merge.js';
export { parseResult } from './result/parse.js';
export type {
  Cpu,
  Environment,
  Histogram,
  Json,
  Latency,
  Memory,
  Params,
  ParamValue,
  Point,
  PointError,
  Recheck,
  Result,
  Summary,
  SweepIdentity,
  Wall,
  Warning,
  Work,
} from './result/result.js';
export { type MdRange, mdrange } from './space/mdrange.js';
export { arange, linspace, logrange, logspace, type Range, range } from './space/range.js';
export { summarize } from './stats/summarize.js';

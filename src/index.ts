export type * from './analysis/types.js';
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

import type { AxisSpec } from '../../space/axis-spec.js';
import type { ListDelimiters } from './list.js';

/** The untimed commands around a point's runs. */
export const HOOKS = ['setup', 'prepare', 'cleanup'] as const;

/** The name of a hook, and of the phase in which it fails. */
export type Hook = (typeof HOOKS)[number];

/** One text for all patterns, or one for each. */
export type ForPatterns = string | string[];

/** What defines a sweep of commands. */
export interface ExecOptions extends Partial<Record<Hook, ForPatterns>> {
  patterns: string[];
  /** A name for each pattern, in place of its text. */
  caseNames?: string[];
  /** The file that runs read as their standard input; `-` stands for the one at `pipedPath`. */
  input?: ForPatterns;
  pipedPath?: string;
  /** The exit statuses of a run that are no failure; by default 0. */
  acceptedStatuses?: number[];
  /** The name of the benchmark in the result. */
  name: string;
  axes: [name: string, spec: AxisSpec][];
  delimiters: ListDelimiters;
  rawValues: boolean;
  /** Undefined where runs go on until they reach the precision. */
  runs?: number;
  warmup: number;
  precision?: number;
  /** Whether points get the percentiles of their runs. */
  latency?: boolean;
  /** The time of a point's runs after which it no longer waits for the precision. */
  maxTimeMs: number;
  timeoutMs?: number;
  shell?: string;
  /** Whether file names hold the values. */
  verboseNames: boolean;
  /** Whether each command is logged as it starts. */
  verbose: boolean;
}

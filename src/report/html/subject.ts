import type { History } from '../../analysis/history-types.js';
import type { Comparison } from '../../analysis/types.js';
import type { Result } from '../../result/result.js';

/** What a report can be of. */
export type Subject = Result | Comparison | History;

import type { Wording } from '../../measure/point/wording.js';

/** On the command line, advice names flags. */
export const FLAGS: Wording = {
  maxTime: '--max-time',
  runs: '--runs',
  timeout: '--timeout',
  moreProcesses: 'measure it in more processes, with --processes',
};

/** The topic of the note that says that a benchmark's cases shared a process. */
export const isolationTopic = (benchmark: string): string => `isolation of ${benchmark}`;

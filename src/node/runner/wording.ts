import type { Wording } from '../../measure/point/wording.js';

/** On the command line, advice names flags. */
export const FLAGS: Wording = {
  maxTime: '--max-time',
  runs: '--runs',
  timeout: '--timeout',
  moreProcesses: 'measure it in more processes, with --processes',
};

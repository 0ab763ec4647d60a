// alone SUITE RIVAL: one rival in a process of its own. Each message is a time to run for; the answer is the cost of a call.
import { looper } from './looper.js';
import { SUITES } from './suites.js';

const loop = looper(await SUITES[process.argv[2]][process.argv[3]]());

process.on('message', (lengthMs: number) => process.send?.(loop(lengthMs)));
process.send?.(0);

// alone SUITE RIVAL: one rival in a process of its own. Each message is a time to run for; the answer is its batches.
import { SUITES } from './suites.js';
import { probedLooper } from './undisturbed.js';

const loop = probedLooper(await SUITES[process.argv[2]][process.argv[3]]());

process.on('message', (lengthMs: number) => process.send?.(loop(lengthMs)));
process.send?.([]);

import * as sweepbench from 'sweepbench';
import { exercise } from './exercise.js';

console.log(await exercise(sweepbench));

import * as sweepbench from '../../dist/index.js';
import { exercise } from './exercise.js';

console.log(await exercise(sweepbench));

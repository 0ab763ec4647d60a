// What a page of the section on real packages in Chromium can be asked to do.
import { Bench } from 'tinybench';
import type { Reading } from '../scenarios/scoring.js';
import { readWithSweepbench } from '../scenarios/sweepbench.js';
import { readWithTinybench } from '../scenarios/tinybench.js';
import { looper } from './looper.js';
import { casesOf, SUITES } from './suites.js';

let loop: (lengthMs: number) => number;

const page = {
  /** Makes this page one rival's own. */
  async load(suite: string, rival: string): Promise<void> {
    loop = looper(await SUITES[suite][rival]());
  },
  runFor: (lengthMs: number): number => loop(lengthMs),
  async read(tool: 'sweepbench' | 'tinybench', suite: string): Promise<Reading[]> {
    const make = Object.values(await casesOf(suite)).map((work) => () => work);
    const scenario = { make, score: () => ({}) };
    return tool === 'tinybench' ? readWithTinybench(new Bench(), scenario) : readWithSweepbench(scenario);
  },
};

export type InPage = typeof page;

Object.assign(globalThis, { page });

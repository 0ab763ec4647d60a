import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findRuntime } from '../src/node/load/find/runtimes.js';
import { launchBrowser } from '../src/node/workers/browser-launch.js';
import { toHTML } from '../src/report/html/index.js';
import { createResult, type Point, type Result } from '../src/result/result.js';
import { summarize } from '../src/stats/summarize.js';

/** A square grid of one case is the hardest shape: every point is a cell of the first chart. */
const SIDE = 100;
/** As many as an adaptive point keeps. They are most of the page's bytes. */
const SAMPLES = 128;
const OPENINGS = 3;

/**
 * The median time from navigation to the first painted frame of a saved report, in Chromium. The target is 3 s.
 * Run from the project root, after a build.
 */
export async function measureReport(): Promise<{ points: number; openMs: number }> {
  const executable = findRuntime('chromium');
  if (!executable) throw new Error('timing the HTML report needs chromium on PATH');
  const result = gridResult();
  const browser = await launchBrowser('chromium', executable);
  const folder = mkdtempSync(join(tmpdir(), 'sweepbench-report-'));
  try {
    const file = join(folder, 'report.html');
    writeFileSync(file, toHTML(result));
    const timesMs: number[] = [];
    for (let i = 0; i < OPENINGS; i++) {
      const page = await browser.newPage();
      await page.setViewport({ width: 1280, height: 900 });
      await page.goto(pathToFileURL(file).href);
      timesMs.push(await page.evaluate(whenPainted));
      const cells = await page.$$eval('[aria-label=cell] rect', (rects) => rects.length);
      if (cells !== result.points.length) throw new Error(`the report drew ${cells} of ${result.points.length} points`);
      await page.close();
    }
    return { points: result.points.length, openMs: summarize(timesMs).median };
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs in the page. A second frame starts only once the first is drawn. */
function whenPainted(): Promise<number> {
  return new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => resolve(performance.now()))));
}

function gridResult(): Result {
  const points = Array.from({ length: SIDE * SIDE }, (_, i): Point => {
    const params = { rows: Math.floor(i / SIDE) + 1, columns: (i % SIDE) + 1 };
    const ns = 40 + params.rows * params.columns * Math.E;
    const samples = Array.from({ length: SAMPLES }, (_, j) => ns * (1 + 0.05 * Math.sin(i + j)));
    return {
      benchmark: 'grid',
      case: 'default',
      params,
      environment: 0,
      status: 'ok',
      calls: 10_000,
      wall: { ...summarize(samples), estimate: ns, interval: [ns * 0.99, ns * 1.01], samples },
      cpu: { estimate: ns, user: ns, system: 0 },
      memory: { allocated: 8 * i, peak: 8 * i, retained: 0 },
      outputs: [i],
      metrics: {},
      warnings: [],
    };
  });
  const unknown = { version: null, os: null, cpu: null, cores: null, clockResolutionNs: null, seed: null };
  return createResult([{ runtime: 'node', ...unknown, missing: {} }], points, true);
}

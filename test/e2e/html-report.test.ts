import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';
import { SHAPES } from '../report/html/shapes.js';
import { failedPoint, sampleEnvironment, samplePoint, sampleResult } from '../result/sample.js';
import { describeInBrowser, launch } from './browsers.js';
import { entry } from './installed.js';

const { toHTML } = await import(entry('html.js'));
const { toCSV } = await import(entry('index.js'));

describeInBrowser('chromium', 'a saved HTML report', () => {
  let browser;
  let folder;
  let page;
  let complaints;

  beforeAll(async () => {
    browser = await launch('chromium');
    folder = mkdtempSync(join(tmpdir(), 'sweepbench-html-'));
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  /** Opens a report from a file. Any error, console message or request fails the test. */
  async function open(subject, width = 1200) {
    const file = join(folder, 'report.html');
    const { href } = pathToFileURL(file);
    writeFileSync(file, toHTML(subject));
    page = await browser.newPage();
    complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.url() === href || complaints.push(request.url()));
    await page.setViewport({ width, height: 900 });
    await page.goto(href);
  }

  const textOf = (selector) => page.$eval(selector, (element) => element.textContent);

  it.each(Object.keys(SHAPES))('of %s fits a phone, with no error and no request', async (shape) => {
    await open(SHAPES[shape](), 360);
    expect(await textOf('main h1')).not.toBe('');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });

  it('keeps names, messages and outputs as text', async () => {
    const text = '</script><!--<script></title></noscript><img src=x><b>$& \u2028"';
    const named = { benchmark: text, params: { [text]: text } };
    const said = { outputs: [text], metrics: { [text]: 1 }, warnings: [{ code: text, message: text }] };
    const points = [
      samplePoint(text, 100, { ...named, ...said }),
      failedPoint('other', { ...named, error: { phase: text, message: text, stack: text } }),
    ];
    await open(sampleResult(points, { environments: [sampleEnvironment({ runtime: text, cpu: text })] }), 360);
    expect(await textOf('main h1')).toBe(text);
    expect(await textOf('details pre')).toBe(JSON.stringify(text));
    expect(await page.$$('img, b')).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });

  it('describes the point under the pointer, and shows its samples on a click', async () => {
    await open(SHAPES['one numeric parameter']());
    const marker = (await page.$$('.chart [aria-label=dot] > *'))[5];
    await marker.hover();
    expect(await textOf('.tip')).toMatch(/^set · n=3000.*63\.4 µs.*95% interval/);
    await marker.click();
    expect(await textOf('.detail h3')).toBe('set · n=3000');
    expect(await page.$$('.samples circle')).toHaveLength(60);
  });

  it('can be explored with the keyboard alone', async () => {
    await open(SHAPES['one numeric parameter']());
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    expect(await textOf('.controls + div h3')).toBe('CPU time against n');
    for (let i = 0; i < 20 && !(await page.$('.chart:focus')); i++) await press('Tab');
    await press('ArrowRight', 'ArrowRight', 'ArrowDown');
    expect(await textOf('.tip')).toMatch(/^filter · n=30656 ns/);
    await press('Enter', 'Escape');
    expect(await textOf('.detail h3')).toBe('filter · n=30');
    expect(await textOf('.tip')).toBe('');
  });

  it('puts another parameter on the axis', async () => {
    await open(SHAPES['two numeric parameters']());
    await page.select('select', 'columns');
    expect(await textOf('.controls + div h3')).toBe('Wall time against columns');
  });

  it('follows the colour scheme of the system until the reader picks one', async () => {
    await open(SHAPES['one point']());
    const brightness = () => page.$eval('html', (html) => Number(getComputedStyle(html).backgroundColor.match(/\d+/)));
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]);
    expect(await brightness()).toBeLessThan(50);
    await page.click('.theme');
    expect(await brightness()).toBeGreaterThan(200);
  });

  it('redraws its charts for a new width', async () => {
    await open(SHAPES['one numeric parameter']());
    await page.setViewport({ width: 500, height: 900 });
    await expect
      .poll(() => page.$eval('.chart svg', (svg) => Number(svg.getAttribute('width'))), { timeout: 60_000 })
      .toBeLessThan(500);
  });

  it('downloads the result as JSON and as CSV', async () => {
    const result = SHAPES.failures();
    await open(result);
    const session = await browser.target().createCDPSession();
    await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: folder });
    for (const [label, check] of [
      ['JSON', (text) => expect(JSON.parse(text)).toEqual(result)],
      ['CSV', (text) => expect(text).toBe(toCSV(result))],
    ]) {
      const name = `dedupe.${label.toLowerCase()}`;
      await page.click(`[aria-label="Download ${label}"]`);
      await vi.waitFor(() => check(readFileSync(join(folder, name), 'utf8')), 60_000);
    }
  });
});

import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { SHAPES } from '../report/html/shapes.js';
import { describeInBrowser, launch, serve } from './browsers.js';
import { entry } from './installed.js';

const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

const LOUD_STYLES = `
  #app * { color: red !important; font: italic 40px serif !important; padding: 30px !important; }
  html { font-size: 40px; letter-spacing: 5px; text-transform: uppercase; --text: red; --series-0: red; }
  svg, table, button { display: none; }`;

const host = (head) => `<!doctype html>${head}<h1 class="card muted">Host</h1><div id="app"></div>`;

/** Runs in the page: every computed style of the first element that a selector finds. */
function stylesOf(selectors, inReport) {
  const root = inReport ? document.querySelector('sweepbench-report').shadowRoot : document;
  return selectors.map((selector) => {
    const style = getComputedStyle(root.querySelector(selector));
    return Object.fromEntries(
      [...style].filter((name) => !name.startsWith('--')).map((name) => [name, style.getPropertyValue(name)]),
    );
  });
}

for (const name of ['chromium', 'firefox']) {
  describeInBrowser(name, `renderReport in a page with a strict policy, in ${name}`, () => {
    let browser;
    let server;

    beforeAll(async () => {
      browser = await launch(name);
      const files = {
        '/plain': host(''),
        '/loud': host('<link rel="stylesheet" href="/loud.css">'),
        '/loud.css': LOUD_STYLES,
        '/html.js': readFileSync(entry('html.js')),
        '/app.js': `import { renderReport } from '/html.js';
          window.violations = [];
          document.addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective));
          addEventListener('message', ({ data }) => renderReport(data, document.querySelector('#app')));`,
      };
      server = await serve(files, { 'content-security-policy': POLICY });
    });
    afterAll(async () => {
      await browser?.close();
      server?.close();
    });

    async function open(path) {
      const page = await browser.newPage();
      await page.goto(server.url + path);
      await page.addScriptTag({ url: '/app.js', type: 'module' });
      return page;
    }

    /** The page's own script draws, because code that a test injects is exempt from the policy. */
    async function render(page) {
      await page.evaluate(async (result) => {
        const drawn = new Promise((resolve) => addEventListener('message', resolve));
        postMessage(result);
        await drawn;
        await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      }, SHAPES['two numeric parameters']());
    }

    it('breaks no rule of the policy, and leaves the styles of the page alone', async () => {
      const page = await open('/plain');
      const before = await page.evaluate(stylesOf, ['h1'], false);
      await render(page);
      const [line] = await page.evaluate(stylesOf, ['.chart [aria-label=line] path'], true);
      expect(line.stroke).toMatch(/^rgb/);
      expect(await page.evaluate(() => window.violations)).toEqual([]);
      const [after] = await page.evaluate(stylesOf, ['h1'], false);
      for (const property of ['color', 'font-size', 'font-family', 'margin-top', 'padding-top', 'box-sizing']) {
        expect(after[property]).toBe(before[0][property]);
      }
    });

    it('looks the same whatever styles the page has', async () => {
      const looks = [];
      for (const path of ['/plain', '/loud']) {
        const page = await open(path);
        await render(page);
        looks.push(
          await page.evaluate(stylesOf, ['h1', 'button', 'td', '.chart text', '[aria-label=line] path'], true),
        );
      }
      expect(looks[1]).toEqual(looks[0]);
    });
  });
}

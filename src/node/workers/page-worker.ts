import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserName } from '../load/find/runtimes.js';
import type { DrivenBrowser } from './browsers/driven-browser.js';
import { startFirstBrowser } from './browsers/first-browser.js';
import { Excerpt } from './excerpt.js';
import { projectFiles } from './page-files.js';
import type { PostHandlers } from './page-protocol.js';
import { type Post, servePage } from './page-server.js';
import { isFinal, type Mark, type Request } from './protocol.js';
import { START_COVERAGE } from './tracing.js';
import type { Worker, WorkerSetup } from './worker.js';

const TAB_LOST = 'the tab crashed, perhaps for lack of memory, or left the page';

/** A page is probed only after this long without a mark, so that no short batch is disturbed. */
const PROBE_EVERY_MS = 2000;

/** How long a page's last logs may take to arrive. One in an endless loop never answers. */
const DRAIN_MS = 500;

function pageOf({ abilities }: DrivenBrowser): string {
  return `<!doctype html><title>sweepbench</title><meta name="abilities" content='${JSON.stringify(abilities)}'><link rel="icon" href="data:,"><body><script type="module" src="worker.js"></script>`;
}

function withEnvironment(request: Request, { environment }: DrivenBrowser): Request {
  if (request.type !== 'ready') return request;
  return { ...request, facts: { ...request.facts, environment: { ...request.facts.environment, ...environment } } };
}

/** Starts a browser with a worker in its page. */
export async function startPage(name: BrowserName, setup: WorkerSetup): Promise<Worker> {
  const browser = await startFirstBrowser(name, setup);
  let mark: Mark | null = null;
  let waiting = false;
  const excerpt = new Excerpt(setup.log);
  const log = (text: string): void => excerpt.add(text);
  const tabCrashed = (): void => setup.died(TAB_LOST);
  const urls = setup.programs.map(({ path }) => `./${basename(path)}`);
  const probes: PostHandlers = {
    ...browser.posts,
    console({ text }) {
      log(text);
      return null;
    },
  };
  const posts = {
    ...probes,
    async ask(request: Request) {
      waiting = true;
      if (isFinal(request)) excerpt.flush();
      const reply = await setup.answer(withEnvironment(request, browser));
      if (reply.job?.kind === 'measure' && reply.job.traces)
        for (const [method, params] of START_COVERAGE) await browser.devtools?.(method, params);
      waiting = false;
      return { ...reply, urls };
    },
    mark(sent: Mark) {
      mark = sent;
    },
  };
  const server = await servePage(
    new Map<string, string | Uint8Array>([
      ['', pageOf(browser)],
      ['worker.js', readFileSync(new URL('./worker-page.js', import.meta.url))],
      ...setup.programs.map(({ path }) => [basename(path), readFileSync(path)] as const),
    ]),
    new Map(Object.entries(posts) as [string, Post][]),
    { onGone: tabCrashed, project: projectFiles(setup.programs, name, log) },
  );
  let probedMark: Mark | null = null;
  const prober = setInterval(() => {
    if (!waiting && mark === probedMark) server.probe();
    probedMark = mark;
  }, PROBE_EVERY_MS);
  const opened = browser
    .open(server.url, { log, tabCrashed, browserCrashed: () => setup.died('the browser crashed') })
    .catch((error: Error) => setup.died(`the page could not be opened: ${error.message}`));

  return {
    lastMark: () => mark,
    devtools: browser.devtools,
    async kill() {
      clearInterval(prober);
      const drained = opened.then(() => browser.drain?.()).catch(() => {});
      await Promise.race([drained, sleep(DRAIN_MS, null, { ref: false })]);
      excerpt.flush();
      await browser.kill();
      server.close();
    },
  };
}

import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { mkdtempSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, CDPSession, Page } from 'puppeteer-core';
import { UsageError } from '../usage-error.js';
import { launchBrowser } from './browser-launch.js';
import { Excerpt } from './excerpt.js';
import { servePage } from './page-server.js';
import { isFinal, type Mark, type Request } from './protocol.js';
import { adoptProcessGroup } from './reaper.js';
import type { Worker, WorkerSetup } from './worker.js';

const PAGE =
  '<!doctype html><title>sweepbench</title><link rel="icon" href="data:,"><body><script type="module" src="worker.js"></script>';

const TAB_LOST = 'the tab crashed, perhaps for lack of memory, or left the page';

/** A page is probed only after this long without a mark, so that no short batch is disturbed. */
const PROBE_EVERY_MS = 2000;

/** Chromium makes a socket in its temporary folder, and a socket's whole path may have only about 100 bytes. */
const LONGEST_TEMPORARY_PATH = 56;

/** How long a page's last logs may take to arrive. One in an endless loop never answers. */
const DRAIN_MS = 500;

/** Launches a browser that cannot outlive the command, even one that is killed in the seconds that a launch takes. */
async function launchAdopted(
  name: 'chromium' | 'firefox',
  { path, folder, signal }: WorkerSetup,
  userDataDir: string,
): Promise<{ browser: Browser; kill(): Promise<unknown> }> {
  let kill = async (): Promise<unknown> => undefined;
  const abort = (): void => void kill();
  // Puppeteer hands over the process only once the browser is ready, but Node announces it at once.
  const adopt = (message: unknown): void => {
    const child = (message as { process: ChildProcess }).process;
    child.once('spawn', () => {
      if (!child.spawnargs.some((argument) => argument.includes(userDataDir))) return;
      const killGroup = adoptProcessGroup(child.pid as number);
      const exited = new Promise((resolve) => child.once('exit', resolve));
      kill = () => {
        killGroup();
        return exited;
      };
      if (signal.aborted) abort();
    });
  };
  subscribe('child_process', adopt);
  signal.addEventListener('abort', abort);
  // A browser that is killed leaves its temporary files, so they go where they are swept up.
  const env = Buffer.byteLength(folder) <= LONGEST_TEMPORARY_PATH ? { ...process.env, TMPDIR: folder } : process.env;
  try {
    return { browser: await launchBrowser(name, path, { userDataDir, env }), kill };
  } catch (cause) {
    await kill();
    throw new UsageError(`${name} could not be started: ${(cause as Error).message.trim()}`, { cause });
  } finally {
    unsubscribe('child_process', adopt);
    signal.removeEventListener('abort', abort);
  }
}

/** Starts a browser with a worker in its page. */
export async function startPage(name: 'chromium' | 'firefox', setup: WorkerSetup): Promise<Worker> {
  const profile = mkdtempSync(join(setup.folder, 'profile-'));
  const { browser, kill } = await launchAdopted(name, setup, profile);

  let mark: Mark | null = null;
  let waiting = false;
  const excerpt = new Excerpt(setup.log);
  const urls = setup.programs.map(({ path }) => `./${basename(path)}`);
  const server = await servePage(
    new Map<string, string | Uint8Array>([
      ['', PAGE],
      ['worker.js', readFileSync(new URL('./worker-page.js', import.meta.url))],
      ...setup.programs.map(({ path }) => [basename(path), readFileSync(path)] as const),
    ]),
    new Map<string, (body: unknown) => unknown>([
      [
        'ask',
        async (request) => {
          waiting = true;
          if (isFinal(request as Request)) excerpt.flush();
          const reply = await setup.answer(request as Request);
          waiting = false;
          return { ...reply, urls };
        },
      ],
      [
        'mark',
        (sent) => {
          mark = sent as Mark;
        },
      ],
    ]),
    () => setup.died(TAB_LOST),
  );
  let probedMark: Mark | null = null;
  const prober = setInterval(() => {
    if (!waiting && mark === probedMark) server.probe();
    probedMark = mark;
  }, PROBE_EVERY_MS);
  browser.on('disconnected', () => setup.died('the browser crashed'));
  const opened = openPage(browser, server.url, excerpt, setup).catch((error: Error) =>
    setup.died(`the page could not be opened: ${error.message}`),
  );

  let session: Promise<CDPSession> | undefined;
  const devtools = async (method: string, params?: object): Promise<unknown> => {
    session ??= opened.then((page) => page?.createCDPSession() ?? Promise.reject(new Error('the page is not open')));
    return (await session).send(method as Parameters<CDPSession['send']>[0], params as never);
  };

  return {
    lastMark: () => mark,
    ...(name === 'chromium' && { devtools }),
    async kill() {
      clearInterval(prober);
      // Logs travel apart from results, and an answer from the page comes after them.
      const drained = opened.then((page) => page?.evaluate('0')).catch(() => {});
      await Promise.race([drained, sleep(DRAIN_MS, null, { ref: false })]);
      excerpt.flush();
      // A page in an endless loop would never agree to close, and its profile is thrown away anyhow.
      await kill();
      await browser.disconnect().catch(() => {});
      server.close();
      await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

async function openPage(browser: Browser, url: string, excerpt: Excerpt, { died }: WorkerSetup): Promise<Page> {
  const page = await browser.newPage();
  page.on('console', (message) => excerpt.add(`${message.text()}\n`));
  page.on('pageerror', (error) => excerpt.add(`Page error: ${(error as Error)?.message ?? error}\n`));
  page.on('error', () => died(TAB_LOST));
  page.on('dialog', (dialog) => dialog.dismiss().catch(() => {}));
  // Not `goto`, which waits for events that a page busy measuring may never send.
  await page.evaluate((address) => void setTimeout(() => location.assign(address)), url);
  return page;
}

// WebKit, driven through WebDriver: WebKitGTK's driver on Linux, and Safari's on macOS. Only a session and one address
// are asked of it, since the page does the rest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { type AddressInfo, createServer } from 'node:net';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { isSafari } from '../../load/find/runtimes.js';
import { type AdoptedChild, adoptChild } from './adopted-child.js';
import { contentProcessCpu } from './cpu-stamps.js';
import type { BrowserSetup, DrivenBrowser } from './driven-browser.js';
import { openDisplay } from './virtual-display.js';

const HOST = '127.0.0.1';

/** As long as the other browsers get to start. */
const START_MS = 120_000;
const RETRY_MS = 20;

/** Safari is no child of its driver, and gets this long to close its window. */
const CLOSE_MS = 3000;

interface Session {
  sessionId: string;
  capabilities: { browserVersion?: string };
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, HOST), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function command(port: number, path: string, body: object | null, signal: AbortSignal): Promise<unknown> {
  const method = body ? 'POST' : 'DELETE';
  const sent = request({ host: HOST, port, path, method, signal, agent: false });
  sent.setHeader('content-type', 'application/json').end(body ? JSON.stringify(body) : undefined);
  const [response] = await once(
    sent.on('error', () => {}),
    'response',
  );
  const { value } = (await json(response)) as { value: { error?: string; message?: string } | null };
  if (value?.error) throw new Error(value.message || value.error);
  return value;
}

async function newSession(port: number, safari: boolean, signal: AbortSignal): Promise<Session> {
  const alwaysMatch = { pageLoadStrategy: 'none', ...(!safari && { proxy: { proxyType: 'direct' } }) };
  for (;;) {
    try {
      return (await command(port, '/session', { capabilities: { alwaysMatch } }, signal)) as Session;
    } catch (error) {
      // The driver is not listening yet.
      if ((error as NodeJS.ErrnoException).code !== 'ECONNREFUSED') throw error;
      await sleep(RETRY_MS, null, { signal });
    }
  }
}

/** Keeps the browser's files out of the user's home. The run's browsers share a cache, which spares each a search for fonts. */
function foldersOf({ profile, folder }: BrowserSetup): NodeJS.ProcessEnv {
  const cache = join(folder, 'webkit-cache');
  return { XDG_CACHE_HOME: cache, XDG_CONFIG_HOME: profile, XDG_DATA_HOME: profile, TMPDIR: profile };
}

/** Starts a driver, and a browser with one empty page. */
export async function startWebDriverBrowser(setup: BrowserSetup): Promise<DrivenBrowser> {
  const safari = isSafari(setup.path);
  const children: AdoptedChild[] = [];
  const killAll = async (): Promise<void> => void (await Promise.all(children.toReversed().map((one) => one.kill())));
  const gone = new AbortController();
  const signal = AbortSignal.any([setup.signal, gone.signal, AbortSignal.timeout(START_MS)]);
  let driver: AdoptedChild | undefined;
  try {
    const display = safari ? {} : await openDisplay(setup.profile, (child) => children.push(child));
    const port = await freePort();
    // Safari's driver listens on loopback alone, and has no flag for it.
    const args = safari ? ['--port', String(port)] : [`--port=${port}`, `--host=${HOST}`];
    const env = safari ? process.env : { ...process.env, ...display, ...foldersOf(setup), NO_AT_BRIDGE: '1' };
    driver = adoptChild(spawn(setup.path, args, { detached: true, stdio: ['ignore', 'ignore', 'pipe'], env }));
    children.push(driver);
    const { ended, pid } = driver;
    void ended.then(() => gone.abort());
    const { sessionId, capabilities } = await newSession(port, safari, signal);
    const { abilities, posts } = contentProcessCpu('webkit', pid);
    return {
      abilities: { ...abilities, forwardsConsole: true },
      posts,
      // To hide the machine, WebKit tells a page that there are four cores or eight.
      environment: { runtime: 'webkit', version: capabilities.browserVersion ?? null, cores: availableParallelism() },
      async open(url, { browserCrashed }) {
        void ended.then(browserCrashed);
        await command(port, `/session/${sessionId}/url`, { url }, gone.signal);
      },
      async kill() {
        if (safari) await command(port, `/session/${sessionId}`, null, AbortSignal.timeout(CLOSE_MS)).catch(() => {});
        await killAll();
      },
    };
  } catch (cause) {
    const reason = gone.signal.aborted ? 'the driver ended' : signal.aborted ? 'it did not answer' : null;
    await killAll();
    throw new Error(`${reason ?? (cause as Error).message}\n${driver?.lastWords() ?? ''}`.trim(), { cause });
  }
}

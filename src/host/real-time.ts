// The clock and the timers, taken as this module loads. Fakes that a test library installs later never reach them.

/** What sweepbench tells and waits for time with. */
export interface RealTime {
  nowMs(): number;
  /** Calls `tick` again and again, and keeps the process alive, until the function that it returns is called. */
  every(intervalMs: number, tick: () => void): () => void;
  /** Resolves once the event loop has turned. */
  nextTurn(): Promise<void>;
}

type Faked = { clock?: Record<string, unknown> } | undefined;

/** A global as it was before Sinon, Jest or Vitest faked it: their fakes name a clock, which has the originals. */
function original<Name extends keyof typeof globalThis>(name: Name): (typeof globalThis)[Name] {
  const found = globalThis[name];
  return ((found as Faked)?.clock?.[`_${name}`] ?? found) as (typeof globalThis)[Name];
}

/** A message, because a page's timers are held back for 4 ms, and for a second in a hidden tab. */
function nextMessage(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

type WaitAsync = (cells: Int32Array, index: 0, value: 0, timeoutMs: number) => { value: Promise<string> };

/** The engine's own timer, for where node:test has taken the runtime's. Only the open port keeps the process alive. */
function everyByEngine(waitAsync: WaitAsync): RealTime['every'] {
  return (intervalMs, tick) => {
    const cells = new Int32Array(new SharedArrayBuffer(4));
    const { port1 } = new MessageChannel();
    let isStopped = false;
    const wait = (): void =>
      void waitAsync(cells, 0, 0, intervalMs).value.then(() => {
        if (isStopped) return;
        wait();
        tick();
      });
    port1.onmessage = wait;
    wait();
    return () => {
      isStopped = true;
      Atomics.notify(cells, 0);
      port1.close();
    };
  };
}

function holdRealTime(): RealTime {
  const clock = original('performance');
  // A spy sits on the object, in front of its prototype's method.
  const now: (() => number) | undefined = Object.getPrototypeOf(clock ?? {})?.now ?? clock?.now;
  const [start, stop] = [original('setInterval'), original('clearInterval')];
  const immediately = original('setImmediate');
  const { waitAsync } = (globalThis.Atomics ?? {}) as { waitAsync?: WaitAsync };
  // The fakes of node:test are bound methods, and keep their originals to themselves.
  const isFake = (timer?: { name: string }): boolean => !timer || timer.name.startsWith('bound #');
  const every: RealTime['every'] = (intervalMs, tick) => {
    const timer = start(tick, intervalMs);
    return () => stop(timer);
  };
  return {
    nowMs: now?.bind(clock) ?? Date.now,
    every: isFake(start) && waitAsync ? everyByEngine(waitAsync) : every,
    nextTurn:
      globalThis.process && !isFake(immediately) ? () => new Promise((resolve) => immediately(resolve)) : nextMessage,
  };
}

export const realTime: RealTime = /* @__PURE__ */ holdRealTime();

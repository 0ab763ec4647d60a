// A probe that fails costs its own figures and nothing else. It is not asked again.
import type { CpuReading, Host, MemoryProbe, MemoryUse } from './host.js';

/** Why each figure can no longer be had, by the figure's name. */
export type Losses = Readonly<Record<string, string>>;

const NO_CPU: CpuReading = { userNs: 0, systemNs: 0 };
const NO_USE: MemoryUse = { allocated: null, peak: null, collected: false };

/** What `read` returns, or undefined if it throws. */
export function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A host whose probes never throw, and the figures that they have lost so far. A failed memory probe reads NaN. */
export function guardProbes(host: Host): { host: Host; losses: Losses } {
  const losses: Record<string, string> = {};
  const lose = (figures: string[], reason: string): void => {
    for (const figure of figures) losses[figure] ??= reason;
  };

  function guard<Argument, Value>(
    name: string,
    figures: string[],
    fallback: Value,
    read: (argument?: Argument) => Value,
    isSound: (value: Value) => boolean = Number.isFinite,
  ): (argument?: Argument) => Value {
    let hasFailed = false;
    return (argument) => {
      if (hasFailed) return fallback;
      try {
        const value = read(argument);
        if (isSound(value)) return value;
        lose(figures, `the host's ${name} gave no number`);
      } catch (reason) {
        lose(figures, `the host's ${name} failed: ${unlessRefused(() => String((reason as Error).message ?? reason))}`);
      }
      hasFailed = true;
      return fallback;
    };
  }

  function guardMemory(probe: MemoryProbe): MemoryProbe {
    const use = ['allocated', 'peak'];
    if (!probe.watch) lose(use, 'the host has no probe');
    let stop: (() => MemoryUse) | undefined;
    const isSound = (found: MemoryUse): boolean => Number.isFinite((found.allocated ?? 0) + (found.peak ?? 0));
    const finish = (): MemoryUse => {
      const started = stop as () => MemoryUse;
      // It holds the probe's first reading, which would count as retained.
      stop = undefined;
      return started();
    };
    const stopWatching = guard('memory.watch', use, NO_USE, finish, isSound);
    const always = (): boolean => true;
    const startWatching = guard('memory.watch', use, undefined, (isIdle?: boolean) => probe.watch?.(isIdle), always);
    return {
      ...probe,
      used: guard('memory.used', [], Number.NaN, () => probe.used()),
      collect: guard('memory.collect', ['retained'], Number.NaN, (young?: boolean) => probe.collect(young)),
      holdCompiler: (held) => unlessRefused(() => probe.holdCompiler?.(held)),
      freshPage: () => unlessRefused(() => probe.freshPage?.()),
      watch:
        probe.watch &&
        ((isIdle) => {
          stop = startWatching(isIdle);
          return stopWatching;
        }),
    };
  }

  const { cpu, otherThreadsNs, memory } = host;
  const isCpuSound = ({ userNs, systemNs }: CpuReading): boolean => Number.isFinite(userNs + systemNs);
  return {
    host: {
      ...host,
      cpu: cpu && guard('cpu', ['cpu'], NO_CPU, cpu, isCpuSound),
      otherThreadsNs: otherThreadsNs && guard('otherThreadsNs', [], 0, otherThreadsNs),
      memory: memory && guardMemory(memory),
    },
    losses,
  };
}

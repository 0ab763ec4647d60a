import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { summarize } from '../../stats/summarize.js';
import { findExecutable } from '../load/find/runtimes.js';
import { UsageError } from '../usage-error.js';
import { scratchFolder } from '../workers/reaper.js';
import { assertHadRoom } from './disk-room.js';
import { describeFailure } from './exit-status.js';
import { type Exit, launch, type OutputPaths } from './launch.js';
import { findPassage, lostVariables } from './pass-variables.js';
import { readErrorTail } from './read-output.js';
import { findSystemTime, type SystemTime, type Usage } from './system-time.js';

/** Why a command failed. */
export type Failure = { status: 'error' | 'timeout'; phase: string; message: string };

/** What sets a run of a pattern apart from a hook: its input, and the exit statuses that are no failure. */
export type Terms = { stdin?: string; accepted?: number[] };

/** What one run of a command took. */
export type Timing = {
  /** Without the cost of the launch, and so at times below zero for a command that does next to nothing. */
  wallNs: number;
  /** How far one launch may be from the cost that was taken off. */
  launchSpreadNs: number;
  usage: Usage | null;
  /** A line of standard error that tells of a failure which the exit status does not. */
  complaint?: string;
};

/** The launch cost is the median of this many of the latest empty commands: enough to ignore a few disturbed ones. */
export const LAUNCHES_KEPT = 15;

/** One more is timed this often between runs, so that the cost follows the machine's pace and adds only a few percent. */
const CALIBRATE_EVERY_MS = 100;

/** A scheduler that ends a job signals all its processes; ours may hear of it this much later than the command. */
const SIGNAL_LAG_MS = 100;

/** How shells and most programs say that a command or its input is missing. */
const NOT_RUN = /^.*: (?:(?:command )?not found|No such file or directory|Permission denied)$/m;

/** The path of the shell that runs commands: the one that is named, else bash, else sh. */
export function findShell(name?: string): string {
  if (process.platform === 'win32') throw new UsageError('exec needs a POSIX shell; on Windows, run it under WSL');
  const path = findExecutable(name ? [name] : ['bash', '/bin/sh']);
  if (!path) throw new UsageError(`cannot find the shell ${name ?? 'bash or sh'}`);
  return path;
}

/** Runs and times shell commands, one at a time. After an abort its methods reject, and nothing is left running. */
export class Shell {
  /** Where output goes that nobody keeps. */
  readonly scratch: OutputPaths;
  readonly #path: string;
  readonly #signal: AbortSignal;
  readonly #timeoutMs?: number;
  readonly #time: SystemTime | null;
  readonly #passage = findPassage();
  #launchesNs: number[] = [];
  #calibratedAtMs = 0;

  constructor(path: string, signal: AbortSignal, timeoutMs?: number) {
    const folder = scratchFolder();
    this.scratch = { stdout: join(folder, 'stdout'), stderr: join(folder, 'stderr') };
    this.#path = path;
    this.#signal = signal;
    this.#timeoutMs = timeoutMs;
    this.#time = findSystemTime(join(folder, 'usage'));
  }

  /** Whether timings come with CPU time and peak memory. */
  get readsUsage(): boolean {
    return this.#time !== null;
  }

  /** The variables of this process that commands will lack. */
  get lostVariables(): string[] {
    return lostVariables(this.#path, this.#passage);
  }

  /** Runs a command untimed. What it starts in the background, such as a server, lives until `endGroup` is called. */
  async run(command: string, phase: string, terms: Terms = {}): Promise<{ failure: Failure | null; endGroup(): void }> {
    const paths = { stdout: '/dev/null', stderr: `${this.scratch.stderr}.${phase}`, stdin: terms.stdin };
    const exit = await this.#launch([], command, paths, this.#timeoutMs);
    return { failure: this.#failureOf(exit, phase, paths, terms.accepted), endGroup: exit.endGroup };
  }

  /** Times empty commands, as far as that is due. */
  async calibrate(): Promise<void> {
    while (this.#launchesNs.length < LAUNCHES_KEPT || performance.now() - this.#calibratedAtMs > CALIBRATE_EVERY_MS) {
      const exit = await this.#launch(this.#time?.argv ?? [], '', this.scratch);
      exit.endGroup();
      this.#time?.take();
      const failure = this.#failureOf(exit, 'call', this.scratch);
      if (failure) throw new UsageError(`the shell ${this.#path} cannot run an empty command: ${failure.message}`);
      this.#launchesNs = [...this.#launchesNs, exit.elapsedNs].slice(-LAUNCHES_KEPT);
      this.#calibratedAtMs = performance.now();
    }
  }

  /** Times a command. `calibrate` comes first. Rejects where its output did not fit on the disk. */
  async time(command: string, paths: OutputPaths, { stdin, accepted }: Terms = {}): Promise<Timing | Failure> {
    const exit = await this.#launch(this.#time?.argv ?? [], command, { ...paths, stdin }, this.#timeoutMs);
    exit.endGroup();
    const failure = this.#failureOf(exit, 'call', paths, accepted);
    assertHadRoom(dirname(paths.stdout), [paths.stdout, paths.stderr], failure?.message);
    const usage = this.#time?.take() ?? null;
    if (failure) return failure;
    const { median, p25, p75 } = summarize(this.#launchesNs);
    const complaint = NOT_RUN.exec(readErrorTail(paths.stderr))?.[0];
    return { wallNs: exit.elapsedNs - median, launchSpreadNs: p75 - p25, usage, complaint };
  }

  async #launch(prefix: string[], command: string, paths: OutputPaths & Terms, timeoutMs?: number): Promise<Exit> {
    this.#signal.throwIfAborted();
    // The space keeps a command that starts with a dash from being read as the shell's option.
    const script = /^[-+]/.test(command) ? ` ${command}` : command;
    const { argv, env } = this.#passage;
    const words = [...argv, ...prefix, this.#path, '-c', script];
    const exit = await launch(words, { ...paths, env }, this.#signal, timeoutMs);
    if (!exit.timedOut && (exit.status === null || exit.status > 128)) await sleep(SIGNAL_LAG_MS);
    if (this.#signal.aborted) exit.endGroup();
    this.#signal.throwIfAborted();
    return exit;
  }

  #failureOf(exit: Exit, phase: string, paths: OutputPaths, accepted?: number[]): Failure | null {
    const message = describeFailure(exit, paths.stderr, this.#timeoutMs, accepted);
    return message === null ? null : { status: exit.timedOut ? 'timeout' : 'error', phase, message };
  }
}

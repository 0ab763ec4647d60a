// Whether what two sides' workers ran and used has anything in it that changed. Whatever is in doubt has.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { isInstalled } from '../load/installed.js';
import type { Program } from '../load/program.js';
import { readSource, SCRIPT } from '../load/source-text.js';
import type { Entry } from '../runner/catalogue.js';
import { type Change, changesOf, WHOLE } from './changes.js';
import { ranAny } from './coverage.js';
import { javaScriptOf } from './strip-types.js';
import { createReader, type Reader } from './syntax.js';
import type { RunScript, Trace, TracedSide } from './traced-side.js';
import { SIDES, type Side, sameContents, sameInstalled, Twins } from './twins.js';
import type { ChangedScript, Project } from './unreached.js';

/** Only Node lets us watch for threads and files. Elsewhere, these words in the project's code are taken for their use. */
const THREAD_WORDS =
  /Worker\b|Worklet|\b(worker_threads|child_process|cluster|spawn(Sync)?|Deno\.Command|Bun\.\$)|['"]bun['"]/;
const FILE_WORDS = /['"](node:)?fs\b|\b(Bun\.|Deno\.(?!bench)|fetch\b|XMLHttpRequest|import\.meta|sqlite)/;

/** What it does to the code shows in the code that ran. */
const TSCONFIG = /[jt]sconfig[^\\/]*\.json$/;

/** The differences between one definition's two sides. */
export class Differences {
  /** The changed files that the baseline has read from the new side. */
  readonly borrowed = new Set<string>();
  readonly #entries: Entry[];
  readonly #programs: Program[];
  readonly #twins: Twins;
  readonly #read: Reader;
  readonly #project: Project;
  /** The scripts that each side's present worker has run, the modules that it has loaded, and the files that it has used. */
  #scripts = SIDES.map(() => new Map<string, RunScript>());
  #paths = SIDES.map(() => new Set<string>());
  /** The scripts that it has made, by their trees' ids. */
  #made = SIDES.map(() => new Set<number | string>());
  readonly #changes = SIDES.map(() => new Map<string, Change[]>());

  static async between(entries: Entry[], project: Project): Promise<Differences> {
    const twins = new Twins(entries.map(({ program }) => program));
    return new Differences(entries, twins, createReader(twins.blank), project);
  }

  private constructor(entries: Entry[], twins: Twins, read: Reader, project: Project) {
    this.#entries = entries;
    this.#programs = entries.map(({ program }) => program);
    this.#twins = twins;
    this.#read = read;
    this.#project = project;
  }

  /** The new side's sources that are not the same as their twins. */
  get changedSources(): ChangedScript[] {
    const olds = new Set(this.#programs[0].sources);
    const [oldFile, newFile] = this.#programs.map(({ file }) => realpathSync(file));
    return this.#programs[1].sources
      .map((after) => ({
        before: after === newFile ? oldFile : this.#twins.twinOf(after, 1, olds),
        after,
        shown: after,
      }))
      .filter(({ before, after }) => !sameContents(before, after));
  }

  /** Whether there is changed code that further calls might come to. */
  async haveChangedCode(): Promise<boolean> {
    if (this.#changes.some((changes) => [...changes.values()].some(({ length }) => length > 0))) return true;
    return this.#anyDiffers(this.#programs.map(({ sources }) => sources));
  }

  /** Whether the project's code has the name of a changed file in it, which further calls might come to read. */
  nameChangedFile(): boolean {
    const texts = this.#texts();
    return this.#mayUseChangedFile((path) => texts.some((text) => text.includes(basename(path))));
  }

  #texts(): string[] {
    return this.#programs[1].sources.filter((path) => SCRIPT.test(path)).map((path) => readSource(path).text);
  }

  /** Whether loading, in fresh workers, touched anything. That holds for all the definition's points. */
  async touchLoading(traces: Trace[], workers: TracedSide[]): Promise<boolean> {
    this.#scripts = SIDES.map(() => new Map());
    this.#paths = SIDES.map(() => new Set());
    this.#made = SIDES.map(() => new Set());
    const isCovered = traces.every(({ scripts }) => scripts);
    if ((await this.touch(traces, workers)) || this.#twins.resolveOtherwise()) return true;
    const unseen = this.#programs.map(({ path, sources, relatedFiles, packages, sourceMap }, side) => {
      // A bundle has the sources in it.
      const modules = sourceMap ? [path] : sources;
      // A name may merely fit the current folder, which is the same for both sides.
      const other = this.#programs[1 - side];
      const named = relatedFiles.filter((file) => !other.sources.includes(file));
      return [...modules.filter((module) => !isCovered || !SCRIPT.test(module)), ...packages, ...named].filter(
        (file) => !this.#scripts[side].has(file) && !((isCovered || sourceMap) && TSCONFIG.test(file)),
      );
    });
    return (await this.#anyDiffers(unseen)) || (this.#entries[0].runtime.name !== 'node' && (await this.#wordsTouch()));
  }

  /** Whether two sides' traces touch anything. With `byFunction`, calling a function touches all of it, and all that it names. */
  async touch(traces: Trace[], workers: TracedSide[], byFunction = false): Promise<boolean> {
    for (const side of SIDES) {
      const { scripts = [], modules = [], files = [] } = traces[side];
      for (const script of scripts) this.#scripts[side].set(script.path, script);
      for (const path of [...modules, ...files]) this.#paths[side].add(path);
    }
    const borrowed = traces[0].files?.filter(this.#project.isChangedOriginal) ?? [];
    for (const path of borrowed) this.borrowed.add(path);
    if (borrowed.length > 0) return true;
    if (traces.some(({ hasThreads, isBlind }) => hasThreads || (isBlind && this.#mayUseChangedFile()))) return true;
    if (this.#madeOtherCode(traces) || this.#ranOtherPackage(traces)) return true;
    for (const side of SIDES) {
      const { scripts = [], files = [] } = traces[side];
      if (files.some((path) => !sameContents(path, this.#twins.twinOf(path, side, this.#paths[1 - side])))) return true;
      for (const script of scripts) {
        const changes = await this.#changesIn(script, side, workers);
        if (ranAny(script.functions, changes, byFunction)) return true;
        if (byFunction && (await this.#namesChanged(script, side, workers[side]))) return true;
      }
    }
    const uncovered = traces.map(({ modules = [] }, side) => modules.filter((path) => !this.#scripts[side].has(path)));
    return this.#anyDiffers(uncovered);
  }

  /** Two installs may both load two versions of a package, and lead an import to another of them. */
  #ranOtherPackage(traces: Trace[]): boolean {
    const ran = traces.map(({ scripts = [] }) => new Set(scripts.map(({ path }) => path)));
    return SIDES.some((side) =>
      [...ran[side]].filter(isInstalled).some((path) => {
        const twin = this.#twins.twinOf(path, side, this.#scripts[1 - side]);
        return twin !== path && !ran[1 - side].has(twin);
      }),
    );
  }

  #madeOtherCode(traces: Trace[]): boolean {
    const fresh = traces.map(({ made = [] }) => made.map((text) => this.#read(text)?.id ?? text));
    for (const side of SIDES) for (const script of fresh[side]) this.#made[side].add(script);
    return SIDES.some((side) => fresh[side].some((script) => !this.#made[1 - side].has(script)));
  }

  /** Whether a function that ran has the name of a changed one in it, and so may call that on a rare path. */
  async #namesChanged(script: RunScript, side: Side, worker: TracedSide): Promise<boolean> {
    const names = new Set([...this.#changes[side].values()].flat().flatMap(({ named }) => named?.name ?? []));
    if (names.size === 0 || isInstalled(script.path)) return false;
    const source = await worker.sourceOf(script);
    return script.functions.some(({ ranges: [{ startOffset, endOffset, count }] }) => {
      const words = count > 0 ? source.slice(startOffset, endOffset).match(/#?[\p{ID_Continue}$]+/gu) : null;
      return words?.some((word) => names.has(word));
    });
  }

  async #changesIn(script: RunScript, side: Side, workers: TracedSide[]): Promise<Change[]> {
    const known = this.#changes[side].get(script.path);
    if (known) return known;
    const twin = this.#scripts[1 - side].get(this.#twins.twinOf(script.path, side, this.#scripts[1 - side]));
    if (!twin) return [WHOLE];
    let both: Change[][] = [[], []];
    if (isInstalled(script.path)) both = sameInstalled(script.path, twin.path) ? both : [[WHOLE], [WHOLE]];
    else if (twin.path !== script.path) {
      const sources = [await workers[side].sourceOf(script), await workers[1 - side].sourceOf(twin)];
      const [own, other] = sources[0] === sources[1] ? [] : sources.map(this.#read);
      if (sources[0] !== sources[1]) both = own && other ? changesOf(own, other) : [[WHOLE], [WHOLE]];
    }
    this.#changes[side].set(script.path, both[0]);
    this.#changes[1 - side].set(twin.path, both[1]);
    return both[0];
  }

  /** Whether any of each side's modules differs from its twin, or has none among the other side's. */
  async #anyDiffers(modules: string[][]): Promise<boolean> {
    for (const side of SIDES) {
      const others = new Set([...modules[1 - side], ...this.#paths[1 - side]]);
      for (const path of modules[side]) {
        if (path !== this.#programs[side].path && path.startsWith(this.#programs[side].cache.folder)) continue;
        const twin = this.#twins.twinOf(path, side, others);
        if (!others.has(twin) || !(await this.#sameModule(path, twin))) return true;
      }
    }
    return false;
  }

  async #sameModule(first: string, second: string): Promise<boolean> {
    if (isInstalled(first)) return sameInstalled(first, second);
    if (sameContents(first, second)) return true;
    if (!SCRIPT.test(first)) return false;
    const scripts = await Promise.all([first, second].map(javaScriptOf));
    const [a, b] = scripts.map((script) => script && this.#read(script.code));
    return !!a && a.id === b?.id;
  }

  /** Whether a file has changed that the new side may have read unseen. Its own modules are judged by themselves. */
  #mayUseChangedFile(isNamed = (_: string): boolean => true): boolean {
    const { sources } = this.#programs[1];
    return this.#project.changedFiles()?.some((path) => !sources.includes(path) && isNamed(path)) ?? isNamed('\0');
  }

  async #wordsTouch(): Promise<boolean> {
    const texts = this.#texts();
    if (texts.some((text) => THREAD_WORDS.test(text))) return true;
    // A package may run the project's code in a pool of threads.
    const installed = (await this.haveChangedCode())
      ? this.#programs[1].packages.filter((path) => SCRIPT.test(path))
      : [];
    if (installed.some((path) => /\bWorker\b|worker_threads/.test(readSource(path).text))) return true;
    return texts.some((text) => FILE_WORDS.test(text)) ? this.#mayUseChangedFile() : this.nameChangedFile();
  }
}

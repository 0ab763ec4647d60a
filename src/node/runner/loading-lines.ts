/** A suite of this many files can take minutes to load, and a line this often shows that it does. */
const FEWEST_FILES = 12;
const LINE_EVERY_MS = 15_000;

/** Returns what is to be called after each file. Now and then it says how many are loaded. */
export function loadingLines(total: number): () => void {
  let loaded = 0;
  let saidAtMs = performance.now();
  return () => {
    if (++loaded === total || total < FEWEST_FILES || performance.now() - saidAtMs < LINE_EVERY_MS) return;
    saidAtMs = performance.now();
    process.stderr.write(`Loaded ${loaded} of ${total} files; name some to load fewer.\n`);
  };
}

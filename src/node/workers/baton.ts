/** The right to run. Workers hold it in turns, first come first served, so that none measures another. */
export class Baton {
  #queue: Promise<void> = Promise.resolve();

  /** Waits for the baton, and returns the function that passes it on. */
  take(): Promise<() => void> {
    const ahead = this.#queue;
    return new Promise((granted) => {
      this.#queue = new Promise((pass) => void ahead.then(() => granted(pass)));
    });
  }
}

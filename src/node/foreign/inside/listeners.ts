import type { Callable } from '../../../adapters/calls.js';

/** Listeners by the type of their event. Unlike an `EventTarget`, it lets what they throw reach the caller. */
export class Listeners {
  readonly #byType = new Map<string, Callable[]>();

  of(type: string): Callable[] {
    return this.#byType.get(type) ?? [];
  }

  add(type: string, listener: Callable): void {
    this.#byType.set(type, [...this.of(type), listener]);
  }

  /** Without a listener, removes all of the type. */
  remove(type: string, listener?: unknown): void {
    this.#byType.set(type, listener ? this.of(type).filter((other) => other !== listener) : []);
  }

  emit(owner: object, event: { type: string }): void {
    for (const listener of this.of(event.type)) listener.call(owner, event);
  }
}

type Listener = Callable | { handleEvent: Callable };

/** Listeners in the form of an `EventTarget`, as tinybench has them. */
export class Dispatcher {
  readonly #listeners = new Listeners();
  readonly #added: [type: string, given: Listener, own: Callable][] = [];

  addEventListener(type: string, listener: Listener, options?: { once?: boolean }): void {
    const own = (event: unknown): unknown => {
      if (options?.once) this.#listeners.remove(type, own);
      return typeof listener === 'function' ? listener.call(this, event) : listener.handleEvent(event);
    };
    this.#added.push([type, listener, own]);
    this.#listeners.add(type, own);
  }

  removeEventListener(type: string, listener: unknown): void {
    for (const [of, given, own] of this.#added)
      if (of === type && given === listener) this.#listeners.remove(type, own);
  }

  listensTo(type: string): boolean {
    return this.#listeners.of(type).length > 0;
  }

  dispatchEvent(event: { type: string; task?: object }): void {
    this.#listeners.emit(this, Object.assign({ target: this, currentTarget: this }, event));
  }
}

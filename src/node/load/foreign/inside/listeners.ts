import type { Callable } from './calls.js';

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

/** Listeners in the form of an `EventTarget`, as tinybench has them. */
export class Dispatcher {
  readonly #listeners = new Listeners();

  addEventListener(type: string, listener: Callable | { handleEvent: Callable }): void {
    this.#listeners.add(type, typeof listener === 'function' ? listener : (event) => listener.handleEvent(event));
  }

  removeEventListener(type: string, listener: unknown): void {
    if (listener) this.#listeners.remove(type, listener);
  }

  listensTo(type: string): boolean {
    return this.#listeners.of(type).length > 0;
  }

  dispatchEvent(event: { type: string; task?: object }): void {
    this.#listeners.emit(this, event);
  }
}

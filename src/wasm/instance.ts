import { instantiateSync } from '@assemblyscript/loader';

/** A running Wasm binary. */
export interface Instance<Exports> {
  exports: Exports;
  /** The address of `scratch(...)[index]`. */
  address(index: number): number;
  /** A view of the scratch area with at least this many slots. The next call may replace it. */
  scratch(slots: number): Float64Array;
}

const PAGE_BYTES = 65536;

/** Instantiates an inlined binary. */
export function instantiate<Exports>(text: string): Instance<Exports> {
  const exports = load(text) as Exports & { memory: WebAssembly.Memory; scratch(): number };
  const start = exports.scratch();
  let view = new Float64Array(0);
  return {
    exports,
    address: (index) => start + index * 8,
    scratch(slots) {
      if (slots > view.length) {
        const missing = start + slots * 8 - exports.memory.buffer.byteLength;
        if (missing > 0) exports.memory.grow(Math.ceil(missing / PAGE_BYTES));
        view = new Float64Array(exports.memory.buffer, start);
      }
      return view;
    },
  };
}

/** See scripts/build-wasm.js. */
const byteOf = (code: string): number => 86 * ('!#'.indexOf(code[0]) + 1) + code.charCodeAt(code.length - 1) - 40;

function load(text: string): unknown {
  try {
    return instantiateSync(Uint8Array.from(text.match(/[!#]?./g) ?? [], byteOf)).exports;
  } catch (cause) {
    throw new Error(
      `sweepbench needs WebAssembly with SIMD. In a page, allow 'wasm-unsafe-eval' in the script-src of its Content-Security-Policy; elsewhere, run without --jitless (${cause})`,
      { cause },
    );
  }
}

// A WebAssembly function against its JavaScript twin. sweepbench warns if their outputs differ.
import { compileString } from 'assemblyscript/asc';
import { defineBenchmark, range } from 'sweepbench';

const { binary } = await compileString(
  'export function fib(n: i32): i32 { return n < 2 ? n : fib(n - 1) + fib(n - 2); }',
  {
    optimizeLevel: 3,
    runtime: 'stub',
  },
);
const { instance } = await WebAssembly.instantiate(binary as BufferSource);
const wasmFib = instance.exports.fib as (n: number) => number;

const fib = (n: number): number => (n < 2 ? n : fib(n - 1) + fib(n - 2));

export default defineBenchmark({
  name: 'fibonacci',
  params: { n: range(5, 20, 5) },
  cases: { wasm: ({ n }) => wasmFib(n), javascript: ({ n }) => fib(n) },
});

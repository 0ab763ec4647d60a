import { expect, it } from 'vitest';
import { programNames } from '../../../src/node/exec/program-names.js';

it.each([
  ['./solver --seed=3 data/in.txt', ['./solver']],
  ['N=3 OMP_NUM_THREADS=4 taskset -c 0,1 timeout 5s "./my solver" > out/log 2>&1', ['./my solver']],
  ['< data gzip -9 | ./count; if ./ok; then echo "a; b"; fi', ['gzip', './count', './ok', 'echo', 'fi']],
  ['python3 -O train.py --lr 1', ['python3', './train.py']],
  ['deno run -A src/main.ts', ['deno', 'src/main.ts']],
  ['python3 -m timeit x', ['python3']],
  ['x=$(./inner 1)', ['./inner']],
])('finds the programs of %j', (command, names) => {
  expect(programNames(command).map(({ name }) => name)).toEqual(names);
});

it('says which programs an earlier part of the command may have built', () => {
  expect(programNames('make && ./a').map(({ follows }) => follows)).toEqual([false, true]);
});

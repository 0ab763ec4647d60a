import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readMetrics } from '../../../src/node/collect/metrics.js';
import { collected } from './collected.js';

/** What the programs printed in short runs. */
const outputOf = (program: string) => readFileSync(new URL(`outputs/${program}.txt`, import.meta.url), 'utf8');

function figuresOf(text: string): Record<string, string> {
  const { metrics, units = {} } = readMetrics(text);
  return Object.fromEntries(
    Object.entries(metrics).map(([name, value]) => [name, `${value} ${units[name] ?? ''}`.trim()]),
  );
}

it.each(
  Object.entries({
    'time-v': { 'Maximum resident set size (kbytes)': '1748', 'Elapsed (wall clock) time (h:mm:ss or m:ss)': '1.34 s' },
    'time-default': { user: '0.19 s', elapsed: '1.2 s', CPU: '16 %', maxresident: '1900 KiB' },
    'bash-time': { real: '0.991 s', sys: '0.005 s' },
    'perf-stat': { 'task-clock': '182.57 msec', 'page-faults': '184', 'time elapsed': '1.39112464 s' },
    fio: {
      'read IOPS': '1039',
      'write BW': '4428 KiB/s',
      'read lat avg': '944.47 usec',
      'write clat avg': '13929.2 nsec',
      'read clat percentiles 99.00th': '20055 usec',
    },
    wrk: { 'Requests/sec': '5385.19', 'Transfer/sec': '704.7 KiB', 'Latency Avg': '3.15 ms', 'Latency 50%': '227 us' },
    ab: { 'Requests per second': '1885.57 #/sec', 'Time per request (mean)': '1.061 ms', 'served 99%': '3 ms' },
    'sysbench-cpu': { 'events per second': '176.69', '95th percentile': '51.94 ms', 'events avg': '180' },
    'go-test': { 'BenchmarkRepeat-2 ns/op': '401.9 ns/op', 'BenchmarkJoin/n=10-2 B/op': '3 B/op' },
    gbench: { 'BM_Copy/8 CPU': '12.2 ns', 'BM_Copy/4096 bytes_per_second': '2.66869 GiB/s' },
    hyperfine: { 'Benchmark 1 Time (mean ± σ)': '30.6 ms', 'Benchmark 2 max': '92.1 ms' },
    openssl: { 'md5 16 bytes': '41172.72 kB/s', 'md5 16384 bytes': '607092.74 kB/s' },
    timeit: { 'best of 5': '167 usec/loop' },
    train: { epoch: '0.3', 'train loss': '0.41', 'val acc': '88 %', train_runtime: '12.5' },
    dd: { time: '0.143102 s', rate: '2.2 GB/s' },
    pytest: { passed: '2', duration: '7.33 s' },
    'curl-w': { time_total: '0.002415 s', speed_download: '4554 B/s' },
  }),
)('reads the figures of %s, in a table and as metrics', async (program, figures) => {
  expect(figuresOf(outputOf(program))).toMatchObject(figures);
  const { lines, warnings } = await collected({ log: outputOf(program) });
  const columns = lines[0].split('|');
  expect(columns).toEqual(expect.arrayContaining(Object.keys(figures)));
  expect(columns.filter((name) => /^\d+$/.test(name))).toEqual([]);
  expect(warnings).not.toContain('look like figures');
});

it("reads perf stat's numbers in any locale", () => {
  const german = "Performance counter stats for 'x':\n 1.234,56 msec task-clock\n 1.234.567      cycles:u  # 1 GHz\n";
  const english = german.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  for (const text of [german, english])
    expect(figuresOf(text)).toEqual({ 'task-clock': '1234.56 msec', 'cycles:u': '1234567' });
});

it("counts wrk's sizes in powers of 1024, as it does", async () => {
  const files = { a: outputOf('wrk'), b: outputOf('wrk').replace('704.70KB', '2.00MB') };
  expect((await collected(files, { keys: ['Transfer/sec'] })).lines).toEqual(['Transfer/sec', '704.70', '2048']);
});

it('reads output whose spaces became no-break spaces', () => {
  expect(figuresOf(outputOf('wrk').replaceAll(' ', '\u00a0'))).toEqual(figuresOf(outputOf('wrk')));
});

it("leaves a program's lines alone in a text that is not that program's", () => {
  expect(figuresOf('  50%  3\nTotal: 1 2 3 4 5\n')).toEqual({ Total: '1' });
  expect(figuresOf('user 1000\nsystem: 2\n')).toEqual({ system: '2' });
});

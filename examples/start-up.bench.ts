// What a script pays before its first result: the import, and a first call that nothing has compiled yet.
import { defineBenchmark } from 'sweepbench';

export default defineBenchmark({
  name: 'start-up',
  firstCall: true,
  rank: false,
  cases: {
    'import acorn': async () => (await import('acorn')).version,
    'import acorn, and parse': async () => (await import('acorn')).parse('f(1, 2)', { ecmaVersion: 'latest' }).type,
    'format a date': () => new Intl.DateTimeFormat('en', { dateStyle: 'long', timeZone: 'UTC' }).format(0),
  },
});

import type { Work } from '../../result/result.js';

/** Checks what a `work` hook returned, and copies it. */
export function checkedWork(value: unknown): Work {
  const entries = Object.entries(typeof value === 'object' ? (value ?? {}) : {}).filter(([, n]) => n !== undefined);
  const wrong = entries.find(
    ([key, amount]) => !/^(bytes|items)$/.test(key) || !(Number.isFinite(amount) && amount >= 0),
  );
  if (entries.length > 0 && !wrong) return Object.fromEntries(entries);
  const found = wrong ? `has ${wrong[0]}: ${typeof wrong[1] === 'number' ? wrong[1] : typeof wrong[1]}` : 'has neither';
  throw {
    message: `work must return { bytes }, { items } or both, as finite numbers from 0 up, but its value ${found}`,
  };
}

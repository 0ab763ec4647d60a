import { isKnownUnit } from '../../../result/unit-scales.js';
import type { Row } from '../values/cell.js';

/** `unit`, `time_unit` or `scoreUnit`, after the path of the object that holds it. */
const UNIT_KEY = /^(.*\.)?([^.]*?)[_ -]?units?$/i;

/**
 * Finds the units that a row gives under keys of their own: `unit` is that of the `value` beside it, and `time_unit` that
 * of `real_time`. The function that it returns gives a key's unit, or an empty one.
 */
export function statedUnits(row: Row): (key: string) => string {
  const stated = [...row].flatMap(([key, { text }]) => {
    const [isUnitKey, path = '', subject] = UNIT_KEY.exec(key) ?? [];
    return isUnitKey && isKnownUnit(text) ? { path, ending: subject.toLowerCase() || 'value', unit: text } : [];
  });
  return (key) => {
    const path = key.slice(0, key.lastIndexOf('.') + 1);
    return stated.find((one) => one.path === path && key.toLowerCase().endsWith(one.ending))?.unit ?? '';
  };
}

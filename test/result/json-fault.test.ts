import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findSyntaxFault } from '../../src/result/json-fault.js';

function parses(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

it('finds a fault in exactly the texts that JSON.parse refuses', () => {
  const insertion = fc.constantFrom('', ...'{}[]",:\\ \n0-.eEux');
  const property = fc.property(fc.json(), fc.nat(), fc.nat(2), insertion, (json, place, removed, inserted) => {
    const at = place % (json.length + 1);
    const text = json.slice(0, at) + inserted + json.slice(at + removed);
    expect(findSyntaxFault(text) === null, text).toBe(parses(text));
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});

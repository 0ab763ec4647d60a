import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../result/decode.js';

/** A folder's package.json. A missing or broken one is empty. */
export function manifestOf(folder: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(decodeText(readFileSync(join(folder, 'package.json')))));
  } catch {
    return {};
  }
}

import { describe, expect, it } from 'vitest';
import { useAcross } from '../../../../src/node/workers/browsers/collection-use.js';
import { TEST_BUFFER_BYTES } from '../../../../src/node/workers/page-protocol.js';

const MB = 1e6;

/** The heap has 1 MB that stays, and the browser 2 MB of its own. */
function collection({ heap = 0, buffers = 0, dom = 0, domAfter = 0, ...rest }) {
  const outside = [2 * MB + buffers + dom, 2 * MB + domAfter];
  return { isFull: false, isForBuffers: false, heap: [MB + heap, MB], outside, buffersAfter: 0, ...rest };
}

const EARLIER = [collection({ buffers: TEST_BUFFER_BYTES })];
const use = (during, { heap = 0, buffers = 0 } = {}, sample) =>
  useAcross(
    [EARLIER, during, [collection({ heap, buffers })]],
    { startBytes: MB, endBytes: MB + heap + buffers },
    sample,
  );

describe('what calls used, by the log of collections', () => {
  it('adds what was freed of the heap and of buffers to the growth', () => {
    const during = [collection({ heap: 8 * MB }), collection({ heap: 8 * MB, buffers: 5 * MB })];
    expect(use(during, { heap: 3 * MB })).toEqual({
      allocated: 24 * MB,
      peak: 13 * MB,
      collections: 2,
      hadFull: false,
    });
  });

  it('counts the buffers that set off a full collection', () => {
    const during = [collection({ buffers: 64 * MB, isFull: true, isForBuffers: true })];
    expect(use(during)).toMatchObject({ allocated: 64 * MB, hadFull: true });
  });

  it("gives no figure where a full collection may have freed the DOM's objects", () => {
    expect(use([collection({ heap: MB, dom: 30 * MB, isFull: true })])).toHaveProperty('unknown');
    const mixed = collection({ dom: 30 * MB, domAfter: 9 * MB, buffers: 9 * MB, isFull: true, isForBuffers: true });
    expect(use([mixed])).toHaveProperty('unknown');
  });

  it('gives no figure from a log that missed the test buffer', () => {
    expect(useAcross([[collection({})], [], []], { startBytes: 0, endBytes: 9 })).toHaveProperty('unknown');
  });

  it("takes the sampler's figure for the heap only where that is surely lower, and keeps the buffers", () => {
    const withSample = (bytes) =>
      use([collection({ heap: 50 * MB })], { heap: 3 * MB, buffers: 10 * MB }, { bytes, intervalBytes: 6000 })
        .allocated;
    expect([48, 52.5, 70].map((megabytes) => withSample(megabytes * MB))).toEqual([58 * MB, 63 * MB, 63 * MB]);
  });
});

/** How a series is told from the others. Shape and dash repeat what colour says, for readers who cannot see it. */
export interface Look {
  color: string;
  symbol: (typeof SYMBOLS)[number];
  dash: string | undefined;
}

/** The style sheet defines this many `--series-N` colours for each theme. */
const COLORS = 8;

/** Seven shapes against eight colours, so that a colour comes round again with another shape. */
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'] as const;
const DASHES = [undefined, '6 3', '1 4'];

/** The look of the series at an index. */
export function lookOf(index: number): Look {
  return {
    color: `var(--series-${index % COLORS})`,
    symbol: SYMBOLS[index % SYMBOLS.length],
    dash: DASHES[Math.floor(index / COLORS) % DASHES.length],
  };
}

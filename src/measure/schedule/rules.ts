// The scheduler's rules that could be done without. `npm run bench -- rules` builds the package with each switched off
// in turn, to show what it is worth. A bundler folds these away.

export const AVOIDS_SHARED_CORE: boolean = true;
export const TRIES_OTHER_CORES: boolean = true;
export const SIZES_YOUNG_GENERATION: boolean = true;
export const RUNS_LIBRARIES_IN: boolean = true;
export const WAITS_FOR_HEAP: boolean = true;
export const SCALES_BY_PACE: boolean = true;
export const SKIPS_COMPILER_VISITS: boolean = true;
export const HAS_LONG_VISITS: boolean = true;
export const MEASURES_SURVIVORS_APART: boolean = true;
export const KEEPS_FINISHED_RIVALS: boolean = true;
export const ASSUMES_SPREADS: boolean = true;

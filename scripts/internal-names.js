// Members of the scheduler's and the executor's own objects, which the portable entry gives short names. No minifier of
// an app can know that they are private, and they are a kilobyte of it. A name may stand here only if no user, file
// format, runtime or other copy of the library ever sees it. The build refuses one that is in a public type or a string.
export const INTERNAL_NAMES = `
  abandon addGrowth admit advance afterBatch afterWarmUp allowance allowanceOf allowedNs areAlike ask backlog
  badMetrics batch batchCalls batches batchNs beforeBatch besideNs blockPoints bySideEffect caller callNs callTimes
  changeStride charge checkTimeout enter freshInputs Opened chosenTurns
  address amend memoryNs mostCalls onFreshPage passNs slowdown circumstances clockSpread compiling conclude costNs costsNs cpuOverheadNs
  cpuResolutionNs cpuShare definition describe doubt dropGrowth eachNs elapsedNs emptyCallNs endWarmUp epoch evidence
  execute executor executorOf exposedNs facts failure finding findings firstEpoch flag follow found grid grownBytes
  guard hasChanged hasCpu hasMemory hasOwnThreads hasSetupEach hasUse hook hooks horizonNs inputBytes instruments
  interruptNs isAborted isGrowthSteady isPending isRough isSettled isSteady isWatching isWorthWaiting judge keep
  keeper lacks leaks leastTurnNs leftNs loads losses lostNs margin mark maxTime mayHaveChanged
  measure measureAlone measureMemory meter moreProcesses mostAhead noteThreads numbers observations observe observeAgain
  observeInput observeLate oldBytes onIdle onMeasured otherThreadsSinceNs outputChanged overflows pauseIfDue
  probe probed rawMargin readings recentVisits record refill refillNs refillSlowness release remainingNs
  repeats resetPace resolutionNs restartUse restingLoad returnedNothing reviewWarmUp rivals rivalsAreOut sampled sampledNs
  samplingNs see seesPreemption seesSurvivors select send settleFor setUp shuffle sketch slowNs spanCalls spanNs
  spentNs spread steady stopInterleaving stride underWatch takeOutput takeStepNs task tearDown timedNs timeSingles
  timing totalCalls trialCalls turnNs turns unfinished usefulShare vector visits wallOverheadNs wantedNs warmClock
  warming warmUpNs watchdog
`
  .trim()
  .split(/\s+/);

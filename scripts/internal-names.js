// Members of the scheduler's and the executor's own objects, which the portable entry gives short names. No minifier of
// an app can know that they are private, and they are a kilobyte of it. A name may stand here only if no user, file
// format, runtime or other copy of the library ever sees it. The build refuses one that is in a public type or a string.
export const INTERNAL_NAMES = `
  abandon addGrowth address admit advance afterBatch afterWarmUp allowance allowanceOf allowedNs amend areAlike ask
  awaits backlog badMetrics batch batchCalls batches batchNs beforeBatch besideNs blockPoints bySideEffect caller
  callNs callTimes changeVisitKind charge checkTimeout chosenTurns circumstances clockSpread compiling conclude costNs
  costsNs cpuOverheadNs cpuResolutionNs cpuShare definition describe doubt dropGrowth eachNs elapsedNs emptyCallNs
  endWarmUp enter epoch evidence execute executor executorOf facts failure finding findings firstEpoch flag flight
  follow found freshInputs grid grownBytes guard hasAwaited hasChanged hasCpu hasMemory hasOwnThreads hasSetupEach
  hasUse hook hooks horizonNs inputBytes instruments isAborted isGrowthSteady isPending isRough isSettled isSide isSteady
  isStopped isWatching isWorthWaiting judge keep keeper lacks land leaks leastTurnNs leftNs loads losses lostNs
  margin mark maxTime mayHaveChanged measure measureAlone measureMemory memoryNs meter moreProcesses mostAhead
  mostCalls nextTurn noteThreads nowMs numbers observations observe observeAgain observeInput observeLate oldBytes
  onFreshPage onIdle onMeasured otherThreadsSinceNs outputChanged overflows pace passNs pauseIfDue probe probed
  rawMargin readings recentVisits record refill refillNs refillSlowness release remainingNs repeats resetPace
  resolutionNs restartUse restingLoad returnedNothing reviewWarmUp rivals rivalsAreOut sampled sampledNs samplingNs
  see seesPreemption seesSurvivors select send settleFor setUp sharedForNs shuffle sketch slowdown slowNs spanCalls
  spanNs spentNs spread steady stopInterleaving visitKind takeOutput takeStepNs task tearDown timedNs timeSingles timing
  totalCalls trialCalls turnNs turns underWatch unfinished usefulShare vector visits wallOverheadNs wantedNs
  warmClock warming warmTurns warmUpNs watchdog watched young
`
  .trim()
  .split(/\s+/);

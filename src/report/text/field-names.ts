/** Every parameter or metric name that some point has, in order of first appearance. */
export function namesIn<Field extends 'params' | 'metrics'>(points: Record<Field, object>[], field: Field): string[] {
  const names = new Set<string>();
  for (const point of points) for (const name of Object.keys(point[field])) names.add(name);
  return [...names];
}

/** A record's own value, so that a name such as `constructor` finds nothing inherited. */
export function own<Value>(record: Record<string, Value>, name: string): Value | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Reserves a user's name among others, adding `prefix` for as long as it would clash. */
export function claimName(taken: Set<string>, name: string, prefix: string): string {
  let free = name;
  while (taken.has(free)) free = prefix + free;
  taken.add(free);
  return free;
}

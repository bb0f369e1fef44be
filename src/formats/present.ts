/** The object without its undefined values, so that it is the same after a trip through JSON. */
export function present<T extends object>(object: T): T {
  const kept = {} as T;
  for (const key in object) if (object[key] !== undefined) kept[key] = object[key];
  return kept;
}

/** A value times a unit's factor, without the stray last digits that binary fractions leave. */
export function scaled(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(14));
}

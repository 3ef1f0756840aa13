export interface Culprit<T> {
  /** One item, or several that fail only together. */
  readonly items: readonly T[];
  readonly faults: readonly string[];
}

/** Narrows items that are known to fail. It is lazy, since each call of `faultsOf` is a build. */
export function* bisect<T>(
  failing: Culprit<T>,
  faultsOf: (items: readonly T[]) => readonly string[],
): Generator<Culprit<T>> {
  const middle = Math.floor(failing.items.length / 2);
  const halves = middle === 0 ? [] : [failing.items.slice(0, middle), failing.items.slice(middle)];
  let narrowed = false;
  for (const items of halves) {
    const faults = faultsOf(items);
    if (faults.length === 0) continue;
    narrowed = true;
    yield* bisect({ items, faults }, faultsOf);
  }
  if (!narrowed) yield failing;
}

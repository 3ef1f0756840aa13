/** Computes each key's value once, even when it is `undefined`. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, { readonly value: Value }>();
  return (key) => {
    const entry = known.get(key);
    if (entry) return entry.value;
    const value = compute(key);
    known.set(key, { value });
    return value;
  };
}

export function once<Value>(compute: () => Value): () => Value {
  const valueOf = memoize(compute);
  return () => valueOf(undefined);
}

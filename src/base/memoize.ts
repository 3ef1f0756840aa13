interface Store<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

export function cached<K, V>(store: Store<K, V>, key: K, compute: () => V): V {
  return store.get(key) ?? remember(store, key, compute);
}

function remember<K, V>(store: Store<K, V>, key: K, compute: (key: K) => V): V {
  if (store.has(key)) return store.get(key) as V;
  const value = compute(key);
  store.set(key, value);
  return value;
}

/** Remembers a function's results. One for an object goes when the object does. */
export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const ofObjects = new WeakMap<object, V>() as Store<K, V>;
  const ofValues = new Map<K, V>();
  return (key) => {
    const store = typeof key === "object" ? ofObjects : ofValues;
    return store.get(key) ?? remember(store, key, compute);
  };
}

export function once<V>(compute: () => V): () => V {
  let result: { readonly value: V } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** Remembers a function's results for as long as its first argument, usually a model, lives. */
export function memoizeIn<C extends object, K, V>(
  compute: (context: C, key: K) => V,
): (context: C, key: K) => V {
  const stores = new WeakMap<C, Map<K, V>>();
  return (context, key) => {
    let store = stores.get(context);
    if (!store) stores.set(context, (store = new Map<K, V>()));
    const known = store.get(key);
    if (known !== undefined || store.has(key)) return known as V;
    const value = compute(context, key);
    store.set(key, value);
    return value;
  };
}

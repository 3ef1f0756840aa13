/** For a list that is kept, and nearly always empty. */
export const EMPTY: readonly never[] = [];

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

export function addTo<K, T>(groups: Map<K, T[]>, key: K, item: T): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function unique<T>(items: Iterable<T>): T[] {
  return Array.isArray(items) && items.length < 2 ? items.slice() : [...new Set(items)];
}

/** Keeps the first item of each key. */
export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  if (Array.isArray(items) && items.length < 2) return items.slice();
  const firsts = new Map<unknown, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (!firsts.has(key)) firsts.set(key, item);
  }
  return [...firsts.values()];
}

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

/** Remembers a function's result for as long as its argument lives. */
export function memoize<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const store = new WeakMap<K, V>();
  return (key) => store.get(key) ?? remember(store, key, compute);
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

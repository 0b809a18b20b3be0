const MOST_ENTRIES = 8192;
const LONGEST_KEY = 256;

/** Every condition of a row decodes the same octets; this makes all but the first free. */
export function memo<K extends string | number, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  let lastKey: K | undefined;
  let lastValue: V;
  return (key) => {
    if (key === lastKey) return lastValue;
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      if (known.size >= MOST_ENTRIES) known.clear();
      if (typeof key === "number") known.set(key, value);
      // A copy, because a slice of a string would keep the whole of it alive.
      else if (key.length <= LONGEST_KEY) known.set(JSON.parse(JSON.stringify(key)), value);
    }
    lastKey = key;
    lastValue = value;
    return value;
  };
}

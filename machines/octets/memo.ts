const LONGEST_KEY = 256;

function keeping<K extends string | number, V>(
  most: number,
  keyFor: (key: K) => K,
  compute: (key: K) => V,
): (key: K) => V {
  const known = new Map<K, V>();
  let lastKey: K | undefined;
  let lastValue: V;
  return (key) => {
    if (key === lastKey) return lastValue;
    const isKept = typeof key === "number" || key.length <= LONGEST_KEY;
    let value = isKept ? known.get(key) : undefined;
    if (value === undefined) {
      value = compute(key);
      if (known.size >= most) known.clear();
      if (isKept) known.set(keyFor(key), value);
    }
    lastKey = key;
    lastValue = value;
    return value;
  };
}

/** Every condition of a row decodes the same octets; this makes all but the first free. */
export function memo<K extends string | number, V>(compute: (key: K) => V): (key: K) => V {
  return keeping(2048, (key) => key, compute);
}

/** For lines cut from a stream. It keeps a copy of each, because a slice of a string would keep the whole of it alive. */
export function memoOfLines<V>(compute: (line: string) => V): (line: string) => V {
  return keeping(8192, (line) => JSON.parse(JSON.stringify(line)), compute);
}

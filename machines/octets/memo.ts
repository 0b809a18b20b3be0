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

const LONG = 4096;
const LONG_ONES_KEPT = 4;

/** For a check value. A long packet is checked several times over, and to compare it is much cheaper. */
export function memoOfLong(compute: (hex: string) => number): (hex: string) => number {
  let recent: readonly (readonly [string, number])[] = [];
  return (hex) => {
    if (hex.length < LONG) return compute(hex);
    const entry = recent.find(([other]) => other === hex) ?? ([hex, compute(hex)] as const);
    recent = [entry, ...recent.filter((other) => other !== entry)].slice(0, LONG_ONES_KEPT);
    return entry[1];
  };
}

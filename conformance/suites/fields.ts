/** A field that nearly always has one value is shown, and compared, only when it has another. */
export function unless<V>(value: V, usual: unknown): V | undefined {
  return value === usual ? undefined : value;
}

/** A mask over these octets that leaves out some, counted from `from`. */
export function maskWithout(octets: string, from: number, count: number): string {
  return "ff".repeat(from) + "00".repeat(count) + "ff".repeat(octets.length / 2 - from - count);
}

/** A field that nearly always has one value is shown, and compared, only when it has another. */
export function unless<V>(value: V, usual: unknown): V | undefined {
  return value === usual ? undefined : value;
}

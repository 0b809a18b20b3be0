/** 5.5.3.7 leaves the operation to the application. */
export const RMW_OPERATIONS = ["masked", "andOr", "add", "compareAndSwap", "larger"] as const;

export function merged(
  operation: (typeof RMW_OPERATIONS)[number],
  old: Buffer,
  data: Buffer,
  mask: Buffer,
): Buffer {
  if (operation === "compareAndSwap") return old.equals(mask) ? data : old;
  if (operation === "larger") return old.compare(data) < 0 ? data : old;
  const result = Buffer.alloc(old.length);
  let carry = 0;
  for (let at = old.length - 1; at >= 0; at--) {
    const [before = 0, given = 0, bits = 0] = [old[at], data[at], mask[at]];
    const sum = before + given + carry;
    carry = sum >> 8;
    result[at] = { masked: (bits & given) | (~bits & before), andOr: (before & bits) | given, add: sum }[
      operation
    ];
  }
  return result;
}

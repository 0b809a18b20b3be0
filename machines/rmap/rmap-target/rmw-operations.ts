import { hexOf, lengthOf, octetAt } from "../../octets/hex.js";

/** What a read-modify-write stores. All are in hex, as on the wire, and of one length. */
export type RmwOperation = (old: string, data: string, mask: string) => string;

/** The example of 5.5.1.15. */
export const MASKED = "(mask AND data) OR (NOT mask AND old)";

/** Between them, the eight bits of these hold every combination of the three operands. */
const OLD = 0xf0;
const DATA = 0xcc;
const MASK = 0xaa;

function octetwise(combine: (old: number, data: number, mask: number) => number): RmwOperation {
  return (old, data, mask) => {
    let result = "";
    for (let at = 0; at < lengthOf(old); at++)
      result += hexOf(combine(octetAt(old, at), octetAt(data, at), octetAt(mask, at)) & 0xff);
    return result;
  };
}

/** `table` is the operation's result for OLD, DATA and MASK. */
function bitwise(table: number): RmwOperation {
  return octetwise((old, data, mask) => {
    let result = 0;
    for (let row = 0; row < 8; row++)
      if ((table >> row) & 1)
        result |= (row & 4 ? old : ~old) & (row & 2 ? data : ~data) & (row & 1 ? mask : ~mask);
    return result;
  });
}

const CONNECTIVES: Readonly<Record<string, (a: number, b: number) => number>> = {
  AND: (a, b) => a & b,
  OR: (a, b) => a | b,
  XOR: (a, b) => a ^ b,
};

/** A short expression for each of the 256 bitwise operations, by its truth table. */
function bitwiseExpressions(): Map<number, string> {
  const expressions = new Map<number, string>([
    [(MASK & DATA) | (~MASK & OLD), MASKED],
    [0x00, "all zeros"],
    [0xff, "all ones"],
  ]);
  const operands = Object.entries({ old: OLD, data: DATA, mask: MASK });
  const literals = [...operands, ...operands.map(([name, table]) => [`NOT ${name}`, table ^ 0xff] as const)];
  for (const [name, table] of literals) expressions.set(table, name);
  const bracketed = (table: number): string =>
    expressions.get(table)?.replace(/^.* (AND|X?OR) .*$/, "($&)") ?? "";
  // By the number of operands that each has, less one.
  const bySize = [literals.map(([, table]) => table)];
  while (expressions.size < 256) {
    const pairs = bySize
      .toReversed()
      .flatMap((lefts, at) =>
        lefts.flatMap((left) => (bySize[at] ?? []).map((right) => [left, right] as const)),
      );
    const found: number[] = [];
    for (const [name, connect] of Object.entries(CONNECTIVES)) {
      for (const [left, right] of pairs) {
        const table = connect(left, right);
        if (expressions.has(table)) continue;
        expressions.set(table, `${bracketed(left)} ${name} ${bracketed(right)}`);
        found.push(table);
      }
    }
    bySize.push(found);
  }
  return expressions;
}

const reversed = (hex: string): string => hex.match(/../g)?.reverse().join("") ?? "";

function inBothOrders(
  name: string,
  combine: (old: number, data: number, mask: number) => number,
): [string, RmwOperation][] {
  const big: RmwOperation = (old, data, mask) => {
    const [a = 0, b = 0, c = 0] = [old, data, mask].map((hex) => Number.parseInt(hex, 16));
    return old && hexOf(combine(a, b, c) >>> 0, 4).slice(-old.length);
  };
  return [
    [`${name}, big-endian`, big],
    [
      `${name}, little-endian`,
      (old, data, mask) => reversed(big(reversed(old), reversed(data), reversed(mask))),
    ],
    [`${name}, in each octet`, octetwise(combine)],
  ];
}

let known: ReadonlyMap<string, RmwOperation> | undefined;

/** The operations that have a name, the example first. 5.5.3.7 allows any other too. */
export function rmwOperations(): ReadonlyMap<string, RmwOperation> {
  known ??= new Map<string, RmwOperation>([
    ...[...bitwiseExpressions()].map(([table, name]): [string, RmwOperation] => [name, bitwise(table)]),
    ...inBothOrders("old + data", (old, data) => old + data),
    ...inBothOrders("old − data", (old, data) => old - data),
    ...inBothOrders("old + (data AND mask)", (old, data, mask) => old + (data & mask)),
    ...inBothOrders("(old + data) AND mask", (old, data, mask) => (old + data) & mask),
    ["data if old = mask, or else old", (old, data, mask) => (old === mask ? data : old)],
    ["mask if old = data, or else old", (old, data, mask) => (old === data ? mask : old)],
  ]);
  return known;
}

const masked = octetwise((old, data, mask) => (mask & data) | (~mask & old));

export function rmwOperationNamed(name: string): RmwOperation | undefined {
  return name === MASKED ? masked : rmwOperations().get(name);
}

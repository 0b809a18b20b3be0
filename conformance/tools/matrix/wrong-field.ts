import { crc8 } from "../../../machines/octets/crc8.js";
import { crc16 } from "../../../machines/octets/crc16.js";
import { flip, hexOf, lengthOf, slice } from "../../../machines/octets/hex.js";
import type { Message } from "../../../machines/table/table.js";
import { isOctets } from "../../model/cells.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Suite } from "../../suites/suite.js";

type Seal = (changed: string) => string;

const CHECKS = [
  { octets: 2, of: crc16 },
  ...[crc8(0, true), crc8(0xff, false), crc8(0xff, true)].map((of) => ({ octets: 1, of })),
];
/** No header is longer. */
const HEAD = 32;
/** Longer octets are left as they are, since the search would be slow. */
const LONGEST = 300;

/** For each check value that these octets seem to hold, a way to make it right again. */
function sealsOf(hex: string): Seal[] {
  const length = lengthOf(hex);
  const starts = [...Array(Math.min(length, HEAD)).keys()];
  return CHECKS.flatMap(({ octets, of }) => {
    const seal =
      (from: number, at: number): Seal =>
      (changed) =>
        slice(changed, 0, at) + hexOf(of(slice(changed, from, at)), octets) + slice(changed, at + octets);
    const ends = [...new Set([length - octets, ...(octets === 1 ? starts : [])])];
    const seals = ends.flatMap((at) => starts.filter((from) => from < at).map((from) => seal(from, at)));
    return seals.filter((one) => one(hex) === hex);
  });
}

function* otherOctets(hex: string): Generator<string> {
  const length = lengthOf(hex);
  if (length > LONGEST) return;
  const seals: Seal[] = [(changed) => changed, ...sealsOf(hex)];
  for (const at of new Set([...Array(Math.min(length, HEAD)).keys(), Math.max(0, length - 1)]))
    for (let mask = 1; mask < 256; mask *= 2) yield* seals.map((seal) => seal(flip(hex, at, mask)));
  yield `${hex}00`;
  yield hex.slice(0, -2);
}

function otherValues(value: unknown, names: readonly string[]): Iterable<unknown> {
  if (names.length > 0) return names;
  if (typeof value === "number") return [value ^ 1];
  if (typeof value !== "string") return [!value, 1];
  return isOctets(value)
    ? otherOctets(value)
    : [String(value).replace(/\d(?=\D*$)/, (digit) => `${Number(digit) ^ 1}`)];
}

/** The fields that an output of this type may have, each with the names that it may hold. */
export function shapeOf({ wire }: Suite, type: string): [string, readonly string[]][] {
  type Schema = { shape?: Record<string, Schema>; options?: string[]; unwrap?(): Schema };
  const { shape = {} } = wire.outputs[type] as Schema;
  return Object.entries(shape).map(([key, schema]) => [key, (schema.unwrap?.() ?? schema).options ?? []]);
}

/** Makes one decoded field of an output wrong, and as few others as it can. It knows no wire format, and searches. */
export class WrongField {
  private readonly suite: Suite;
  private readonly field: string;
  private readonly known = new Map<string, Message>();

  constructor(suite: Suite, field: string) {
    this.suite = suite;
    this.field = field;
  }

  in(output: Message, parameters: Parameters): Message {
    const key = JSON.stringify([output, parameters]);
    const spoilt = this.known.get(key) ?? this.search(output, parameters);
    this.known.set(key, spoilt);
    return spoilt;
  }

  private *variantsOf(output: Message): Generator<Message> {
    const values = output as unknown as Record<string, unknown>;
    for (const [key, names] of shapeOf(this.suite, output.type))
      for (const value of otherValues(values[key], names)) yield { ...output, [key]: value };
  }

  private search(output: Message, parameters: Parameters): Message {
    const { wire } = this.suite;
    const right = wire.fields(output, parameters);
    let best = { output, others: Number.POSITIVE_INFINITY };
    for (const variant of this.variantsOf(output)) {
      if (!wire.outputs[output.type]?.safeParse(variant).success) continue;
      const wrong = wire.fields(variant, parameters);
      const differing = Object.keys({ ...right, ...wrong }).filter((name) => right[name] !== wrong[name]);
      const others = differing.length - 1;
      if (differing.includes(this.field) && others < best.others) best = { output: variant, others };
      if (best.others === 0) break;
    }
    return best.output;
  }
}

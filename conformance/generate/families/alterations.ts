import { flip, hexOf, lengthOf, octetAt, slice } from "../../../machines/octets/hex.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Message } from "../../../machines/table/table.js";
import { forExtremeChecks } from "../../suites/check-values.js";
import type { BitField, CheckValue, Families, LinkFormat } from "../../suites/contract/families.js";
import type { InputClass } from "../../suites/contract/generation.js";
import { upTo } from "../../suites/scripts.js";

/** Other octets made from good ones. Each is worked out only when it is sent. */
type Alteration = (octets: string, format: LinkFormat, at: Snapshot) => (() => string)[];

/** Past the longest header. */
const SMALL_LENGTHS = upTo(20);
const LONGEST_TAIL = 6;

const sealed = ({ seal }: LinkFormat, octets: string): string => seal?.(octets) ?? octets;
const bitsIn = (fields: readonly BitField[]): number[] =>
  fields.flatMap(({ at, bits }) => upTo(bits).map((bit) => at + bit));
const flipBit = (octets: string, bit: number): string => flip(octets, bit >> 3, 0x80 >> (bit & 7));

function withField(octets: string, { at, bits }: BitField, value: number): string {
  const isSet = (bit: number): boolean => (octetAt(octets, bit >> 3) & (0x80 >> (bit & 7))) !== 0;
  const isWanted = (bit: number): boolean => Math.floor(value / 2 ** (at + bits - 1 - bit)) % 2 === 1;
  const wrong = bitsIn([{ at, bits }]).filter((bit) => isSet(bit) !== isWanted(bit));
  return wrong.reduce(flipBit, octets);
}

function withOctets(octets: string, at: number, others: string): string {
  return slice(octets, 0, at) + others + slice(octets, at + lengthOf(others));
}

/** A check value of all zeros and of all ones: wrong, right, and due but not sent. */
function withExtremeChecks(octets: string, format: LinkFormat, { at, size, free }: CheckValue): string[] {
  const wrong = ["00", "ff"].map((octet) => withOctets(octets, at, octet.repeat(size)));
  if (free === undefined) return wrong;
  const having = (value: string): string => sealed(format, withOctets(octets, free, value));
  const right = forExtremeChecks(size, (value) => slice(having(value), at, at + size)).map(having);
  return [...wrong, ...right, ...right.map((good) => flip(good, at, 0x24))];
}

const given = (all: readonly string[]): (() => string)[] => all.map((octets) => () => octets);

const flipped: Alteration = (octets, format) =>
  bitsIn(format.header(octets)).map((bit) => () => sealed(format, flipBit(octets, bit)));

export const ALTERATIONS: Readonly<Record<string, Alteration>> = {
  "with a bit of its header inverted": flipped,
  "with other flags or another type": (octets, format) => {
    const { control } = format;
    return control
      ? upTo(2 ** control.bits).map((value) => () => sealed(format, withField(octets, control, value)))
      : [];
  },
  "with another value in a length field": (octets, format) =>
    (format.lengths?.(octets) ?? []).flatMap((field) =>
      [...SMALL_LENGTHS.filter((value) => value < 2 ** field.bits - 1), 2 ** field.bits - 1].map(
        (value) => () => sealed(format, withField(octets, field, value)),
      ),
    ),
  "in another shape": (octets, format, at) => given(format.reshaped?.(octets, at) ?? []),
  "cut short": (octets, format) =>
    upTo(lengthOf(octets) - 1).flatMap((last) => {
      const cut = slice(octets, 0, last + 1);
      return [() => cut, ...(format.seal ? [() => sealed(format, cut)] : [])];
    }),
  "with an extreme check value": (octets, format) =>
    given((format.checks?.(octets) ?? []).flatMap((check) => withExtremeChecks(octets, format, check))),
  // Code that goes on reading after an error finds a good input there.
  "broken off, and then whole": (octets, format) => {
    const damaged = (format.checks?.(octets) ?? []).map(({ at, size }) =>
      slice(flip(octets, at, 0x24), 0, at + size),
    );
    const cuts = upTo(lengthOf(octets) - 1).map((last) => slice(octets, 0, last + 1));
    return given([...damaged, ...cuts].map((start) => start + octets));
  },
  "with a tail": (octets) => {
    const fill = [0x00, 0x55, 0xff].flatMap((octet) =>
      [1, 2, LONGEST_TAIL].map((count) => hexOf(octet).repeat(count)),
    );
    return given([octets, slice(octets, 0, LONGEST_TAIL), ...fill].map((tail) => octets + tail));
  },
};

export function octetsIn({ field }: LinkFormat, input: Message | undefined): string | undefined {
  const octets = (input as Readonly<Record<string, unknown>> | undefined)?.[field];
  return typeof octets === "string" ? octets : undefined;
}

/** The input with one bit of its header inverted, if it is one of the link format. */
export function withBitFlipped(format: LinkFormat, input: Message, at: Snapshot, pick: number): Message {
  const octets = octetsIn(format, input);
  const all = octets === undefined ? [] : flipped(octets, format, at);
  const other = all[pick % all.length]?.();
  return other === undefined ? input : { ...input, [format.field]: other };
}

export const ALTERED = " | ";

/** The class of a good input, altered in one way. Its pick, from 1, says which of the results it is. */
export function alteredClass({ format, maySend }: Families, sample: InputClass, how: string): InputClass {
  return {
    label: sample.label + ALTERED + how,
    tags: [],
    make: (at, { serial, pick }) => {
      const good = sample.make(at, { serial, pick: 0 });
      const octets = format && octetsIn(format, good);
      const other = octets && ALTERATIONS[how]?.(octets, format, at)[pick - 1]?.();
      if (!good || !other || other === octets) return undefined;
      const input = { ...good, [format.field]: other };
      return (maySend?.(input, at) ?? true) ? input : undefined;
    },
  };
}
